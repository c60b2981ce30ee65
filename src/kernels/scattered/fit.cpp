// With P the polynomials at the nodes and b their derivatives, exact weights solve P^T w = b.
// Householder's reflections give P = Q R. In Q's basis the first part of w then follows from R, and
// the rest is free: least squares leaves it zero, and the spline finds it from a definite system.
#include "kernels/scattered/fit.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/scattered/fit.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/detail/support/interruption.hpp>
#include <memory_resource>
#include <numeric>
#include <vector>

#include "kernels/scattered/algebra-inl.hpp"
#include "kernels/scattered/tuning.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace limits = tuning::scattered;

using Rows = std::array<std::size_t, lanes>;

HWY_INLINE bool holds(Mask mask, std::size_t lane) {
  return lanes_of(only_if(mask, splat(1)))[lane] != 0;
}

/// The factorisations of one stencil in each lane.
template <LaneNumber T>
class LaneFit {
 public:
  LaneFit(const FitPlan& plan, const Stencils& stencils)
      : plan_(plan),
        stencils_(stencils),
        n_(stencils.width),
        m_(plan.monomials.size()),
        terms_(static_cast<std::size_t>(plan.degree) + 1),
        storage_(n_ * (m_ + 6) + 2 * m_ + 3 * terms_ * (terms_ + 1) + spline_size() +
                     n_ * plan.targets.size(),
                 std::pmr::get_default_resource()) {
    for (const FitTarget& target : plan.targets) {
      for (const PartialTerm& term : target.terms) {
        orders_ = std::max<std::size_t>(orders_, std::ranges::max(term.orders) + 1);
      }
    }
  }

  /// Settles the rows in the queue, and returns those that need more precision.
  std::vector<std::size_t> settle(std::vector<std::size_t> queue) {
    std::vector<std::size_t> doubtful;
    for (std::size_t first = 0; first < queue.size();) {
      const std::size_t used = std::min(lanes, queue.size() - first);
      Rows rows;
      for (std::size_t l = 0; l < lanes; ++l) rows[l] = queue[first + std::min(l, used - 1)];
      first += used;

      interruption_point();
      place(rows);
      const Mask in_step = factor_polynomials();
      const Mask precise = solve(rows, in_step);
      for (std::size_t lane = 0; lane < used; ++lane) {
        if (!holds(in_step, lane)) {
          queue.push_back(rows[lane]);
        } else if (!holds(precise, lane)) {
          doubtful.push_back(rows[lane]);
        }
      }
    }
    return doubtful;
  }

 private:
  static constexpr bool careful = std::same_as<T, DoubleWords>;

  [[nodiscard]] std::size_t spline_size() const {
    return plan_.spline_power > 0 ? triangle(n_) : 0;
  }

