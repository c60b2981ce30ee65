#include "operators/solve/dropped_rows.hpp"

#include <algorithm>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/solve/equation_order.hpp"
#include "operators/solve/refined_system.hpp"

namespace fdw::detail {
namespace {

struct DroppedRows {
  std::size_t at_first;  ///< the others go at the last end
  /// How many times worse the system is conditioned if each condition takes its own node's row.
  double gain = 1;
};

template <MatrixEntry T>
double error_after_dropping(const LineOperator<T>& line, const EntryRows<T>& rows,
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

template <MatrixEntry T>
DroppedRows choose_dropped_rows(const LineOperator<T>& line) {
  const LineConditions& axis = line.axis();
  const std::size_t own = axis.count(End::first);
  const auto [back, forward] = line.reach();
  const bool centred = back <= forward + 1 && forward <= back + 1;
  if (axis.count() == 0 || (centred && own == axis.count(End::last))) return {own};

  EntryRows<T> rows;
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

}  // namespace

template <MatrixEntry T>
Displacement choose_displacement(const LineSource<T>& lines, const Constraints& grid) {
  require_matching_order(lines, grid);
  Displacement result;
  for (const LineConditions& axis : grid.axes()) {
    const LineOperator<T> line = lines(axis, 2);
    result.forward += choose_dropped_rows(line).at_first * axis.layout().stride;
    result.back += axis.count(End::first) * axis.layout().stride;
    const std::size_t width = std::min(line.reach().width(), axis.narrowest_derivative());
    result.accuracies.push_back(std::clamp<std::size_t>(width, 2, 7) - 1);
  }
  return result;
}

template <MatrixEntry T>
void require_replaceable(const EntryRows<T>& a, const Constraints& grid) {
  for (const LineConditions& axis : grid.axes()) {
    const LineOperator<T> line(a, grid, axis);
    // One polynomial through every node can spare any rows.
    if (line.reach().width() == line.size()) continue;
    // The wrong rows cost at least a power of the spacing.
    if (choose_dropped_rows(line).gain < 4 + static_cast<double>(line.size()) / 4) continue;
    fail(ErrorCode::singular, "the conditions would replace rows that this equation needs (",
         axis.description(), "); use solve or factor, which drop the right ones, or lean the ",
         "stencils towards the conditions");
  }
}

template Displacement choose_displacement(const LineSource<double>&, const Constraints&);
template Displacement choose_displacement(const LineSource<ComplexEntry>&, const Constraints&);
template void require_replaceable(const EntryRows<double>&, const Constraints&);
template void require_replaceable(const EntryRows<ComplexEntry>&, const Constraints&);

}  // namespace fdw::detail
