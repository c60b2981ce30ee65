#include "kernels/samples/windows.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/samples/windows.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <array>
#include <cmath>
#include <limits>
#include <memory_resource>
#include <utility>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// Forsythe's method, as in schemes/polynomial_fit.hpp, for one window a lane.
class LaneFit {
 public:
  LaneFit(const BandProblem& problem, std::size_t degree)
      : problem_(problem),
        degree_(degree),
        storage_((3 * problem.shape.width + 2 * (problem.order + 1)) * lanes,
                 std::pmr::new_delete_resource()) {}

  void fill(double* weights, std::size_t row) const {
    const std::size_t width = problem_.shape.width;
    const std::size_t order = problem_.order;
    double* const t = storage_.data();
    double* values = t + width * lanes;
    double* values_below = values + width * lanes;
    double* taylor = values_below + width * lanes;
    double* taylor_below = taylor + (order + 1) * lanes;

    const Vector point = hn::LoadU(tag, problem_.points + row);
    const Vector count = splat(static_cast<double>(width));
    Vector moment = splat(0);
    for (std::size_t j = 0; j < width; ++j) {
      const Vector node = hn::LoadU(tag, problem_.nodes + row + j);
      const Vector offset = (node - point) * splat(problem_.scale);
      moment = moment + offset;
      set(t, j, offset);
      set(values, j, splat(1));
      set(values_below, j, splat(0));
      const Vector mean = order == 0 ? splat(problem_.factor) / count : splat(0);
      hn::StoreU(mean, tag, weights + j * panel_rows);
    }
    for (std::size_t m = 0; m <= order; ++m) {
      set(taylor, m, splat(m == 0 ? 1 : 0));
      set(taylor_below, m, splat(0));
    }

    // On well-spread nodes, each degree multiplies a monic polynomial by a quarter of the length.
    const Vector quarter = (get(t, width - 1) - get(t, 0)) * splat(0.25);
    Vector least_norm = count * splat(least_share_of_norm);
    const double cosine = 0x1p-53 * (4 + std::sqrt(static_cast<double>(width)));
    Vector norm = count;
    Vector b = splat(0);
    Mask sound = hn::FirstN(tag, lanes);
    for (std::size_t k = 1; k <= degree_; ++k) {
      const Vector a = moment / norm;
      const Vector norm_below = norm;
      Vector sum = splat(0);
      norm = moment = sum;
      for (std::size_t j = 0; j < width; ++j) {
        const Vector value = hn::MulSub(get(t, j) - a, get(values, j), b * get(values_below, j));
        set(values_below, j, value);
        sum = sum + value;
        norm = hn::MulAdd(value, value, norm);
        moment = hn::MulAdd(value * value, get(t, j), moment);
      }
      for (std::size_t m = 0; m <= order; ++m) {
        const Vector shifted = m > 0 ? get(taylor, m - 1) : splat(0);
        set(taylor_below, m, shifted - a * get(taylor, m) - b * get(taylor_below, m));
      }
      std::swap(values, values_below);
      std::swap(taylor, taylor_below);
      b = norm / norm_below;
      least_norm = least_norm * quarter * quarter;
      // The polynomial should be orthogonal to 1, but for the rounding of that sum.
      const Mask orthogonal = sum * sum < norm * count * splat(cosine * cosine);
      sound = hn::And(sound, hn::And(norm > least_norm, orthogonal));

      const Vector share = get(taylor, order) * splat(problem_.factor) / norm;
      for (std::size_t j = 0; k >= order && j < width; ++j) {
        double* const weight = weights + j * panel_rows;
        hn::StoreU(hn::MulAdd(share, get(values, j), hn::LoadU(tag, weight)), tag, weight);
      }
    }
    const Vector doubt = splat(std::numeric_limits<double>::quiet_NaN());
    hn::StoreU(hn::IfThenElse(sound, hn::LoadU(tag, weights), doubt), tag, weights);
  }

 private:
  /// A polynomial that is small on the nodes is what was left when larger terms cancelled. With a
  /// squared norm of this share of the usual one, it has lost a bit.
  static constexpr double least_share_of_norm = 0.25;

  static HWY_INLINE Vector get(const double* list, std::size_t k) {
    return hn::Load(tag, list + k * lanes);
  }
  static HWY_INLINE void set(double* list, std::size_t k, Vector value) {
    hn::Store(value, tag, list + k * lanes);
  }

  BandProblem problem_;
  std::size_t degree_;
  Workspace<double> storage_;
};

