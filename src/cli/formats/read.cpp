#include "cli/formats/read.hpp"

#include <algorithm>
#include <fdweights/support/error.hpp>
#include <functional>
#include <iterator>
#include <numeric>
#include <utility>

#include "cli/formats/arrays.hpp"
#include "cli/formats/sheet.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

using Pieces = std::vector<std::string_view>;
using ColumnChoice = std::optional<std::string>;
/// Says where value k of a list came from, as in "line 3".
using Locator = std::function<std::string(std::size_t)>;

bool is_column_number(std::string_view column) { return std::ranges::all_of(column, is_digit); }

std::size_t numbered_column(const std::string& name, std::string_view column, std::size_t count) {
  return static_cast<std::size_t>(
      parse_integer(column, name + ": the column", 1, static_cast<long>(count)) - 1);
}

[[noreturn]] void ask_for_column(const std::string& place, std::size_t columns,
                                 std::string_view heading = {}) {
  detail::fail(ErrorCode::bad_file, place, ": there are ", columns, " columns",
               heading.empty() ? "" : " under " + excerpt(heading),
               "; choose one with --column, by name or by number");
}

Sheet sheet_of(const Document& document, Expect expect) {
  const Pieces lines = document.lines();
  if (lines.empty()) detail::fail(ErrorCode::bad_file, document.name(), " holds no numbers");
  std::optional<Sheet> array = bracketed_sheet(document, lines, expect);
  return array ? *std::move(array) : delimited_sheet(document, lines, expect);
}

/// The columns that are not empty throughout.
std::vector<std::size_t> filled_columns(const Sheet& sheet) {
  std::vector<std::size_t> found;
  for (std::size_t j = 0; j < sheet.columns; ++j) {
    std::size_t k = j;
    while (k < sheet.cells.size() && sheet.cells[k].empty()) k += sheet.columns;
    if (k < sheet.cells.size()) found.push_back(j);
  }
  return found;
}

Pieces column_cells(const Document& document, const Sheet& sheet, std::size_t j) {
  // Above "1 0.25", the line "start 0" may be a title or a row, and so may "start n/a".
  const Pieces above = cells_of(sheet.heading, sheet.separator);
  if (j > 0 && above.size() == sheet.columns && !above[0].empty()) {
    const Pieces pieces = words(above[j]);
    const bool is_value =
        above[j].empty() ? sheet.second_header
                         : !is_name(above[j]) ||
                               (sheet.second_header && std::ranges::any_of(pieces, is_numeric));
    if (is_value) refuse_heading(document, sheet.heading);
  }
  Pieces cells(sheet.rows());
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = sheet.row(i)[j];
  return cells;
}

Pieces list_cells(const Document& document, const Sheet& sheet, const ColumnChoice& column) {
  if (column) {
    return column_cells(document, sheet,
                        is_column_number(*column)
                            ? numbered_column(document.name(), *column, sheet.columns)
                            : column_named(document, sheet, *column));
  }
  const std::vector<std::size_t> filled = filled_columns(sheet);
  if (filled.size() <= 1) return column_cells(document, sheet, filled.empty() ? 0 : filled[0]);
  if (sheet.rows() > 1) {
    // One column of numbers beside labels or remarks needs no choosing. "%" would change them.
    const auto is_remark = [](auto cell) { return cell.empty() || (is_name(cell) && cell != "%"); };
    std::vector<std::size_t> numeric;
    std::ranges::copy_if(filled, std::back_inserter(numeric), [&](std::size_t j) {
      std::size_t i = 0;
      while (i < sheet.rows() && is_remark(sheet.row(i)[j])) ++i;
      return i < sheet.rows();
    });
    if (numeric.size() == 1) return column_cells(document, sheet, numeric[0]);
    ask_for_column(document.place_of(sheet.cells[0]), filled.size(), sheet.heading);
  }
  // One row, which may start with a label such as "x" or "x =".
  auto row = sheet.row(0).first(filled.back() + 1).subspan(filled[0]);
  if (is_name(row[0])) row = row.subspan(row.size() > 2 && row[1] == "=" ? 2 : 1);
  return {row.begin(), row.end()};
}

/// Refuses numbers whose commas or points may be grouping thousands.
void require_plain_marks(const Document& document, const Sheet& sheet, const Pieces& cells) {
  const auto first_with = [](const Pieces& among, char mark) {
    return std::ranges::find_if(among, [&](std::string_view cell) {
      return cell.find(mark) != std::string_view::npos && is_numeric(cell);
    });
  };
  const auto all_grouped = [&](char mark) {
    return std::ranges::all_of(cells, [&](std::string_view cell) {
      return cell.find(mark) == std::string_view::npos || could_be_grouped(cell, mark);
    });
  };
  const auto comma = first_with(cells, ',');
  const auto point = first_with(cells, '.');
  if (comma != cells.end() && point != cells.end()) {
    document.refuse(*std::max(comma, point), excerpt(*comma), " has a decimal comma, and ",
                    excerpt(*point), " a decimal point; use one mark, and none for thousands");
  }
  // Semicolons are what spreadsheets write where the comma is the decimal mark.
  const bool comma_in_doubt = comma != cells.end() && sheet.separator != ';' && all_grouped(',');
  const bool point_in_doubt =
      point != cells.end() && all_grouped('.') && first_with(sheet.cells, ',') != sheet.cells.end();
  if (comma_in_doubt || point_in_doubt) {
    const std::string_view cell = comma_in_doubt ? *comma : *point;
    document.refuse(cell, "the mark in ", excerpt(cell),
                    " could be decimal or group thousands; "
                    "save the file with decimal points and no grouping");
  }
}

