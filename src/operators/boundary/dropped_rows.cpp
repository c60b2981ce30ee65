#include "operators/boundary/dropped_rows.hpp"

#include <utility>

#include "operators/boundary/refined_system.hpp"

namespace fdw::detail {
namespace {

template <MatrixEntry T>
double error_after_dropping(const LineOperator<T>& line, const SparseRows<T>& rows,
                            std::size_t at_first) {
  const LineConditions& axis = line.axis();
  SquareSystem<T> system;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (const auto equation = axis.equation_at(i)) {
      for (std::size_t k = 0; k < axis.support().size(); ++k) {
        system.rows.add(axis.support()[k], entry_as<T>(line.conditions().rows[*equation][k]));
      }
      system.rows.end_row();
      system.sums.push_back({RowSum<T>::known, entry_as<T>(line.conditions().sums[*equation])});
    } else {
      copy_sparse_row(system.rows, rows, i - axis.count(End::first) + at_first);
      system.sums.emplace_back();
    }
  }
  if (system.has_free_constant()) system.pin(line.size() / 2);
  return RefinedSystem<T>(std::move(system)).general_error();
}

}  // namespace

template <MatrixEntry T>
DroppedRows choose_dropped_rows(const LineOperator<T>& line) {
  const LineConditions& axis = line.axis();
  const std::size_t own = axis.count(End::first);
  const auto [back, forward] = line.reach();
  const bool centred = back <= forward + 1 && forward <= back + 1;
  if (axis.count() == 0 || (centred && own == axis.count(End::last))) return {own};

  SparseRows<T> rows;
  for (std::size_t i = 0; i < line.size(); ++i) {
    for (const auto& [index, value] : line.row(i)) rows.add(index, value);
    rows.end_row();
  }
  const double own_error = error_after_dropping(line, rows, own);
  DroppedRows best{own};
  // The errors are estimates, so a rival must win clearly.
  double to_beat = own_error / 2;
  for (std::size_t at_first = 0; at_first <= axis.count(); ++at_first) {
    if (at_first == own) continue;
    const double error = error_after_dropping(line, rows, at_first);
    if (error < to_beat) {
      best = {at_first, own_error / error};
      to_beat = error;
    }
  }
  return best;
}

template DroppedRows choose_dropped_rows(const LineOperator<double>&);
template DroppedRows choose_dropped_rows(const LineOperator<ComplexEntry>&);

}  // namespace fdw::detail
