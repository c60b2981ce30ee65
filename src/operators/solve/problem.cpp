#include "operators/solve/problem.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <string>
#include <utility>
#include <vector>

#include "operators/solve/balance.hpp"
#include "operators/solve/choice.hpp"
#include "operators/solve/operator_view.hpp"

namespace fdw::detail {
namespace {

/// Two significant digits, for a message.
std::string rough_text(double value) {
  const int exponent = static_cast<int>(std::floor(std::log10(value)));
  const double leading = std::round(10 * value / std::pow(10.0, exponent)) / 10;
  return shortest_text(leading) + (exponent == 0 ? "" : "e" + std::to_string(exponent));
}

[[noreturn]] void refuse_inaccurate(const Constraints& grid, double error, double tolerance) {
  const std::string effect =
      std::isfinite(error) ? "rounding may change the solution by " + rough_text(error) +
                                 " of its size, and the tolerance is " + shortest_text(tolerance)
                           : "no digit of a solution could be trusted";
  fail(ErrorCode::singular,
       error < 0.1 ? "the system is ill-conditioned: "
                   : "the system is singular to working precision: ",
       effect, ". Either the conditions do not fix one solution (", grid.description(),
       "), or the grid is too fine for weights of this order in doubles; then use fewer nodes and ",
       "a higher accuracy, split the equation into ones of lower order, or pass a lone derivative ",
       "as its operator and not as a matrix");
}

void require_solve_options(const SolveOptions& options, Solver solver, bool free_constant) {
  if (options.solver != Solver::automatic && options.solver != solver) {
    fail(ErrorCode::invalid_argument, "the solver is to be ", name(options.solver),
         ", but the factors are for the ", name(solver), " one; choose it in the call of factor");
  }
  if (!(options.tolerance > 0)) {
    fail(ErrorCode::invalid_argument, "the tolerance is ", options.tolerance, "; make it positive");
  }
  if (options.imbalance && !(*options.imbalance >= 0)) {
    fail(ErrorCode::invalid_argument, "the imbalance is ", *options.imbalance, "; give 0 to 1");
  }
  if (options.mean && !is_finite(*options.mean)) {
    fail(ErrorCode::not_finite, "the mean is not finite; give a finite one");
  }
  if (free_constant && !options.mean) {
    fail(ErrorCode::singular, "the system is singular, since any constant can be added to its ",
         "solution; fix that with the option {.mean = 0}, or with a Dirichlet or Robin condition");
  }
  if (!free_constant && options.mean) {
    fail(ErrorCode::invalid_argument, "the equation and its conditions leave no constant free, so ",
         "the mean cannot be chosen; leave it out");
  }
}

/// The system's right-hand side: f as its equations are displaced, and the constraints' values.
template <MatrixEntry X>
void fill_right_side(std::span<X> right, std::span<const X> f, const ConstraintValues& values,
                     const Constraints& grid, const Displacement& displacement) {
  if (displacement.shifted()) {
    for (const std::size_t node : grid.interior()) right[node] = f[displacement.source(node)];
  } else {
    std::copy(f.begin(), f.end(), right.begin());
    grid.fold(right);
  }
  for (std::size_t k = 0; k < values.real.size(); ++k) {
    right[grid.boundary()[k]] =
        values.complex.empty() ? X(values.real[k]) : entry_as<X>(values.complex[k]);
  }
  if (std::isfinite(largest_entry<X>(right))) return;
  for (const std::size_t node : grid.interior()) {
    if (is_finite(f[displacement.source(node)])) continue;
    fail(ErrorCode::not_finite, "row ", displacement.source(node),
         " of the right-hand side is not finite");
  }
  fail(ErrorCode::not_finite, "the right-hand side is not finite at a Neumann or Robin end, whose ",
       "equation an axis that sums by parts keeps; fill it in there too");
}

/// A real system takes the two parts of complex data in turn.
Estimate solve_by_parts(const SolveMethod<double>& method, std::span<ComplexEntry> u,
                        std::span<const ComplexEntry> right, double good_enough) {
  Estimate total;
  std::ranges::fill(u, 0);
  std::vector<double> part(u.size());
  std::vector<double> solution(u.size());
  for (const ComplexEntry unit : {ComplexEntry(1, 0), ComplexEntry(0, 1)}) {
    const auto take = [&](const ComplexEntry& z) { return unit == 1.0 ? z.real() : z.imag(); };
    std::ranges::transform(right, part.begin(), take);
    const Estimate found = method.solve(solution, part, good_enough);
    for (std::size_t i = 0; i < u.size(); ++i) u[i] += unit * solution[i];
    total = {std::max(total.error, found.error), std::max(total.steps, found.steps),
             total.defect + unit * found.defect};
  }
  return total;
}

}  // namespace

FactoredProblem::FactoredProblem(OperatorView a, std::shared_ptr<const Constraints> grid,
                                 Solver solver)
    : grid_(std::move(grid)) {
  if (has_complex_entries(a) || grid_->complex()) {
    complex_ = chosen_method<ComplexEntry>(a, *grid_, solver);
  } else {
    real_ = chosen_method<double>(a, *grid_, solver);
  }
}

template <MatrixEntry X>
void FactoredProblem::solve(std::span<X> result, std::span<const X> f,
                            const ConstraintValues& values, const SolveOptions& options) const {
  if constexpr (std::same_as<X, ComplexEntry>) {
    if (complex_) return solve_by(*complex_, result, f, values, options);
  }
  solve_by(*real_, result, f, values, options);
}

template <MatrixEntry T, MatrixEntry X>
void FactoredProblem::solve_by(const SolveMethod<T>& method, std::span<X> result,
                               std::span<const X> f, const ConstraintValues& values,
                               const SolveOptions& options) const {
  require_solve_options(options, method.solver(), method.has_free_constant());
  const WorkArray<X> right(std::get<WorkArrays<X>>(arrays_), f.size());
  const WorkArray<X> u(std::get<WorkArrays<X>>(arrays_), f.size());
  fill_right_side<X>(right, f, values, *grid_, method.displacement());
  // A singular system passes for a sound one as long as the data happen to fit it.
  const double least_error = whole_error(0, method.feedback());
  if (std::isinf(least_error) || least_error > options.tolerance) {
    refuse_inaccurate(*grid_, least_error, options.tolerance);
  }

  const double good_enough = options.report != nullptr ? 0 : options.tolerance / 32;
  Estimate found;
  if constexpr (std::same_as<T, X>) {
    found = method.solve(u, right, good_enough);
  } else {
    found = solve_by_parts(method, u, right, good_enough);
  }
  if (std::isinf(largest_entry<X>(u))) {
    fail(ErrorCode::out_of_range,
         "the solution overflows; scale f and the conditions' values down");
  }
  const SolveReport report{whole_error(found.error, method.feedback()), found.defect,
                           method.solver(), found.steps};
  if (!(report.error <= options.tolerance)) {
    refuse_inaccurate(*grid_, report.error, options.tolerance);
  }

  if (method.has_free_constant()) {
    require_balance<T, X>(*grid_, method.displacement().accuracies, method.balance(), right, u,
                          report, options.imbalance);
    for (X& value : u) value += entry_as<X>(*options.mean);
  }
  std::copy(u.begin(), u.end(), result.begin());
  if (options.report != nullptr) *options.report = report;
}

template void FactoredProblem::solve(std::span<double>, std::span<const double>,
                                     const ConstraintValues&, const SolveOptions&) const;
template void FactoredProblem::solve(std::span<ComplexEntry>, std::span<const ComplexEntry>,
                                     const ConstraintValues&, const SolveOptions&) const;

}  // namespace fdw::detail
