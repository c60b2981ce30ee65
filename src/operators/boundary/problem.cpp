#include "operators/boundary/problem.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "operators/boundary/dropped_rows.hpp"
#include "operators/boundary/equation_order.hpp"

namespace fdw::detail {
namespace {

/// Two significant digits, for a message.
std::string rough_text(double value) {
  const int exponent = static_cast<int>(std::floor(std::log10(value)));
  const double leading = std::round(10 * value / std::pow(10.0, exponent)) / 10;
  return shortest_text(leading) + (exponent == 0 ? "" : "e" + std::to_string(exponent));
}

}  // namespace

template <MatrixEntry T>
BoundaryProblem<T>::BoundaryProblem(const SparseRows<T>& a, bool derivative,
                                    std::shared_ptr<const GridConditions> grid)
    : grid_(std::move(grid)) {
  require_matching_order(a, *grid_);
  std::vector<std::size_t> accuracies;
  for (const LineConditions& axis : grid_->axes()) {
    const LineOperator<T> line(a, *grid_, axis);
    forward_ += choose_dropped_rows(line).at_first * axis.layout().stride;
    back_ += axis.count(End::first) * axis.layout().stride;
    const std::size_t width = std::min(line.reach().width(), axis.narrowest_derivative());
    accuracies.push_back(std::clamp<std::size_t>(width, 2, 7) - 1);
  }

  SquareSystem<T> system = assemble(a, derivative);
  if (system.has_free_constant()) {
    free_constant_.emplace(system_, system, *grid_, std::move(accuracies));
  } else {
    system_.emplace(std::move(system));
  }

  // One line vouches for the dropped rows only on data that are smooth across it.
  if (forward_ != back_ && grid_->axes().size() > 1 && system_->general_error() > 1) {
    fail(ErrorCode::singular, "the stencils lean away from the conditions, and the scheme is ",
         "unstable; give them a bias towards the ends that have the conditions");
  }

  // A singular system passes for a sound one as long as the data happen to fit it. These do not.
  if (system_->general_error() > 0.01) {
    std::minstd_rand random;
    std::vector<T> trial(grid_->nodes());
    for (const std::size_t node : grid_->interior()) {
      trial[node] = RowTotals<T>(row_entries(a, source(node))).size *
                    std::ldexp(static_cast<double>(random()), -31);
    }
    trial_error_ = system_->solve(trial, 0);
  }
}

template <MatrixEntry T>
SquareSystem<T> BoundaryProblem<T>::assemble(const SparseRows<T>& a, bool derivative) const {
  // Sums that are all within a few units of zero, and on average within one, are those of a
  // derivative, or else of an equation whose term in u has been rounded away.
  bool cancel = true;
  bool presumably_zero = true;
  T bias = 0;
  for (const std::size_t node : grid_->interior()) {
    const std::size_t i = source(node);
    const RowTotals<T> totals(row_entries(a, i));
    if (!std::isfinite(totals.size)) {
      fail(ErrorCode::not_finite, "row ", i, " of the matrix is not finite");
    }
    if (!std::isnormal(totals.size)) {
      fail(ErrorCode::singular, "row ", i, " of the matrix is zero; give that node an equation");
    }
    const T units = totals.sum / totals.size / entry_roundoff;
    cancel = cancel && totals.cancels();
    presumably_zero = presumably_zero && std::abs(units) <= 8;
    bias += units / static_cast<double>(grid_->interior().size());
  }
  RowSum<T> equation_sum;
  if (presumably_zero && std::abs(bias) <= 1) equation_sum.kind = RowSum<T>::presumed;
  if (derivative && cancel) equation_sum.kind = RowSum<T>::known;

  SquareSystem<T> system{{}, std::vector(grid_->nodes(), equation_sum)};
  system.rows.columns.reserve(a.values.size());
  system.rows.values.reserve(a.values.size());
  const std::vector<std::size_t>& boundary = grid_->boundary();
  for (std::size_t node = 0, rank = 0; node < grid_->nodes(); ++node) {
    if (rank < boundary.size() && boundary[rank] == node) {
      system.sums[node] = {RowSum<T>::known, entry_as<T>(grid_->sums()[rank])};
      copy_sparse_row(system.rows, grid_->equations(), rank++);
    } else {
      copy_sparse_row(system.rows, a, source(node));
    }
  }
  return system;
}

template <MatrixEntry T>
void BoundaryProblem<T>::solve(std::span<ComplexEntry> f, std::span<const ComplexEntry> values,
                               const SolveOptions& options) const {
  require_options(options);
  std::vector<ComplexEntry> right(f.size());
  for (std::size_t k = 0; k < values.size(); ++k) right[grid_->boundary()[k]] = values[k];
  for (const std::size_t node : grid_->interior()) {
    right[node] = f[source(node)];
    if (is_finite(right[node])) continue;
    fail(ErrorCode::not_finite, "row ", source(node), " of the right-hand side is not finite");
  }
  if (std::isinf(trial_error_) || trial_error_ > std::max(1.0, options.tolerance)) {
    refuse(trial_error_, options.tolerance);
  }

  const double good_enough = options.report != nullptr ? 0 : options.tolerance / 4;
  SolveReport report;
  if constexpr (std::same_as<T, double>) {
    std::ranges::fill(f, 0);
    std::vector<double> part(f.size());
    for (const ComplexEntry unit : {ComplexEntry(1, 0), ComplexEntry(0, 1)}) {
      const auto take = [&](const ComplexEntry& z) { return unit == 1.0 ? z.real() : z.imag(); };
      std::ranges::transform(right, part.begin(), take);
      const SolveReport found = solve_part(part, good_enough);
      for (std::size_t i = 0; i < f.size(); ++i) f[i] += unit * part[i];
      report = {std::max(report.error, found.error), report.defect + unit * found.defect};
    }
  } else {
    std::ranges::copy(right, f.begin());
    report = solve_part(f, good_enough);
  }
  if (!std::ranges::all_of(f, [](const ComplexEntry& value) { return is_finite(value); })) {
    fail(ErrorCode::out_of_range,
         "the solution overflows; scale f and the conditions' values down");
  }
  if (!(report.error <= options.tolerance)) refuse(report.error, options.tolerance);

  if (free_constant_) {
    free_constant_->require_balance(*grid_, right, f, report, options.imbalance);
    for (ComplexEntry& value : f) value += *options.mean;
  }
  if (options.report != nullptr) *options.report = report;
}

template <MatrixEntry T>
SolveReport BoundaryProblem<T>::solve_part(std::span<T> x, double good_enough) const {
  SolveReport report{system_->solve(x, good_enough)};
  if (free_constant_) report.defect = free_constant_->settle(x, report.error);
  return report;
}

template <MatrixEntry T>
void BoundaryProblem<T>::require_options(const SolveOptions& options) const {
  if (!(options.tolerance > 0)) {
    fail(ErrorCode::invalid_argument, "the tolerance is ", options.tolerance, "; make it positive");
  }
  if (options.imbalance && !(*options.imbalance >= 0)) {
    fail(ErrorCode::invalid_argument, "the imbalance is ", *options.imbalance, "; give 0 to 1");
  }
  if (options.mean && !is_finite(*options.mean)) {
    fail(ErrorCode::not_finite, "the mean is not finite; give a finite one");
  }
  if (free_constant_ && !options.mean) {
    fail(ErrorCode::singular, "the system is singular, since any constant can be added to its ",
         "solution; fix that with the option {.mean = 0}, or with a Dirichlet or Robin condition");
  }
  if (!free_constant_ && options.mean) {
    fail(ErrorCode::invalid_argument, "the equation and its conditions leave no constant free, so ",
         "the mean cannot be chosen; leave it out");
  }
}

template <MatrixEntry T>
void BoundaryProblem<T>::refuse(double error, double tolerance) const {
  std::string census;
  for (const LineConditions& axis : grid_->axes()) {
    census += (census.empty() ? "" : "; ") + axis.census();
  }
  const std::string effect =
      std::isfinite(error) ? "rounding may change the solution by " + rough_text(error) +
                                 " of its size, and the tolerance is " + shortest_text(tolerance)
                           : "no digit of a solution could be trusted";
  fail(ErrorCode::singular,
       error < 0.1 ? "the system is ill-conditioned: "
                   : "the system is singular to working precision: ",
       effect, ". Either the conditions (", census, ") do not fix one solution, or the grid is ",
       "too fine for weights of this order in doubles; then use fewer nodes and a higher ",
       "accuracy, split the equation into ones of lower order, or pass a lone derivative as its ",
       "operator and not as a matrix");
}

template class BoundaryProblem<double>;
template class BoundaryProblem<ComplexEntry>;

}  // namespace fdw::detail
