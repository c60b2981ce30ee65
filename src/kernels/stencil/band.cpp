#include "kernels/stencil/band.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/stencil/band.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <array>
#include <fdweights/methods/factor_order.hpp>
#include <limits>

#include "kernels/cancellation-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

static_assert(panel_rows % lanes == 0);

// A template argument of zero below stands for a size known only at run time.
template <std::size_t Size, std::size_t Spare = 0>
using Vectors = std::array<Vector, (Size > 0 ? Size : max_kernel_width) + Spare>;

/// series *= t + d, where the series is a product of `degree` such factors, cut at t^highest. Its
/// leading 1 is stored, but is never multiplied by.
HWY_INLINE void times_factor(Vector* series, std::size_t degree, Vector d, std::size_t highest) {
  if (degree < highest) series[degree + 1] = splat(1);
  if (degree == 0) {
    series[0] = d;
    return;
  }
  if (degree <= highest) series[degree] = d + series[degree - 1];
#pragma GCC unroll 8
  for (std::size_t m = std::min(degree - 1, highest); m > 0; --m) {
    series[m] = hn::MulAdd(series[m], d, series[m - 1]);
  }
  series[0] = series[0] * d;
}

/// Partial products, as in methods/partial_products.hpp, for one stencil a lane. Returns the lanes
/// whose sums may have cancelled.
template <std::size_t Width, std::size_t Terms>
HWY_INLINE Mask fill_lanes(double* weights, const BandProblem& problem, std::size_t row) {
  const std::size_t width = Width > 0 ? Width : problem.shape.width;
  const std::size_t order = Terms > 0 ? Terms - 1 : problem.order;
  const std::size_t* const factor_order = factor_orders<max_kernel_width>[width].data();
  const Vector scale = splat(problem.scale);
  const Vector z = hn::LoadU(tag, problem.points + row) * scale;
  Vectors<Width> x;
  Vectors<Width> products;
#pragma GCC unroll 9
  for (std::size_t j = 0; j < width; ++j) {
    x[j] = hn::LoadU(tag, problem.nodes + row + factor_order[j]) * scale;
    // Each gap serves both its nodes, so p_j comes out with the sign (-1)^j.
#pragma GCC unroll 9
    for (std::size_t k = 0; k < j; ++k) {
      const Vector gap = x[k] - x[j];
      products[j] = k == 0 ? gap : products[j] * gap;
      products[k] = j == 1 ? gap : products[k] * gap;
    }
  }
  if (width == 1) products[0] = splat(1);

  // The whole product is carried two terms further, for the check.
  std::array<Vectors<Terms>, x.size()> left;
  Vectors<Terms, 2> whole;
  Vectors<Terms> right;
#pragma GCC unroll 8
  for (std::size_t m = 0; m <= order + 2; ++m) whole[m] = splat(m == 0 ? 1 : 0);
#pragma GCC unroll 9
  for (std::size_t j = 0; j < width; ++j) {
#pragma GCC unroll 8
    for (std::size_t m = 0; m <= order; ++m) left[j][m] = whole[m];
    times_factor(whole.data(), j, z - x[j], order + 2);
  }

#pragma GCC unroll 8
  for (std::size_t m = 0; m <= order; ++m) right[m] = splat(m == 0 ? 1 : 0);
  Vector largest = splat(0);
  Vector least_product = hn::Abs(products[0]);
#pragma GCC unroll 9
  for (std::size_t degree = 0; degree < width; ++degree) {
    const std::size_t j = width - 1 - degree;
    const std::size_t lowest = order - std::min(order, degree);
    const std::size_t highest = std::min(order, j);
    Vector coefficient = left[j][lowest] * right[order - lowest];
#pragma GCC unroll 8
    for (std::size_t m = lowest + 1; m <= highest; ++m) {
      coefficient = hn::MulAdd(left[j][m], right[order - m], coefficient);
    }
    times_factor(right.data(), degree, z - x[j], order);
    // The one division comes last, so a numerator that is exact gives a correctly rounded weight.
    // Adding zero turns -0 into 0.
    const Vector factor = splat(j % 2 == 0 ? problem.factor : -problem.factor);
    const Vector weight = coefficient * factor / products[j] + hn::Zero(tag);
    hn::StoreU(weight, tag, weights + factor_order[j] * panel_rows);
    largest = hn::Max(largest, hn::Abs(weight));
    least_product = hn::Min(least_product, hn::Abs(products[j]));
  }
  // No cofactor has larger terms than the next coefficient of the whole product.
  return term_size(&whole[order + 1]) * splat(problem.factor) >
         largest * least_product * splat(tolerated_cancellation(width));
}

template <std::size_t Width, std::size_t Terms>
bool fill_sized(double* weights, BandProblem problem, std::size_t first, std::size_t count) {
  bool complete = true;
  for (std::size_t panel = first; panel < first + count; ++panel) {
    for (std::size_t lane = 0; lane < panel_rows; lane += lanes) {
      double* const row = weights + lane;
      const Mask suspect =
          fill_lanes<Width, Terms>(row, problem, problem.shape.first_row(panel) + lane);
      if (problem.order > 0 && !hn::AllFalse(tag, suspect)) [[unlikely]] {
        const Vector doubt = splat(std::numeric_limits<double>::quiet_NaN());
        hn::StoreU(hn::IfThenElse(suspect, doubt, hn::LoadU(tag, row)), tag, row);
        complete = false;
      }
    }
    weights += problem.shape.panel_size();
  }
  return complete;
}

