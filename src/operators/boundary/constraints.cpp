#include <algorithm>
#include <fdweights/detail/operators/constraints.hpp>
#include <fdweights/support/error.hpp>
#include <string_view>
#include <variant>

#include "operators/boundary/dropped_rows.hpp"
#include "operators/boundary/problem.hpp"
#include "operators/boundary/projection.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw::detail {
namespace {

template <MatrixEntry T>
void require_room_for_imaginary(bool complex, std::string_view what) {
  if (std::same_as<T, double> && complex) {
    fail(ErrorCode::invalid_argument, what, " is complex, so the result is too; ",
         "pass complex matrices and vectors");
  }
}

template <MatrixEntry T>
void require_room_for_conditions(const GridConditions& grid,
                                 std::span<const ComplexEntry> values = {}) {
  require_room_for_imaginary<T>(grid.complex(), "a condition's coefficient");
  require_room_for_imaginary<T>(
      std::ranges::any_of(values, [](const ComplexEntry& value) { return value.imag() != 0; }),
      "a condition's value");
}

template <MatrixEntry T, MatrixEntry From>
SparseRows<T> rows_as(const SparseRows<From>& a) {
  SparseRows<T> result;
  for (std::size_t i = 0; i < a.rows(); ++i) copy_sparse_row(result, a, i);
  return result;
}

template <MatrixEntry T, MatrixEntry X>
T row_times(const SparseRows<ComplexEntry>& a, std::size_t i, std::span<const X> x) {
  T sum = 0;
  for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
    sum += entry_as<T>(a.values[k]) * entry_as<T>(x[a.columns[k]]);
  }
  return sum;
}

}  // namespace

Constraints::Constraints(std::span<const AxisConditions> axes)
    : grid_(std::make_shared<const GridConditions>(axes)), values_(grid_->boundary().size()) {
  for (std::size_t a = 0; a < axes.size(); ++a) {
    for (const End end : {End::first, End::last}) {
      const Condition& condition = (end == End::first ? axes[a].first : axes[a].last).condition;
      for (std::size_t k = 0; k < condition.equations.size(); ++k) {
        set_values(a, end, condition.equations[k].values, k);
      }
    }
  }
}

std::size_t Constraints::nodes() const { return grid_->nodes(); }
const std::vector<std::size_t>& Constraints::interior() const { return grid_->interior(); }
const std::vector<std::size_t>& Constraints::boundary() const { return grid_->boundary(); }

void Constraints::set_values(std::size_t axis, End end, const BoundaryValues& values,
                             std::size_t equation) {
  if (axis >= grid_->axes().size()) {
    fail(ErrorCode::invalid_argument, "there is no axis ", axis, "; give 0 to ",
         grid_->axes().size() - 1);
  }
  const LineConditions& conditions = grid_->axes()[axis];
  const AxisLayout& layout = conditions.layout();
  if (equation >= conditions.count(end)) {
    fail(ErrorCode::invalid_argument, "there is no equation ", equation, " among the ",
         conditions.count(end), " at ", layout.place(end), "; they count from 0");
  }
  layout.require_fit(values, end, "boundary value");
  const std::size_t before = end == End::first ? 0 : conditions.count(End::first);
  for (const auto& [line, rank] : grid_->slots(axis, before + equation)) {
    values_[rank] = layout.on_face(values, end, line);
  }
}

template <Scalar T>
SparseRows<T> Constraints::equations() const {
  require_room_for_conditions<T>(*grid_);
  SparseRows<T> result;
  for (std::size_t rank = 0; rank < boundary().size(); ++rank) {
    result.starts.resize(boundary()[rank] + 1, result.values.size());
    copy_sparse_row(result, grid_->equations(), rank);
  }
  result.starts.resize(nodes() + 1, result.values.size());
  return result;
}

template <Scalar T>
void Constraints::replace_values(std::span<T> f) const {
  require_room_for_conditions<T>(*grid_, values_);
  const std::vector<std::size_t>& taken = boundary();
  for (std::size_t rank = 0; rank < taken.size(); ++rank)
    f[taken[rank]] = entry_as<T>(values_[rank]);
}

template <Scalar T>
void Constraints::require_replaceable(const SparseRows<T>& a) const {
  require_room_for_conditions<T>(*grid_);
  const FloatingPointScope scope;
  for (const LineConditions& axis : grid_->axes()) {
    const LineOperator<T> line(a, *grid_, axis);
    // One polynomial through every node can spare any rows.
    if (line.reach().width() == line.size()) continue;
    // The wrong rows cost at least a power of the spacing.
    const DroppedRows dropped = choose_dropped_rows(line);
    if (dropped.gain < 4 + static_cast<double>(line.size()) / 4) continue;
    fail(ErrorCode::singular, "the conditions (", axis.census(), ") would replace rows that this ",
         "equation needs; use solve or factor, which drop the right ones, or lean the stencils ",
         "towards the conditions");
  }
}

