// BasicBoundary's entry points: they check, open the floating-point scope, and call.
#include <algorithm>
#include <cmath>
#include <fdweights/operators/boundary.hpp>
#include <fdweights/support/error.hpp>
#include <string_view>
#include <type_traits>
#include <utility>

#include "operators/boundary/constraints.hpp"
#include "operators/boundary/row_algebra.hpp"
#include "operators/solve/dropped_rows.hpp"
#include "operators/solve/operator_view.hpp"
#include "operators/solve/problem.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw {
namespace detail {
namespace {

template <BoundarySample T>
void require_room_for_imaginary(bool complex, std::string_view what) {
  if (std::floating_point<T> && complex) {
    fail(ErrorCode::invalid_argument, what, " is complex, so the result is too; ",
         "pass complex matrices and vectors");
  }
}

template <BoundarySample T>
void require_room_for_conditions(const Constraints& constraints,
                                 const ConstraintValues& values = {}) {
  require_room_for_imaginary<T>(constraints.complex(), "a condition's coefficient");
  require_room_for_imaginary<T>(!values.complex.empty(), "a condition's value");
}

template <MatrixEntry T>
void require_operator_in(OperatorView a, const Constraints& constraints) {
  require_operator_on(a, constraints.extents());
  require_room_for_conditions<T>(constraints);
  require_room_for_imaginary<T>(has_complex_entries(a), "the matrix");
}

void require_value_each(std::size_t count, std::size_t wanted, std::string_view place = "node") {
  if (count == wanted) return;
  fail(ErrorCode::shape_mismatch, "there are ", count, " values; give ", wanted, ", one for each ",
       place);
}

/// Stores value_at(place) for each slot.
template <std::invocable<std::size_t> ValueAt>
void store_values(ConstraintValues& values, std::span<const ValueSlot> slots, bool complex,
                  ValueAt value_at) {
  if (complex && values.complex.empty()) {
    values.complex.assign(values.real.begin(), values.real.end());
  }
  for (const auto& [place, rank] : slots) {
    const ComplexEntry value = value_at(place);
    values.real[rank] = value.real();
    if (!values.complex.empty()) values.complex[rank] = value;
  }
  if (std::ranges::all_of(values.complex, [](const ComplexEntry& z) { return z.imag() == 0; })) {
    values.complex.clear();
  }
}

}  // namespace
}  // namespace detail

using detail::Constraints;
using detail::FloatingPointScope;

BasicBoundary::BasicBoundary(std::shared_ptr<const Constraints> constraints)
    : constraints_(std::move(constraints)),
      values_{std::vector<double>(constraints_->boundary().size()), {}} {}

BasicBoundary::BasicBoundary(std::span<const BasicEnds> axes, detail::AxisLabels labels) {
  const FloatingPointScope scope;
  std::vector<const detail::AxisConditions*> given;
  for (const BasicEnds& ends : axes) given.push_back(ends.axis_.get());
  *this = BasicBoundary(std::make_shared<const Constraints>(conditions_on_lines(given, labels)));
  for (std::size_t a = 0; a < axes.size(); ++a) {
    for (const End end : {End::first, End::last}) {
      const Condition& condition = end == End::first ? given[a]->first : given[a]->last;
      for (std::size_t k = 0; k < condition.equations.size(); ++k) {
        set_values(a, end, condition.equations[k].values, k);
      }
    }
  }
}

template <BoundaryEntry T>
BasicBoundary BasicBoundary::rows(std::span<const std::size_t> nodes, const Csr<std::size_t, T>& b,
                                  const BoundaryValues& g, const Extents& extents) {
  const FloatingPointScope scope;
  detail::require_compressed_rows(b, extents.size(), "the conditions");
  BasicBoundary result(std::make_shared<const Constraints>(
      nodes, detail::rows_as<detail::ComplexEntry>(b), extents));
  result.set_values(g);
  return result;
}

const Extents& BasicBoundary::extents() const { return constraints_->extents(); }
std::size_t BasicBoundary::size() const { return constraints_->nodes(); }
std::span<const std::size_t> BasicBoundary::interior() const { return constraints_->interior(); }
bool BasicBoundary::has_complex_coefficients() const { return constraints_->complex(); }

void BasicBoundary::require_extents(const Extents& extents) const {
  const Extents& own = this->extents();
  if (extents == own) return;
  detail::require_value_each(extents.size(), size());
  const bool shapeless = constraints_->axes().empty() && own.rows == size();
  if (shapeless || detail::lays_out(extents, own)) return;
  detail::fail(ErrorCode::shape_mismatch, "the values are ", detail::shape_text(extents),
               "; give them the grid's shape, ", detail::shape_text(own), ", or as one vector");
}

