#include "operators/boundary/line_conditions.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/boundary/axis_derivatives.hpp"

namespace fdw::detail {
namespace {

using LineRow = LineEquations::Row;

/// On rows scaled to a largest entry of one, a smaller pivot may be nothing but rounding.
constexpr double least_line_pivot = 64 * entry_roundoff;

std::size_t largest_in_line_row(const LineRow& row) {
  const auto size = [](const ComplexEntry& value) { return std::abs(value); };
  return static_cast<std::size_t>(std::ranges::max_element(row, {}, size) - row.begin());
}

void divide_line_row(LineRow& row, ComplexEntry divisor) {
  for (ComplexEntry& value : row) value /= divisor;
}

/// Clears one entry of `row` with a multiple of `pivot_row`, which is 1 there.
void clear_line_entry(LineRow& row, const LineRow& pivot_row, std::size_t place) {
  const ComplexEntry times = row[place];
  for (std::size_t k = 0; k < row.size(); ++k) row[k] -= times * pivot_row[k];
}

}  // namespace

bool lays_out(const Extents& given, const Extents& wanted) {
  const auto splits = [&](std::size_t count) {
    return count == 1 || count == wanted.rows || count == wanted.rows * wanted.columns ||
           count == wanted.size();
  };
  return given.size() == wanted.size() && splits(given.rows) && splits(given.rows * given.columns);
}

std::string AxisLayout::place(End end) const {
  return std::string("the ") + (end == End::first ? "first" : "last") + " node of axis " +
         std::to_string(label);
}

void AxisLayout::require_fit(const BoundaryValues& numbers, End end, std::string_view noun) const {
  const std::size_t count = numbers.values().size();
  if (count != 1 && count != lines() && count != grid_nodes) {
    fail(ErrorCode::shape_mismatch, "the condition at ", place(end), " has ", count,
         " values for a ", noun, "; give one, or one for each node of the face (", lines(),
         ") or of the grid (", grid_nodes, ")");
  }
  Extents face = grid;
  face[number] = 1;
  if (const auto& given = numbers.extents();
      count > 1 && given && !lays_out(*given, face) && !lays_out(*given, grid)) {
    fail(ErrorCode::shape_mismatch, "the condition at ", place(end), " has an array of ",
         shape_text(*given), " for a ", noun, "; give it the shape of the face, ",
         shape_text({grid[number == 0 ? 1 : 0], grid[number == 2 ? 1 : 2]}), ", or of the grid, ",
         shape_text(grid));
  }
  for (std::size_t k = 0; k < (count == 1 ? 1 : lines()); ++k) {
    const ComplexEntry value = on_face(numbers, end, k);
    if (is_finite(value)) continue;
    fail(ErrorCode::not_finite, "the condition at ", place(end), " has a ", noun, " of ",
         std::isfinite(value.real()) ? value.imag() : value.real(),
         count == 1 ? "" : " at index " + std::to_string(k) + " of the face", "; make it finite");
  }
}

ComplexEntry AxisLayout::on_face(const BoundaryValues& numbers, End end,
                                 std::size_t on_line) const {
  const std::size_t count = numbers.values().size();
  std::size_t k = count == 1 ? 0 : on_line;
  if (count == grid_nodes) k = node(on_line, end == End::first ? 0 : size - 1);
  return {numbers.values()[k],
          numbers.imaginary_parts().empty() ? 0 : numbers.imaginary_parts()[k]};
}

LineConditions::LineConditions(const AxisConditions& conditions, const AxisLayout& layout)
    : layout_(layout),
      axis_(conditions.axis ? conditions.axis->derivatives_ : nullptr),
      at_first_(conditions.first.equations.size()),
      at_last_(conditions.last.equations.size()),
      narrowest_derivative_(layout.size) {
  if (layout.size <= count()) {
    fail(ErrorCode::too_few_nodes, "the ", count(), " conditions (", census(), ") need at least ",
         count() + 1, " nodes, but there are ", layout.size, "; add nodes");
  }
  std::vector<Term> terms;
  for (std::size_t k = 0; k < count(); ++k) {
    add_terms(terms, conditions, k);
    support_.push_back(taken(k));
  }
  bool varies = false;
  for (const Term& term : terms) {
    support_.insert(support_.end(), term.weights.columns.begin(), term.weights.columns.end());
    varies = varies || term.coefficient.values().size() > 1;
  }
  std::ranges::sort(support_);
  support_.erase(std::unique(support_.begin(), support_.end()), support_.end());
  lines_.resize(varies ? layout.lines() : 1);
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    lines_[line] = combine(terms, line);
    require_independent(lines_[line].rows, line);
  }
  find_weak_end(terms, conditions.first, End::first);
  find_weak_end(terms, conditions.last, End::last);
}