template <Scalar T>
SparseRows<T> Constraints::extension() const {
  require_room_for_conditions<T>(*grid_);
  const SparseRows<ComplexEntry>& solved = grid_->extension().from_interior;
  const std::vector<std::size_t>& inside = interior();
  SparseRows<T> result;
  for (std::size_t node = 0, rank = 0; node < nodes(); ++node) {
    if (rank < boundary().size() && boundary()[rank] == node) {
      for (std::size_t k = solved.starts[rank]; k < solved.starts[rank + 1]; ++k) {
        const auto place = std::ranges::lower_bound(inside, solved.columns[k]) - inside.begin();
        result.add(static_cast<std::size_t>(place), entry_as<T>(solved.values[k]));
      }
      ++rank;
    } else {
      result.add(node - rank, 1);
    }
    result.end_row();
  }
  return result;
}

template <Scalar T>
void Constraints::impose(std::span<T> u) const {
  require_room_for_conditions<T>(*grid_, values_);
  const GridConditions::Extension& solved = grid_->extension();
  const std::vector<std::size_t>& taken = boundary();
  for (std::size_t rank = 0; rank < taken.size(); ++rank) {
    u[taken[rank]] = row_times<T, T>(solved.from_interior, rank, u) +
                     row_times<T, ComplexEntry>(solved.from_values, rank, values_);
  }
}

template <Scalar T>
SparseRows<T> Constraints::projector(std::span<const double> norm) const {
  require_room_for_conditions<T>(*grid_);
  return rows_as<T>(projection_onto(grid_->equations(), norm));
}

template <Scalar T>
std::shared_ptr<const FactoredProblem> Constraints::factor(const SparseRows<T>& a,
                                                           bool derivative) const {
  const FloatingPointScope scope;
  if (std::same_as<T, double> && grid_->complex()) {
    return factor(rows_as<ComplexEntry>(a), derivative);
  }
  return std::make_shared<const FactoredProblem>(
      FactoredProblem{BoundaryProblem<T>(a, derivative, grid_)});
}

template <Scalar T>
void Constraints::solve(std::span<T> f, const FactoredProblem& problem,
                        const SolveOptions& options) const {
  const FloatingPointScope scope;
  require_room_for_conditions<T>(*grid_, values_);
  require_room_for_imaginary<T>(problem.problem.index() == 1, "the matrix");
  require_room_for_imaginary<T>(options.mean && options.mean->imag() != 0, "the mean");
  std::vector<ComplexEntry> u(f.begin(), f.end());
  const auto solve_with = [&](const auto& factored) {
    if (&factored.grid() != grid_.get()) {
      fail(ErrorCode::invalid_argument, "these factors belong to another Boundary; solve with the ",
           "one that made them, and give it new values with set_values");
    }
    factored.solve(u, values_, options);
  };
  std::visit(solve_with, problem.problem);
  std::ranges::transform(u, f.begin(), entry_as<T>);
}

template SparseRows<double> Constraints::equations() const;
template void Constraints::replace_values(std::span<double>) const;
template void Constraints::require_replaceable(const SparseRows<double>&) const;
template SparseRows<double> Constraints::extension() const;
template void Constraints::impose(std::span<double>) const;
template SparseRows<double> Constraints::projector(std::span<const double>) const;
template std::shared_ptr<const FactoredProblem> Constraints::factor(const SparseRows<double>&,
                                                                    bool) const;
template void Constraints::solve(std::span<double>, const FactoredProblem&,
                                 const SolveOptions&) const;

template SparseRows<ComplexEntry> Constraints::equations() const;
template void Constraints::replace_values(std::span<ComplexEntry>) const;
template void Constraints::require_replaceable(const SparseRows<ComplexEntry>&) const;
template SparseRows<ComplexEntry> Constraints::extension() const;
template void Constraints::impose(std::span<ComplexEntry>) const;
template SparseRows<ComplexEntry> Constraints::projector(std::span<const double>) const;
template std::shared_ptr<const FactoredProblem> Constraints::factor(const SparseRows<ComplexEntry>&,
                                                                    bool) const;
template void Constraints::solve(std::span<ComplexEntry>, const FactoredProblem&,
                                 const SolveOptions&) const;

}  // namespace fdw::detail