  /// Takes the coordinates from the middle of the stencil's box, so that the origin does not
  /// matter.
  HWY_NOINLINE void place(const Rows& rows) {
    for (std::size_t i = 0; i < n_; ++i) {
      std::array<const Point*, lanes> node;
      for (std::size_t l = 0; l < lanes; ++l) {
        node[l] = &stencils_.nodes[stencils_.chosen[rows[l] * n_ + i]].x;
      }
      for (std::size_t a = 0; a < 3; ++a) {
        x_[a * n_ + i] = lifted<T>(from_lanes([&](std::size_t l) { return (*node[l])[a]; }));
      }
    }
    Vector largest = splat(0);
    radius_ = splat(0);
    for (std::size_t a = 0; a < 3; ++a) {
      T* const x = x_ + a * n_;
      Vector low = leading(x[0]), high = low;
      for (std::size_t i = 1; i < n_; ++i) {
        low = hn::Min(low, leading(x[i]));
        high = hn::Max(high, leading(x[i]));
      }
      const T middle = lifted<T>((low + high) * splat(0.5));
      for (std::size_t i = 0; i < n_; ++i) x[i] = minus(x[i], middle);
      const Vector at = from_lanes([&](std::size_t l) { return stencils_.points[rows[l]][a]; });
      at_[a] = minus(lifted<T>(at), middle);
      half_[a] = (high - low) * splat(0.5);
      radius_ = hn::Max(radius_, half_[a]);
      largest = hn::Max(largest, hn::Max(hn::Abs(low), hn::Abs(high)));
    }

    // Rounding may have moved the nodes by this much. A box no thicker than a few times that is
    // flat.
    rounding_ = largest * splat(0x1p-53);
    const Vector flat = rounding_ * splat(8);
    radius_ = hn::IfThenElse(radius_ > flat, radius_, splat(1));
    noise_ = splat(0);
    for (std::size_t a = 0; a < 3; ++a) {
      const Mask thick = half_[a] > flat;
      half_[a] = hn::IfThenElse(thick, half_[a], radius_);
      node_scale_[a] = only_if(thick, inverse(half_[a]));
      noise_ = hn::Max(noise_, rounding_ * node_scale_[a]);
    }
    const Vector share = noise_ * splat(4.0 * static_cast<double>(terms_));
    dependence_ =
        hn::Min(hn::Max(share, splat(limits::least_dependence)), splat(limits::most_dependence));
  }

  /// Derivatives 0 to count - 1 of T_k(scale x), for each k up to the degree. On the stencil's box,
  /// Chebyshev's polynomials are much further from dependence than powers are.
  HWY_NOINLINE void chebyshev(T* table, const T& x, Vector scale, std::size_t count) const {
    const T t = x * lifted<T>(scale + scale);
    for (std::size_t order = 0; order < count; ++order, table += terms_) {
      const T lower = number<T>(2.0 * static_cast<double>(order)) * lifted<T>(scale);
      table[0] = number<T>(order == 0 ? 1 : 0);
      for (std::size_t k = 1; k < terms_; ++k) {
        T value = fused(t, table[k - 1], k > 1 ? negated(table[k - 2]) : number<T>(0));
        if (order > 0) value = fused(lower, (table - terms_)[k - 1], value);
        table[k] = k > 1 ? value : value * number<T>(0.5);
      }
    }
  }