void LineConditions::find_weak_end(std::span<const Term> terms, const Condition& condition,
                                   End end) {
  if (!axis_ || axis_->norm().empty() || count(end) != 1) return;
  const std::size_t equation = end == End::first ? 0 : at_first_;
  const std::optional<double> position = condition.equations[0].position;
  if (position && *position != nodes()[taken(equation)]) return;
  const Term* slope = nullptr;
  for (const Term& term : terms) {
    if (term.equation != equation || term.order == 0) continue;
    if (term.order > 1) return;
    slope = &term;
  }
  if (slope == nullptr) return;
  weak_ends_.emplace_back(end, slope->weights, axis_->norm(), axis_->end_accuracy(),
                          layout_.size - count());
}

LineConditions LineConditions::alone() const {
  LineConditions result = *this;
  result.layout_ = {0, layout_.size, 1, layout_.size, {layout_.size}, layout_.label};
  result.lines_ = {lines_[0]};
  // An equation may be scaled at will, so the sum serves as the mean.
  LineEquations& total = result.lines_[0];
  for (const LineEquations& line : std::span(lines_).subspan(1)) {
    for (std::size_t k = 0; k < count(); ++k) {
      total.sums[k] += line.sums[k];
      for (std::size_t j = 0; j < support_.size(); ++j) total.rows[k][j] += line.rows[k][j];
    }
  }
  return result;
}

std::string LineConditions::description() const {
  const auto counted = [](std::size_t count) {
    return (count == 0 ? "no" : std::to_string(count)) +
           (count == 1 ? " condition" : " conditions");
  };
  return "axis " + std::to_string(layout_.label) + " has " + counted(at_first_) +
         " at its first node and " + counted(at_last_) + " at its last";
}

std::span<const double> LineConditions::nodes() const {
  return axis_ ? axis_->nodes() : std::span<const double>();
}

std::string LineConditions::census() const {
  return std::to_string(at_first_) + " at " + layout_.place(End::first) + " and " +
         std::to_string(at_last_) + " at the last node";
}

std::size_t LineConditions::taken(std::size_t equation) const {
  return equation < at_first_ ? equation : layout_.size - 1 - (equation - at_first_);
}

std::optional<std::size_t> LineConditions::equation_at(std::size_t index) const {
  if (index < at_first_) return index;
  const std::size_t depth = layout_.size - 1 - index;
  return depth < at_last_ ? std::optional(at_first_ + depth) : std::nullopt;
}

void LineConditions::add_terms(std::vector<Term>& terms, const AxisConditions& given,
                               std::size_t equation) {
  const End end = end_of(equation);
  const Condition::Equation& stated = end == End::first
                                          ? given.first.equations[equation]
                                          : given.last.equations[equation - at_first_];
  if (stated.position && !std::isfinite(*stated.position)) {
    fail(ErrorCode::not_finite, "the condition at ", layout_.place(end), " has a position of ",
         *stated.position, "; make it finite");
  }
  const auto add = [&](int order, const BoundaryValues& coefficient) {
    layout_.require_fit(coefficient, end, "coefficient");
    const auto zero = [](double value) { return value == 0; };
    if (std::ranges::all_of(coefficient.values(), zero) &&
        std::ranges::all_of(coefficient.imaginary_parts(), zero)) {
      return;
    }
    Csr<> row = derivative(given, end, order, stated.position);
    if (order > 0) narrowest_derivative_ = std::min(narrowest_derivative_, row.values.size());
    // A caller's own matrix may be weighted, and then does not take constants to zero.
    const RowTotals<double> totals(row.values);
    const double slope_of_one =
        (axis_ && axis_->knows_order()) || totals.cancels() ? 0 : totals.sum;
    terms.push_back({equation, order, coefficient, std::move(row), order == 0 ? 1 : slope_of_one});
  };
  add(0, stated.a);
  add(1, stated.b);
  for (std::size_t k = 0; k < stated.coefficients.size(); ++k) {
    add(static_cast<int>(k), stated.coefficients[k]);
  }
}

