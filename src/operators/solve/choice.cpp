// A lone axis, a caller's own rows and a small matrix are solved directly. Anything else is
// diagonalised if it is separable, and otherwise goes to whichever of the other two costs less.
#include "operators/solve/choice.hpp"

#include <algorithm>
#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/support/error.hpp>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "operators/factor/lu.hpp"
#include "operators/factor/memory.hpp"
#include "operators/solve/direct.hpp"
#include "operators/solve/matrix_free.hpp"
#include "operators/solve/operator_view.hpp"

namespace fdw::detail {
namespace {

// Operations of a direct solve.
/// So few are not worth avoiding.
constexpr double trivial_direct_work = 1e8;
/// For each node, about as costly as iteration and its estimate of the error.
constexpr double iteration_work = 5e3;
/// More would take many minutes, so a formula's matrix is not factored unless that is asked for.
constexpr double most_fallback_work = 1e12;

/// What nested dissection needs, judged by the smallest cut through the grid. Its dense block takes
/// most of the work, and a long grid has several such cuts (George, "Nested dissection of a regular
/// finite element mesh").
struct DirectCost {
  template <MatrixEntry T>
  DirectCost(const SeparableSum<T>& sum, double entries, const Constraints& grid) {
    const auto nodes = static_cast<double>(grid.interior().size());
    double cut = nodes;
    std::vector<double> lengths{1};
    for (const EntryRows<T>& axis : sum.axes) {
      const auto width = static_cast<double>(row_entries(axis, axis.rows() / 2).size());
      const double reach = std::max(width - 1, 0.0) / 2;
      const auto length = static_cast<double>(axis.rows());
      cut = std::min(cut, nodes / length * reach);
      lengths.push_back(length / std::max(reach, 1.0));
    }
    std::ranges::sort(lengths, std::greater());
    const double cuts = lengths[0] / lengths[1];
    work = std::min(10 * cuts * cut, nodes) * cut * cut;
    const double lower = std::max(std::min(3 * cuts * cut * cut, nodes * nodes / 2), entries / 2);
    bytes = direct_solve_bytes<T>(entries, lower);
    fits = bytes < memory_limit() && lower < max_factor_entries;
  }

  double work;
  double bytes;
  bool fits;
};

template <MatrixEntry T>
class SolverChoice {
 public:
  using Method = std::unique_ptr<const SolveMethod<T>>;

  SolverChoice(OperatorView a, const Constraints& grid)
      : a_(a),
        grid_(grid),
        map_(is_formula()
                 ? formula_map<T>(*std::get<const GridOperator*>(a.target()), grid.extents())
                 : matrix_map(operator_rows<T>(a, grid.extents()))),
        nearest_(map_->nearest(grid)),
        cost_(nearest_, map_->entries(), grid) {}

  Method direct() {
    if (!cost_.fits) refuse_factors(grid_.nodes(), cost_.bytes);
    map_.reset();
    return direct_method(operator_rows<T>(a_, grid_.extents()), is_lone_derivative(a_), grid_);
  }

  Method separable() {
    auto method = matrix_free(Solver::separable);
    if (method->become_separable()) return method;
    fail(ErrorCode::invalid_argument,
         "the problem is not separable: the operator is no sum of one ",
         "for each axis, or a condition's coefficient varies over its face; leave out the solver");
  }

  Method iterative() {
    auto method = matrix_free(Solver::iterative);
    if (!method->become_iterative(nearest_)) refuse_unconverged();
    return method;
  }

  Method automatic() {
    if (!is_formula() && cost_.work <= trivial_direct_work && is_small()) return direct();
    auto method = matrix_free(Solver::automatic);
    if (!method) return direct();
    const bool cheap =
        cost_.fits && cost_.work <= std::max(trivial_direct_work,
                                             iteration_work * static_cast<double>(grid_.nodes()));
    if (method->become_separable()) {
      // The direct solver's estimate is the sharper one, and may pass what this would refuse.
      if (!cheap || whole_error(method->feedback(), method->feedback()) < 1e-3) return method;
    } else if (!cheap) {
      if (method->become_iterative(nearest_)) return method;
      if (!cost_.fits || (is_formula() && cost_.work > most_fallback_work)) refuse_unconverged();
    }
    method.reset();
    return direct();
  }

 private:
  [[nodiscard]] bool is_formula() const {
    return std::holds_alternative<const GridOperator*>(a_.target());
  }
  [[nodiscard]] bool is_small() const { return map_->entries() <= trivial_direct_work / 100; }

  /// If there is none, the automatic choice gets null, and any other an error.
  std::unique_ptr<MatrixFreeMethod<T>> matrix_free(Solver wanted) {
    const auto refused = [&](std::string_view cause) {
      if (wanted == Solver::automatic) return nullptr;
      fail(ErrorCode::invalid_argument, "the ", name(wanted), " solver cannot take this problem, ",
           "since ", cause, "; use the direct one");
    };
    if (!grid_.solvable()) return refused("the conditions do not fix the values at the ends");
    std::vector<EntryRows<T>> lines;
    for (std::size_t k = 0; k < nearest_.axes.size(); ++k) lines.push_back(nearest_.line(k));
    const auto on_line = [&](const LineConditions& axis, std::size_t) {
      return LineOperator<T>(lines[axis.layout().number], axis);
    };
    Displacement displacement;
    try {
      displacement = choose_displacement<T>(on_line, grid_);
    } catch (const Error&) {
      // An average can hide a term, so the matrix's own rows have the last word if it has them.
      if (wanted != Solver::automatic || !cost_.fits || cost_.work > most_fallback_work) throw;
      return nullptr;
    }
    if (displacement.shifted()) return refused("the stencils lean away from the conditions");
    auto inverse = separable_inverse(nearest_, grid_);
    if (!inverse) return refused("an axis is too long to diagonalise, or its rows are not finite");
    return std::make_unique<MatrixFreeMethod<T>>(map_, std::move(inverse), grid_,
                                                 std::move(displacement));
  }

  OperatorView a_;
  const Constraints& grid_;
  std::shared_ptr<const GridMap<T>> map_;
  SeparableSum<T> nearest_;
  DirectCost cost_;
};

}  // namespace

template <MatrixEntry T>
std::unique_ptr<const SolveMethod<T>> chosen_method(OperatorView a, const Constraints& grid,
                                                    Solver wanted) {
  const std::string_view solver = name(wanted);
  if (wanted == Solver::separable || wanted == Solver::iterative) {
    if (grid.axes().empty()) {
      fail(ErrorCode::invalid_argument, "the ", solver, " solver needs conditions on the faces of ",
           "a grid; use the direct one, or PETSc as in examples/petsc");
    }
    SolverChoice<T> choice(a, grid);
    return wanted == Solver::separable ? choice.separable() : choice.iterative();
  }
  if (grid.axes().size() < 2) {
    return direct_method(operator_rows<T>(a, grid.extents()), is_lone_derivative(a), grid);
  }
  SolverChoice<T> choice(a, grid);
  return wanted == Solver::direct ? choice.direct() : choice.automatic();
}

template std::unique_ptr<const SolveMethod<double>> chosen_method(OperatorView, const Constraints&,
                                                                  Solver);
template std::unique_ptr<const SolveMethod<ComplexEntry>> chosen_method(OperatorView,
                                                                        const Constraints&, Solver);

}  // namespace fdw::detail