void BasicBoundary::set_values(std::size_t axis, End end, const BoundaryValues& values,
                               std::size_t equation) {
  const std::span<const detail::LineConditions> axes = constraints_->axes();
  if (axes.empty()) {
    detail::fail(ErrorCode::invalid_argument,
                 "these conditions were given as rows, and have no faces; give the values alone");
  }
  if (axis >= axes.size()) {
    detail::fail(ErrorCode::invalid_argument, "there is no axis ", axis, "; give 0 to ",
                 axes.size() - 1);
  }
  const detail::AxisLayout& layout = axes[axis].layout();
  if (equation >= axes[axis].count(end)) {
    detail::fail(ErrorCode::invalid_argument, "there is no equation ", equation, " among the ",
                 axes[axis].count(end), " at ", layout.place(end), "; they count from 0");
  }
  layout.require_fit(values, end, "boundary value");
  const std::size_t before = end == End::first ? 0 : axes[axis].count(End::first);
  detail::store_values(values_, constraints_->slots(axis, before + equation),
                       !values.imaginary_parts().empty(),
                       [&](std::size_t line) { return layout.on_face(values, end, line); });
}

void BasicBoundary::set_values(const BoundaryValues& g) {
  if (!constraints_->axes().empty()) {
    detail::fail(ErrorCode::invalid_argument,
                 "these conditions were given on faces; name the axis and the end of the values");
  }
  const std::span<const double> real = g.values();
  const std::span<const double> imaginary = g.imaginary_parts();
  if (real.size() != 1) detail::require_value_each(real.size(), values_.real.size(), "row");
  detail::require_finite(real, "boundary value");
  detail::require_finite(imaginary, "boundary value");
  detail::store_values(values_, constraints_->slots(0, 0), !imaginary.empty(), [&](std::size_t i) {
    const std::size_t k = real.size() == 1 ? 0 : i;
    return detail::ComplexEntry(real[k], imaginary.empty() ? 0 : imaginary[k]);
  });
}

Solver Factors::solver() const { return problem_->solver(); }
bool Factors::complex() const { return problem_->complex(); }

Factors BasicBoundary::factor(OperatorView a, const FactorOptions& options) const {
  const FloatingPointScope scope;
  detail::require_operator_on(a, extents());
  return Factors(std::make_shared<const detail::FactoredProblem>(a, constraints_, options.solver));
}

template <BoundarySample T>
void BasicBoundary::solve(std::span<T> result, const Factors& factors, std::span<const T> f,
                          const SolveOptions& options) const {
  const FloatingPointScope scope;
  detail::require_value_each(f.size(), size());
  detail::require_value_each(result.size(), size());
  detail::require_room_for_conditions<T>(*constraints_, values_);
  detail::require_room_for_imaginary<T>(factors.complex(), "the matrix");
  detail::require_room_for_imaginary<T>(options.mean && options.mean->imag() != 0, "the mean");
  if (&factors.problem_->constraints() != constraints_.get()) {
    detail::fail(ErrorCode::invalid_argument, "these factors belong to another Boundary; solve ",
                 "with the one that made them, and give it new values with set_values");
  }
  if constexpr (BoundaryEntry<T>) {
    factors.problem_->solve(result, f, values_, options);
  } else {
    using Wide = std::conditional_t<std::floating_point<T>, double, detail::ComplexEntry>;
    std::vector<Wide> u(f.begin(), f.end());
    factors.problem_->solve<Wide>(u, u, values_, options);
    if (std::isinf(static_cast<float>(detail::largest_entry<Wide>(u)))) {
      detail::fail(ErrorCode::out_of_range, "the solution overflows single precision; use double");
    }
    std::ranges::transform(u, result.begin(), [](Wide value) { return static_cast<T>(value); });
  }
}

template <BoundarySample T>
void BasicBoundary::impose(std::span<T> u) const {
  const FloatingPointScope scope;
  detail::require_value_each(u.size(), size());
  detail::require_room_for_conditions<T>(*constraints_, values_);
  if (values_.complex.empty()) {
    constraints_->runs().impose<T, double>(u, values_.real);
  } else if constexpr (!std::floating_point<T>) {
    constraints_->runs().impose<T, detail::ComplexEntry>(u, values_.complex);
  }
}

template <BoundarySample T>
void BasicBoundary::extend(std::span<T> result, std::span<const T> interior_values) const {
  const std::span<const std::size_t> inside = interior();
  detail::require_value_each(interior_values.size(), inside.size(), "interior node");
  detail::require_value_each(result.size(), size());
  std::vector<T> u(size());
  for (std::size_t k = 0; k < inside.size(); ++k) u[inside[k]] = interior_values[k];
  impose<T>(u);
  std::ranges::copy(u, result.begin());
}

template <BoundaryEntry T>
void BasicBoundary::to_interior(std::span<T> result, std::span<const T> values) const {
  const FloatingPointScope scope;
  const std::span<const std::size_t> inside = interior();
  detail::require_value_each(values.size(), size());
  detail::require_value_each(result.size(), inside.size(), "interior node");
  std::vector<T> folded(values.begin(), values.end());
  constraints_->fold<T>(folded);
  for (std::size_t k = 0; k < inside.size(); ++k) result[k] = folded[inside[k]];
}