template <Readable T>
void require_count(const std::string& name, std::size_t count) {
  if (count > max_values<T>) {
    detail::fail(ErrorCode::limit_exceeded, name, " has ", count, " numbers, past the limit of ",
                 max_values<T>);
  }
}

template <Readable T>
std::vector<T> values_of(const Document& document, const Sheet& sheet, const Pieces& cells) {
  std::vector<T> values(cells.size());
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const Scan result = scan_cell(cells[k], values[k]);
    if (result != Scan::number) refuse_number(result, cells[k], document.place_of(cells[k]));
  }
  require_plain_marks(document, sheet, cells);
  return values;
}

template <Readable T>
void require_distinct(const std::string& name, const std::vector<T>& values,
                      const Locator& locate) {
  if (std::ranges::adjacent_find(values, [](auto& a, auto& b) { return a >= b; }) == values.end()) {
    return;
  }
  std::vector<std::size_t> rank(values.size());
  std::iota(rank.begin(), rank.end(), std::size_t{0});
  std::ranges::stable_sort(rank, [&](auto a, auto b) { return values[a] < values[b]; });
  const auto pair =
      std::ranges::adjacent_find(rank, [&](auto a, auto b) { return values[a] == values[b]; });
  if (pair == rank.end()) return;
  detail::fail(ErrorCode::duplicate_nodes, name, ", ", locate(pair[1]), ": the node ",
               to_double(Rational(values[*pair])), " is also at ", locate(pair[0]),
               "; give distinct positions, not spacings");
}

template <Readable T>
std::vector<T> list_of(const std::string& name, const Matrix<double>& matrix,
                       const ColumnChoice& column, Repeats repeats) {
  if (column && !is_column_number(*column)) {
    detail::fail(ErrorCode::bad_file, name, " has no names for its columns, so there is no ",
                 excerpt(*column), "; choose the column by number");
  }
  MatrixView<const double> view = matrix.view();
  if (!column && view.rows == 1) view = view.transposed();
  if (!column && view.columns > 1) ask_for_column(name, view.columns);
  const std::size_t j = column ? numbered_column(name, *column, view.columns) : 0;
  require_count<T>(name, view.rows);
  std::vector<T> values(view.rows);
  for (std::size_t i = 0; i < view.rows; ++i) values[i] = view(i, j);
  if (repeats == Repeats::refused) {
    require_distinct(name, values, [](std::size_t k) { return "entry " + std::to_string(k + 1); });
  }
  return values;
}

Expect expectation(const ColumnChoice& column) {
  if (!column) return Expect::list;
  return is_column_number(*column) && *column != "1" ? Expect::columns : Expect::some_column;
}

}  // namespace

template <Readable T>
std::vector<T> read_list(Source source, const ColumnChoice& column, Repeats repeats, Warn warn) {
  const std::string name = source.name;
  if (source.bytes.starts_with(npy_magic))
    return list_of<T>(name, read_npy(source), column, repeats);
  const Document document(std::move(source));
  if (is_matrix_market(document)) {
    return list_of<T>(name, read_matrix_market(document), column, repeats);
  }
  const Sheet sheet = sheet_of(document, expectation(column));
  const Pieces cells = list_cells(document, sheet, column);
  require_count<T>(name, cells.size());
  std::vector<T> values = values_of<T>(document, sheet, cells);
  if (repeats == Repeats::refused) {
    require_distinct(name, values, [&](std::size_t k) {
      const std::string line = "line " + std::to_string(document.line_of(cells[k]));
      return sheet.rows() > 1 ? line : line + ", entry " + std::to_string(k + 1);
    });
  }
  const bool named = column && !is_column_number(*column);
  if ((sheet.second_header || (sheet.heading_holds_number && !named)) && warn != nullptr) {
    warn(document.place_of(sheet.heading) + ": " + excerpt(sheet.heading) +
         " is taken for part of the header; start the line with # to silence this");
  }
  return values;
}

template std::vector<double> read_list(Source, const ColumnChoice&, Repeats, Warn);
template std::vector<Rational> read_list(Source, const ColumnChoice&, Repeats, Warn);

Matrix<double> read_matrix(Source source) {
  if (source.bytes.starts_with(npy_magic)) return read_npy(source);
  const Document document(std::move(source));
  if (is_matrix_market(document)) return read_matrix_market(document);
  const Sheet sheet = sheet_of(document, Expect::columns);
  const std::vector<std::size_t> filled = filled_columns(sheet);
  const std::size_t first = filled.empty() ? 0 : filled.front();
  const std::size_t width = filled.empty() ? 1 : filled.back() + 1 - first;
  Pieces cells;
  for (std::size_t j = 0; j < width; ++j) {
    for (std::size_t i = 0; i < sheet.rows(); ++i) cells.push_back(sheet.row(i)[first + j]);
  }
  Matrix<double> matrix(sheet.rows(), width);
  std::ranges::copy(values_of<double>(document, sheet, cells), matrix.view().data);
  return matrix;
}

}  // namespace fdw::io