  /// P = Q R, passing over each column that depends on those before it. All lanes must pass over
  /// the same ones as the first lane does; the result says which did.
  HWY_NOINLINE Mask factor_polynomials() {
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t a = 0; a < 3; ++a) {
        chebyshev(table_ + a * terms_, x_[a * n_ + i], node_scale_[a], 1);
      }
      for (std::size_t j = 0; j < m_; ++j) {
        const Powers& e = plan_.monomials[j];
        p_[j * n_ + i] = table_[e[0]] * (table_ + terms_)[e[1]] * (table_ + 2 * terms_)[e[2]];
      }
    }
    const Vector full_length = splat(std::sqrt(static_cast<double>(n_)));
    Mask in_step = hn::FirstN(tag, lanes);
    least_pivot_ = splat(1);
    pivots_.clear();
    for (std::size_t j = 0; j < m_; ++j) {
      const std::size_t length = n_ - pivots_.size();
      T* const v = p_ + j * n_ + pivots_.size();
      const T norm = root(dot(v, v, length));
      const Mask independent = leading(norm) > dependence_ * full_length;
      const bool kept = holds(independent, 0);
      in_step = kept ? hn::And(in_step, independent) : hn::AndNot(independent, in_step);
      if (!kept) continue;

      least_pivot_ = hn::Min(least_pivot_, leading(norm) / full_length);
      const T pivot = norm * lifted<T>(hn::CopySign(splat(1), hn::Neg(leading(v[0]))));
      v[0] = minus(v[0], pivot);
      const T scale = inverse(root(negated(pivot * v[0])));
      for (std::size_t i = 0; i < length; ++i) v[i] = v[i] * scale;
      reflect(v + n_, v, length, m_ - j - 1, n_);
      inverse_pivots_[pivots_.size()] = inverse(pivot);
      pivots_.push_back(j);
    }
    return in_step;
  }

  [[nodiscard]] const T* reflector(std::size_t k) const { return p_ + pivots_[k] * n_ + k; }

  /// Sets b for polynomials on a box of these half extents, and returns the sum of its sizes.
  HWY_NOINLINE Vector differentiate_polynomials(const FitTarget& target,
                                                const std::array<Vector, 3>& half) {
    const std::size_t size = orders_ * terms_;
    for (std::size_t a = 0; a < 3; ++a) {
      chebyshev(table_ + a * size, at_[a], inverse(half[a]), orders_);
    }
    for (std::size_t j = 0; j < m_; ++j) b_[j] = number<T>(0);
    for (const PartialTerm& term : target.terms) {
      const auto along = [&](std::size_t a) { return table_ + a * size + term.orders[a] * terms_; };
      const T *x = along(0), *y = along(1), *z = along(2);
      for (std::size_t j = 0; j < m_; ++j) {
        const Powers& e = plan_.monomials[j];
        b_[j] = fused(x[e[0]] * y[e[1]], z[e[2]] * number<T>(term.coefficient), b_[j]);
      }
    }
    Vector sum = splat(0);
    for (std::size_t j = 0; j < m_; ++j) sum = sum + hn::Abs(leading(b_[j]));
    return sum;
  }

  /// The least exact weights, in Q's basis. Says where they exist, and are not too large.
  HWY_NOINLINE Mask solve_polynomials(T* y, const FitTarget& target) {
    // Well-spread nodes would fill a box as thick as it is long, or as thick as the cloud.
    std::array<Vector, 3> fair;
    for (std::size_t a = 0; a < 3; ++a) {
      const Vector thinnest = radius_ * splat(limits::thinnest_cloud);
      fair[a] = hn::Min(radius_, hn::Max(splat(plan_.half_extents[a]), thinnest));
      fair[a] = hn::Max(fair[a], half_[a]);
    }
    const Vector fair_size = differentiate_polynomials(target, fair);
    const Vector wanted = differentiate_polynomials(target, half_);

    Vector size = splat(0), unmet = splat(0);
    std::size_t rank = 0;
    for (std::size_t j = 0; j < m_; ++j) {
      const T rest = minus(b_[j], dot(p_ + j * n_, y, rank));
      if (rank < pivots_.size() && pivots_[rank] == j) {
        y[rank] = rest * inverse_pivots_[rank];
        size = size + hn::Abs(leading(y[rank++]));
      } else {
        unmet = hn::Max(unmet, hn::Abs(leading(rest)));
      }
    }
    for (std::size_t i = rank; i < n_; ++i) y[i] = number<T>(0);

    size = size * splat(std::sqrt(static_cast<double>(n_)));
    // Weights near the inverse of the nodes' noise would be made of that noise.
    const Vector growth = hn::Min(splat(stencils_.tolerated_growth), inverse(noise_ * splat(16)));
    const Vector slack =
        hn::Min(dependence_ * (size + wanted), splat(limits::most_dependence) * wanted);
    return hn::And(unmet <= slack, size <= growth * fair_size);
  }

  /// w = Q w.
  void leave_basis(T* w) const {
    for (std::size_t k = pivots_.size(); k-- > 0;) reflect(w + k, reflector(k), n_ - k);
  }

  /// r^3, or -r^5, between the nodes. Each is positive definite on the null space of P^T.
  HWY_NOINLINE void fill_spline() {
    const T *x = x_, *y = x + n_, *z = y + n_;
    const bool fifth = plan_.spline_power == 5;
    T* entry = spline_;
    for (std::size_t j = 0; j < n_; ++j) {
      const T xj = x[j], yj = y[j], zj = z[j];
      *entry++ = number<T>(0);
      for (std::size_t i = j + 1; i < n_; ++i) {
        const T dx = minus(x[i], xj), dy = minus(y[i], yj), dz = minus(z[i], zj);
        const T square = fused(dx, dx, fused(dy, dy, dz * dz));
        *entry++ = root(square) * (fifth ? negated(square * square) : square);
      }
    }
  }

  /// The target's derivative of each node's spline.
  HWY_NOINLINE void differentiate_spline(T* result, const FitTarget& target) const {
    const double sign = plan_.spline_power == 5 ? -1 : 1;
    for (std::size_t i = 0; i < n_; ++i) {
      std::array<T, 3> unit;
      T square = number<T>(0);
      for (std::size_t a = 0; a < 3; ++a) {
        unit[a] = minus(at_[a], x_[a * n_ + i]);
        square = fused(unit[a], unit[a], square);
      }
      const T r = root(square);
      const T scale = only_if(leading(r) > splat(0), inverse(r));
      for (T& component : unit) component = component * scale;
      T sum = number<T>(0);
      for (const RadialTerm& term : target.on_spline) {
        T product = number<T>(sign * term.multiple);
        for (int k = 0; k < term.radial; ++k) product = product * r;
        for (std::size_t a = 0; a < 3; ++a) {
          for (int k = 0; k < term.direction[a]; ++k) product = product * unit[a];
        }
        sum = fused(product, number<T>(term.coefficient), sum);
      }
      result[i] = sum;
    }
  }

  /// Gives every target's y its free part. Returns the least eigenvalue, for a stencil of radius 1.
  HWY_NOINLINE Vector add_spline() {
    const std::size_t rank = pivots_.size();
    if (rank == n_) return splat(1);
    fill_spline();
    T *const least = work_, *const found = work_ + n_, *const rest = work_ + 2 * n_;
    for (std::size_t t = 0; t < plan_.targets.size(); ++t) {
      // What the least weights miss of the splines' derivatives is the free part's right-hand side.
      T* const y = y_ + t * n_;
      for (std::size_t i = 0; i < n_; ++i) least[i] = y[i];
      leave_basis(least);
      symmetric_product(found, spline_, least, n_);
      differentiate_spline(rest, plan_.targets[t]);
      for (std::size_t i = 0; i < n_; ++i) rest[i] = minus(rest[i], found[i]);
      for (std::size_t k = 0; k < rank; ++k) reflect(rest + k, reflector(k), n_ - k);
      for (std::size_t i = rank; i < n_; ++i) y[i] = rest[i];
    }
    T* block = spline_;
    for (std::size_t k = 0; k < rank; block += n_ - k++) {
      reflect_symmetric(block, reflector(k), work_, n_ - k);
    }
    Vector unit = splat(1);
    for (int k = 0; k < plan_.spline_power; ++k) unit = unit * radius_;
    const Mask definite = factor_definite(block, n_ - rank);
    for (std::size_t t = 0; t < plan_.targets.size(); ++t) {
      solve_definite(y_ + t * n_ + rank, block, n_ - rank);
    }
    return only_if(definite, least_eigenvalue(work_, block, n_ - rank) / unit);
  }

  /// Stores the verdicts and the weights, and says where this precision was enough.
  HWY_NOINLINE Mask solve(const Rows& rows, Mask in_step) {
    const std::size_t targets = plan_.targets.size();
    Mask any_sound = hn::FirstN(tag, 0);
    for (std::size_t t = 0; t < targets; ++t) {
      const Mask sound = hn::And(in_step, solve_polynomials(y_ + t * n_, plan_.targets[t]));
      any_sound = hn::Or(any_sound, sound);
      for (std::size_t l = 0; l < lanes; ++l) {
        Verdict& verdict = stencils_.verdicts[rows[l] * targets + t];
        // What double found lacking stays so, whether or not another target needs a second try.
        if (!holds(in_step, l) || verdict != Verdict::sound) continue;
        verdict = holds(sound, l) ? Verdict::sound : Verdict::lacking;
      }
    }
    if (hn::AllFalse(tag, any_sound)) return in_step;

    const Vector least = plan_.spline_power > 0 ? add_spline() : splat(1);
    for (std::size_t t = 0; t < targets; ++t) store(y_ + t * n_, rows, t);

    // Two nodes a distance d apart leave an eigenvalue of about d^2.
    const Vector blur = splat(16) * rounding_ / radius_;
    const double narrow = std::min(1.0, limits::usual_width / static_cast<double>(n_));
    const double needed =
        careful ? limits::careful_eigenvalue : limits::plain_eigenvalue * narrow * narrow;
    Mask precise = least > hn::Max(blur * blur, splat(needed));
    if (!careful) precise = hn::And(precise, least_pivot_ > splat(limits::plain_polynomial_pivot));
    return hn::Or(precise, hn::Not(any_sound));
  }

  HWY_NOINLINE void store(T* w, const Rows& rows, std::size_t target) const {
    leave_basis(w);
    Vector largest = splat(0);
    for (std::size_t i = 0; i < n_; ++i) largest = hn::Max(largest, hn::Abs(leading(w[i])));
    // Weights that are all rounding error become zero, so that a lattice's stencils stay sparse.
    const Vector negligible = largest * splat(careful ? 0x1p-80 : 0x1p-52);
    for (std::size_t i = 0; i < n_; ++i) {
      const Vector weight = leading(minus(w[i], number<T>(0)));
      const auto values = lanes_of(hn::IfThenZeroElse(hn::Abs(weight) <= negligible, weight));
      for (std::size_t l = 0; l < lanes; ++l) {
        stencils_.weights[(rows[l] * plan_.targets.size() + target) * n_ + i] = values[l];
      }
    }
  }

  std::array<T, 3> at_;
  std::array<Vector, 3> half_;        // the half extents of the stencil's box
  std::array<Vector, 3> node_scale_;  // their inverses, or zero where the box is flat
  Vector radius_;                     // the largest of them
  Vector rounding_;
  Vector noise_;  // the rounding, as a share of the box
  Vector dependence_;
  Vector least_pivot_;

  const FitPlan& plan_;
  const Stencils& stencils_;
  std::size_t n_;  // nodes
  std::size_t m_;  // polynomials
  std::size_t terms_;
  std::size_t orders_ = 1;
  std::vector<std::size_t> pivots_;  // the independent columns of P

  Workspace<T> storage_;
  T* x_ = storage_.data();
  T* work_ = x_ + 3 * n_;
  T* p_ = work_ + 3 * n_;  // R above each column's reflector
  T* inverse_pivots_ = p_ + n_ * m_;
  T* b_ = inverse_pivots_ + m_;
  T* table_ = b_ + m_;
  T* spline_ = table_ + 3 * terms_ * (terms_ + 1);
  T* y_ = spline_ + spline_size();
};

void fit_in_lanes(const FitPlan& plan, const Stencils& stencils) {
  const std::size_t targets = plan.targets.size();
  std::fill_n(stencils.verdicts, stencils.points.size() * targets, Verdict::sound);
  std::vector<std::size_t> rows(stencils.points.size());
  std::iota(rows.begin(), rows.end(), 0);
  if (!stencils.careful) rows = LaneFit<Vector>(plan, stencils).settle(std::move(rows));
  if (rows.empty()) return;
  for (const std::size_t row : LaneFit<DoubleWords>(plan, stencils).settle(std::move(rows))) {
    Verdict* const verdicts = stencils.verdicts + row * targets;
    std::replace(verdicts, verdicts + targets, Verdict::sound, Verdict::crowded);
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(fit_in_lanes);

void fit_stencils(const FitPlan& plan, const Stencils& stencils) {
  HWY_DYNAMIC_DISPATCH(fit_in_lanes)(plan, stencils);
}

}  // namespace fdw::detail
#endif