Csr<> LineConditions::derivative(const AxisConditions& given, End end, int order,
                                 std::optional<double> position) const try {
  if (axis_) {
    if (axis_->periodic()) {
      fail(ErrorCode::invalid_argument, "a periodic axis has no ends; leave out its conditions");
    }
    return axis_->row(order, end, position);
  }
  if (position || order > 1) {
    fail(ErrorCode::invalid_argument, position ? "a wall off the nodes" : "a higher derivative",
         " needs the nodes; give an Axis");
  }
  if (order == 0) return {{0, 1}, {end == End::first ? 0 : layout_.size - 1}, {1}};
  if (given.slopes.rows() == 0) {
    fail(ErrorCode::invalid_argument,
         "it involves du/dx; give an Axis, or the first derivative, in place of the size");
  }
  Csr<> slope;
  copy_sparse_row(slope, given.slopes, end == End::first ? 0 : 1);
  require_finite<double>(slope.values, "first-derivative weight");
  return slope;
} catch (const Error& error) {
  fail(error.code(), "in the condition at ", layout_.place(end), ", ", error.what());
}

std::size_t LineConditions::place_in_support(std::size_t index) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(support_, index) - support_.begin());
}

LineEquations LineConditions::combine(std::span<const Term> terms, std::size_t line) const {
  LineEquations result{std::vector(count(), LineRow(support_.size())), LineRow(count())};
  for (const Term& term : terms) {
    const End end = end_of(term.equation);
    const ComplexEntry times = layout_.on_face(term.coefficient, end, line);
    for (std::size_t k = 0; k < term.weights.values.size(); ++k) {
      ComplexEntry& entry = result.rows[term.equation][place_in_support(term.weights.columns[k])];
      entry += times * term.weights.values[k];
      if (is_finite(entry)) continue;
      fail(ErrorCode::out_of_range, "the weights of the condition at ", layout_.place(end),
           " overflow; scale its coefficients down");
    }
    result.sums[term.equation] += times * term.sum;
  }
  return result;
}

void LineConditions::require_independent(const std::vector<LineRow>& rows, std::size_t line) const {
  const auto where = [&](std::size_t k) {
    return layout_.place(end_of(k)) +
           (lines_.size() > 1 ? ", at index " + std::to_string(line) + " of the face," : "");
  };
  std::vector<LineRow> reduced = rows;
  std::vector<std::size_t> pivots;
  for (LineRow& row : reduced) {
    const std::size_t k = pivots.size();
    const double size = std::abs(row[largest_in_line_row(row)]);
    if (size == 0) {
      fail(ErrorCode::singular, "the condition at ", where(k),
           " says nothing about u; give a coefficient that is not zero");
    }
    divide_line_row(row, size);
    for (std::size_t i = 0; i < k; ++i) clear_line_entry(row, reduced[i], pivots[i]);
    pivots.push_back(largest_in_line_row(row));
    if (std::abs(row[pivots[k]]) <= least_line_pivot) {
      fail(ErrorCode::singular, "a condition at ", where(k),
           " repeats or contradicts the others, as far as doubles can tell on these nodes; ",
           "replace it with one that says something new");
    }
    divide_line_row(row, row[pivots[k]]);
  }
}

}  // namespace fdw::detail