void fit_in_lanes(double* weights, const BandProblem& problem, std::size_t degree) {
  const LaneFit fit(problem, degree);
  for (std::size_t panel = 0; panel < problem.shape.panels(); ++panel) {
    for (std::size_t lane = 0; lane < panel_rows; lane += lanes) {
      fit.fill(weights + panel * problem.shape.panel_size() + lane,
               problem.shape.first_row(panel) + lane);
    }
  }
}

/// Weighs `Count` vectors of windows from window r on, with weight(k, v) for the k-th samples of
/// vector v. Returns zeros if the results are finite, and NaN if not.
template <std::size_t Count, class AnyTag, class Weight>
HWY_INLINE hn::Vec<AnyTag> weigh_windows(AnyTag d, double* result, const WindowSamples& samples,
                                         std::size_t width, std::size_t r, const Weight& weight) {
  constexpr std::size_t step = hn::MaxLanes(AnyTag());
  std::array<hn::Vec<AnyTag>, Count> level;
  std::array<hn::Vec<AnyTag>, Count> sum;
  const double* values = samples.values + r;
#pragma GCC unroll 4
  for (std::size_t v = 0; v < Count; ++v) {
    level[v] = hn::LoadU(d, values + samples.own * samples.stride + v * step);
    sum[v] = hn::Zero(d);
  }
  for (std::size_t k = 0; k < width; ++k) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Count; ++v) {
      const auto sample = hn::LoadU(d, values + k * samples.stride + v * step);
      sum[v] = hn::MulAdd(weight(d, k, v), sample - level[v], sum[v]);
    }
  }
  auto poison = hn::Zero(d);
#pragma GCC unroll 4
  for (std::size_t v = 0; v < Count; ++v) {
    if (samples.smooths) sum[v] = sum[v] + level[v];
    hn::StoreU(sum[v], d, result + r + v * step);
    poison = hn::MulAdd(sum[v], hn::Zero(d), poison);
  }
  return poison;
}

struct SharedWeight {
  const double* weights;

  template <class AnyTag>
  HWY_INLINE hn::Vec<AnyTag> operator()(AnyTag d, std::size_t k, std::size_t /*vector*/) const {
    return hn::Set(d, weights[k]);
  }
};

struct PanelWeight {
  const double* panel;

  HWY_INLINE Vector operator()(Tag d, std::size_t k, std::size_t vector) const {
    return hn::LoadU(d, panel + k * panel_rows + vector * lanes);
  }
};

bool weigh_alike_in_lanes(std::span<double> result, std::span<const double> weights,
                          WindowSamples samples) {
  constexpr std::size_t together = 4;  // enough sums to hide the latency of each
  const hn::CappedTag<double, 1> one;
  const SharedWeight weight{weights.data()};
  const std::size_t width = weights.size();
  Vector poison = splat(0);
  auto last_poison = hn::Zero(one);
  std::size_t r = 0;
  for (; r + together * lanes <= result.size(); r += together * lanes) {
    poison = poison + weigh_windows<together>(tag, result.data(), samples, width, r, weight);
  }
  for (; r + lanes <= result.size(); r += lanes) {
    poison = poison + weigh_windows<1>(tag, result.data(), samples, width, r, weight);
  }
  for (; r < result.size(); ++r) {
    last_poison = last_poison + weigh_windows<1>(one, result.data(), samples, width, r, weight);
  }
  return hn::AllTrue(tag, poison == splat(0)) && hn::GetLane(last_poison) == 0;
}

bool weigh_panels_in_lanes(double* result, const double* weights, BandShape shape,
                           WindowSamples samples) {
  Vector poison = splat(0);
  for (std::size_t panel = 0; panel < shape.panels(); ++panel) {
    const PanelWeight weight{weights + panel * shape.panel_size()};
    poison = poison + weigh_windows<panel_rows / lanes>(tag, result, samples, shape.width,
                                                        shape.first_row(panel), weight);
  }
  return hn::AllTrue(tag, poison == splat(0));
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(fit_in_lanes);
HWY_EXPORT(weigh_alike_in_lanes);
HWY_EXPORT(weigh_panels_in_lanes);

void fit_panels(double* weights, const BandProblem& problem, std::size_t degree) {
  HWY_DYNAMIC_DISPATCH(fit_in_lanes)(weights, problem, degree);
}

bool weigh_alike(std::span<double> result, std::span<const double> weights,
                 const WindowSamples& samples) {
  return HWY_DYNAMIC_DISPATCH(weigh_alike_in_lanes)(result, weights, samples);
}

bool weigh_by_panels(double* result, const double* weights, BandShape shape,
                     const WindowSamples& samples) {
  return HWY_DYNAMIC_DISPATCH(weigh_panels_in_lanes)(result, weights, shape, samples);
}

}  // namespace fdw::detail
#endif