template <BoundaryEntry T>
Csr<std::size_t, T> BasicBoundary::replaced_rows(OperatorView a) const {
  const FloatingPointScope scope;
  detail::require_operator_in<T>(a, *constraints_);
  const Csr<std::size_t, T> matrix = detail::operator_rows<T>(a, extents());
  detail::require_replaceable(matrix, *constraints_);
  const std::vector<std::size_t>& taken = constraints_->boundary();
  Csr<std::size_t, T> result;
  for (std::size_t node = 0, rank = 0; node < size(); ++node) {
    if (rank < taken.size() && taken[rank] == node) {
      detail::copy_sparse_row(result, constraints_->equations(), rank++);
    } else {
      detail::copy_sparse_row(result, matrix, node);
    }
  }
  return result;
}

template <BoundarySample T>
void BasicBoundary::replace_values(std::span<T> f) const {
  detail::require_value_each(f.size(), size());
  detail::require_room_for_conditions<T>(*constraints_, values_);
  const std::vector<std::size_t>& taken = constraints_->boundary();
  for (std::size_t rank = 0; rank < taken.size(); ++rank) {
    if constexpr (std::floating_point<T>) {
      f[taken[rank]] = static_cast<T>(values_.real[rank]);
    } else {
      f[taken[rank]] =
          static_cast<T>(values_.complex.empty() ? values_.real[rank] : values_.complex[rank]);
    }
  }
}

template <BoundaryEntry T>
Csr<std::size_t, T> BasicBoundary::eliminate(OperatorView a) const {
  const FloatingPointScope scope;
  detail::require_operator_in<T>(a, *constraints_);
  return constraints_->eliminate(detail::operator_rows<T>(a, extents()));
}

template <BoundaryEntry T>
void BasicBoundary::forcing(std::span<T> result, OperatorView a) const {
  const FloatingPointScope scope;
  detail::require_operator_in<T>(a, *constraints_);
  std::vector<T> offsets(size());
  std::vector<T> everywhere(size());
  impose<T>(offsets);
  detail::apply_operator<T>(everywhere, a, offsets, extents());
  to_interior<T>(result, everywhere);
}

template <BoundaryEntry T>
Csr<std::size_t, T> BasicBoundary::extension() const {
  const FloatingPointScope scope;
  detail::require_room_for_conditions<T>(*constraints_);
  return constraints_->extension<T>();
}

template <BoundaryEntry T>
Csr<std::size_t, T> BasicBoundary::restriction() const {
  const FloatingPointScope scope;
  return constraints_->restriction<T>();
}

template <BoundaryEntry T>
Csr<std::size_t, T> BasicBoundary::projector(std::span<const double> norm) const {
  const FloatingPointScope scope;
  detail::require_value_each(norm.size(), size());
  detail::require_room_for_conditions<T>(*constraints_);
  return constraints_->projector<T>(norm);
}

template <BoundaryEntry T>
Csr<std::size_t, T> BasicBoundary::project(OperatorView a, std::span<const double> norm) const {
  const FloatingPointScope scope;
  detail::require_operator_in<T>(a, *constraints_);
  detail::require_value_each(norm.size(), size());
  return constraints_->project(detail::operator_rows<T>(a, extents()), norm);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define FDW_BOUNDARY_ON_DATA(T)                                                        \
  template void BasicBoundary::solve(std::span<T>, const Factors&, std::span<const T>, \
                                     const SolveOptions&) const;                       \
  template void BasicBoundary::impose(std::span<T>) const;                             \
  template void BasicBoundary::extend(std::span<T>, std::span<const T>) const;         \
  template void BasicBoundary::replace_values(std::span<T>) const;
#define FDW_BOUNDARY_ON_MATRICES(T)                                                             \
  template BasicBoundary BasicBoundary::rows(std::span<const std::size_t>,                      \
                                             const Csr<std::size_t, T>&, const BoundaryValues&, \
                                             const Extents&);                                   \
  template void BasicBoundary::to_interior(std::span<T>, std::span<const T>) const;             \
  template Csr<std::size_t, T> BasicBoundary::replaced_rows(OperatorView) const;                \
  template Csr<std::size_t, T> BasicBoundary::eliminate(OperatorView) const;                    \
  template void BasicBoundary::forcing(std::span<T>, OperatorView) const;                       \
  template Csr<std::size_t, T> BasicBoundary::extension() const;                                \
  template Csr<std::size_t, T> BasicBoundary::restriction() const;                              \
  template Csr<std::size_t, T> BasicBoundary::projector(std::span<const double>) const;         \
  template Csr<std::size_t, T> BasicBoundary::project(OperatorView, std::span<const double>) const;
// NOLINTEND(bugprone-macro-parentheses)

FDW_BOUNDARY_ON_DATA(double)
FDW_BOUNDARY_ON_DATA(float)
FDW_BOUNDARY_ON_DATA(std::complex<double>)
FDW_BOUNDARY_ON_DATA(std::complex<float>)
FDW_BOUNDARY_ON_MATRICES(double)
FDW_BOUNDARY_ON_MATRICES(std::complex<double>)

#undef FDW_BOUNDARY_ON_DATA
#undef FDW_BOUNDARY_ON_MATRICES

}  // namespace fdw