template <std::size_t Terms>
bool fill_order(double* weights, const BandProblem& problem, std::size_t first, std::size_t count) {
  if (problem.shape.width == 3) return fill_sized<3, Terms>(weights, problem, first, count);
  if (problem.shape.width == 5) return fill_sized<5, Terms>(weights, problem, first, count);
  if (problem.shape.width == 7) return fill_sized<7, Terms>(weights, problem, first, count);
  if (problem.shape.width == 9) return fill_sized<9, Terms>(weights, problem, first, count);
  return fill_sized<0, Terms>(weights, problem, first, count);
}

bool fill_any(double* weights, const BandProblem& problem, std::size_t first, std::size_t count) {
  if (problem.order == 1) return fill_order<2>(weights, problem, first, count);
  if (problem.order == 2) return fill_order<3>(weights, problem, first, count);
  return fill_sized<0, 0>(weights, problem, first, count);
}

/// The stencils' sums without their zero weights, which would turn infinite values into NaN.
HWY_NOINLINE Vector sum_without_zeros(const double* weights, const double* window,
                                      std::size_t width) {
  Vector sum = hn::Zero(tag);
  for (std::size_t k = 0; k < width; ++k) {
    const Vector weight = hn::LoadU(tag, weights + k * panel_rows);
    const Vector value = hn::IfThenZeroElse(weight == hn::Zero(tag), hn::LoadU(tag, window + k));
    sum = hn::MulAdd(weight, value, sum);
  }
  return sum;
}

template <std::size_t Width>
void apply_sized(double* result, BandView band, const double* values) {
  const std::size_t width = Width > 0 ? Width : band.shape.width;
  for (std::size_t panel = 0; panel < band.shape.panels(); ++panel) {
    const std::size_t top = band.shape.first_row(panel);
    const double* weights = band.weights + band.offsets[panel];
    for (std::size_t lane = 0; lane < panel_rows; lane += lanes) {
      const double* window = values + top + lane;
      Vector sum = hn::LoadU(tag, weights + lane) * hn::LoadU(tag, window);
#pragma GCC unroll 8
      for (std::size_t k = 1; k < width; ++k) {
        sum = hn::MulAdd(hn::LoadU(tag, weights + k * panel_rows + lane),
                         hn::LoadU(tag, window + k), sum);
      }
      if (!hn::AllTrue(tag, sum == sum)) [[unlikely]] {  // NOLINT(misc-redundant-expression)
        sum = sum_without_zeros(weights + lane, window, width);
      }
      hn::StoreU(sum, tag, result + top + lane);
    }
  }
}

void apply_any(double* result, const BandView& band, const double* values) {
  if (band.shape.width == 3) return apply_sized<3>(result, band, values);
  if (band.shape.width == 5) return apply_sized<5>(result, band, values);
  if (band.shape.width == 7) return apply_sized<7>(result, band, values);
  if (band.shape.width == 9) return apply_sized<9>(result, band, values);
  apply_sized<0>(result, band, values);
}

template <class AnyTag>
HWY_INLINE void combine_at(AnyTag d, double* result, std::span<const double> weights,
                           const double* const* lines, std::size_t c) {
  auto sum = hn::Set(d, weights[0]) * hn::LoadU(d, lines[0] + c);
  for (std::size_t k = 1; k < weights.size(); ++k) {
    sum = hn::MulAdd(hn::Set(d, weights[k]), hn::LoadU(d, lines[k] + c), sum);
  }
  hn::StoreU(sum, d, result + c);
}

void combine_any(std::span<double> result, std::span<const double> weights,
                 const double* const* lines) {
  if (weights.empty()) return std::fill(result.begin(), result.end(), 0.0);
  std::size_t c = 0;
  for (; c + lanes <= result.size(); c += lanes) combine_at(tag, result.data(), weights, lines, c);
  for (; c < result.size(); ++c) {
    combine_at(hn::CappedTag<double, 1>(), result.data(), weights, lines, c);
  }
}

template <class AnyTag>
HWY_INLINE Gaps gaps_between(AnyTag d, const double* nodes, std::size_t count, double direction) {
  auto least = hn::Set(d, std::numeric_limits<double>::infinity());
  auto greatest = hn::Zero(d);
  for (std::size_t j = 0; j < count; j += hn::Lanes(d)) {
    const auto gap =
        (hn::LoadU(d, nodes + j + 1) - hn::LoadU(d, nodes + j)) * hn::Set(d, direction);
    least = hn::Min(least, hn::IfThenElseZero(gap > hn::Zero(d), gap));
    greatest = hn::Max(greatest, gap);
  }
  return {hn::GetLane(hn::MinOfLanes(d, least)), hn::GetLane(hn::MaxOfLanes(d, greatest))};
}

Gaps measure_any(std::span<const double> nodes, double direction) {
  const std::size_t rest = (nodes.size() - 1) % lanes;
  const std::size_t whole = nodes.size() - 1 - rest;
  const Gaps a = gaps_between(tag, nodes.data(), whole, direction);
  const Gaps b = gaps_between(hn::CappedTag<double, 1>(), nodes.data() + whole, rest, direction);
  return {std::min(a.least, b.least), std::max(a.greatest, b.greatest)};
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(fill_any);
HWY_EXPORT(apply_any);
HWY_EXPORT(combine_any);
HWY_EXPORT(measure_any);

bool fill_panels(double* weights, const BandProblem& problem, std::size_t first,
                 std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(fill_any)(weights, problem, first, count);
}

void apply_band(double* result, const BandView& band, const double* values) {
  HWY_DYNAMIC_DISPATCH(apply_any)(result, band, values);
}

void combine_lines(std::span<double> result, std::span<const double> weights,
                   const double* const* lines) {
  HWY_DYNAMIC_DISPATCH(combine_any)(result, weights, lines);
}

Gaps measure_gaps(std::span<const double> nodes, double direction) {
  return HWY_DYNAMIC_DISPATCH(measure_any)(nodes, direction);
}

}  // namespace fdw::detail
#endif
