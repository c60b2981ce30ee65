#include "operators/solve/direct.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <optional>
#include <random>
#include <utility>
#include <vector>

#include "operators/solve/free_constant.hpp"
#include "operators/solve/refined_system.hpp"

namespace fdw::detail {
namespace {

template <MatrixEntry T>
RowSum<T> constraint_sum(const Constraints& grid, std::size_t rank) {
  if (!grid.sums().empty()) return {RowSum<T>::known, entry_as<T>(grid.sums()[rank])};
  const bool cancels = RowTotals<ComplexEntry>(row_entries(grid.equations(), rank)).cancels();
  return {cancels ? RowSum<T>::presumed : RowSum<T>::unknown};
}

template <MatrixEntry T>
SquareSystem<T> assembled_system(const EntryRows<T>& a, bool derivative, const Constraints& grid,
                                 const Displacement& displacement) {
  // Sums that are all within a few units of zero, and on average within one, are those of a
  // derivative, or else of an equation whose term in u has been rounded away.
  bool cancel = true;
  bool presumably_zero = true;
  T bias = 0;
  for (const std::size_t node : grid.interior()) {
    const std::size_t i = displacement.source(node);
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
    bias += units / static_cast<double>(grid.interior().size());
  }
  RowSum<T> equation_sum;
  if (presumably_zero && std::abs(bias) <= 1) equation_sum.kind = RowSum<T>::presumed;
  if (derivative && cancel) equation_sum.kind = RowSum<T>::known;

  SquareSystem<T> system{{}, std::vector(grid.nodes(), equation_sum)};
  system.rows.columns.reserve(a.values.size());
  system.rows.values.reserve(a.values.size());
  const std::vector<std::size_t>& boundary = grid.boundary();
  for (std::size_t node = 0, rank = 0; node < grid.nodes(); ++node) {
    if (rank < boundary.size() && boundary[rank] == node) {
      system.sums[node] = constraint_sum<T>(grid, rank);
      copy_sparse_row(system.rows, grid.equations(), rank++);
    } else {
      copy_sparse_row(system.rows, a, displacement.source(node));
    }
  }
  return system;
}

template <MatrixEntry T>
class DirectMethod final : public SolveMethod<T> {
 public:
  DirectMethod(SquareSystem<T> system, const Constraints& grid, const Displacement& displacement)
      : SolveMethod<T>(displacement) {
    std::vector<T> trial(grid.nodes());
    std::minstd_rand random;
    for (const std::size_t node : grid.interior()) {
      trial[node] = RowTotals<T>(row_entries(system.rows, node)).size *
                    std::ldexp(static_cast<double>(random()), -31);
    }
    if (system.has_free_constant()) {
      free_constant_.emplace(system_, system, grid);
    } else {
      system_.emplace(std::move(system));
    }
    feedback_ = system_->general_error();

    // One line vouches for the dropped rows only on data that are smooth across it.
    if (displacement.shifted() && grid.axes().size() > 1 && feedback_ > 1) {
      fail(ErrorCode::singular, "the stencils lean away from the conditions, and the scheme is ",
           "unstable; give them a bias towards the ends that have the conditions");
    }
    // The general bound ignores which sums are known. Random data bring out the mode that the
    // system amplifies most, and the estimate about that mode is the sharper one.
    if (feedback_ > negligible_feedback) feedback_ = system_->solve(trial, 0).error;
  }

  [[nodiscard]] Solver solver() const override { return Solver::direct; }
  [[nodiscard]] double feedback() const override { return feedback_; }
  [[nodiscard]] bool has_free_constant() const override { return free_constant_.has_value(); }
  [[nodiscard]] std::span<const T> balance() const override { return free_constant_->balance(); }

  [[nodiscard]] Estimate solve(std::span<T> u, std::span<const T> right,
                               double good_enough) const override {
    std::ranges::copy(right, u.begin());
    Estimate result = system_->solve(u, good_enough);
    if (free_constant_) result.defect = free_constant_->settle(u, result.error);
    return result;
  }

 private:
  static constexpr double negligible_feedback = 1e-3;

  std::optional<RefinedSystem<T>> system_;
  std::optional<FreeConstant<T>> free_constant_;
  double feedback_ = 0;
};

}  // namespace

template <MatrixEntry T>
std::unique_ptr<const SolveMethod<T>> direct_method(EntryRows<T> a, bool derivative,
                                                    const Constraints& grid) {
  if (grid.interior().empty()) {
    fail(ErrorCode::too_few_nodes, "the conditions take over all ", grid.nodes(),
         " nodes; leave at least one to the equation");
  }
  const Displacement displacement = choose_displacement<T>(
      [&](const LineConditions& axis, std::size_t quarters) {
        return LineOperator<T>(a, grid, axis, quarters);
      },
      grid);
  if (!displacement.shifted()) a = grid.folded(std::move(a));
  SquareSystem<T> system = assembled_system(a, derivative, grid, displacement);
  a = {};
  return std::make_unique<const DirectMethod<T>>(std::move(system), grid, displacement);
}

template std::unique_ptr<const SolveMethod<double>> direct_method(EntryRows<double>, bool,
                                                                  const Constraints&);
template std::unique_ptr<const SolveMethod<ComplexEntry>> direct_method(EntryRows<ComplexEntry>,
                                                                        bool, const Constraints&);

}  // namespace fdw::detail
