#include "cli/formats/read.hpp"

#include <algorithm>
#include <fdweights/support/error.hpp>
#include <functional>
#include <numeric>
#include <utility>

#include "cli/formats/arrays.hpp"
#include "cli/formats/header.hpp"
#include "cli/formats/heading.hpp"
#include "cli/formats/sheet.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

using Positions = std::vector<std::size_t>;
/// Says where value k of a list came from, as in "line 3".
using Locator = std::function<std::string(std::size_t)>;

/// A file as an array that states its own shape, or else as a sheet of cells.
class Contents {
 public:
  Contents(Source source, const Wanted& wanted) : name(source.name) {
    const bool has_layout = source.layout.skip > 0 || source.layout.separator;
    const Warn warn = source.warn;
    if (source.bytes.starts_with(npy_magic)) {
      array = read_npy(source);
    } else if (const Document& text = document_.emplace(std::move(source));
               is_matrix_market(text.body())) {
      array = read_matrix_market(text);
      if (text.body().size() < text.text().size()) return;
    } else {
      Pieces lines = text.lines();
      std::optional<Sheet> found = lines.empty() ? std::nullopt : json_sheet(text, lines, wanted);
      if (!found && !lines.empty()) found = bracketed_sheet(text, lines, wanted);
      sheet = found ? *std::move(found) : delimited_sheet(text, std::move(lines), wanted);
    }
    if (array && has_layout && warn != nullptr) {
      warn(name + " states its own shape, so --skip and --separator do not apply to it");
    }
  }

  /// Only for a sheet.
  [[nodiscard]] const Document& document() const { return document_.value(); }

  std::string name;
  std::optional<StatedMatrix> array;
  Sheet sheet;

 private:
  std::optional<Document> document_;
};

std::size_t numbered_column(const std::string& name, std::string_view column, std::size_t count) {
  if (!is_whole(column)) {
    detail::fail(ErrorCode::bad_file, name, " has no names for its columns, so there is no ",
                 excerpt(column), "; choose the column by number, from 1 to ", count);
  }
  return static_cast<std::size_t>(
      parse_integer(column, name + ": the column", 1, static_cast<long>(count)) - 1);
}

[[noreturn]] void ask_for_columns(const std::string& place, std::size_t found, std::size_t count,
                                  const std::string& names = {}) {
  if (found < count) {
    detail::fail(ErrorCode::bad_file, place, ": there is one column of numbers; add one for x, or ",
                 "say with --separator what parts the columns");
  }
  detail::fail(ErrorCode::bad_file, place, ": there are ", found, " columns",
               names.empty() ? "" : " (" + names + ")", "; choose ",
               count == 1 ? "one with --column" : "two with --x and --y", ", by ",
               names.empty() ? "" : "name or by ", "number from 1");
}

template <class Test>
bool any_in_column(const Sheet& sheet, std::size_t j, Test test) {
  for (std::size_t i = 0; i < sheet.rows(); ++i) {
    if (test(sheet.row(i)[j])) return true;
  }
  return false;
}

/// The columns that are not empty throughout.
Positions filled_columns(const Sheet& sheet) {
  Positions found;
  for (std::size_t j = 0; j < sheet.columns; ++j) {
    if (any_in_column(sheet, j, [](auto cell) { return !cell.empty(); })) found.push_back(j);
  }
  return found;
}

bool holds_labels(const Sheet& sheet, std::size_t j) {
  return (j == 0 && sheet.row_names == RowNames::certain) ||
         !any_in_column(sheet, j, [](auto cell) { return !cell.empty() && !is_label(cell); });
}

/// The `count` columns of numbers, if all the others hold labels.
Positions columns_of_numbers(const Document& document, const Sheet& sheet, std::size_t count) {
  const Positions filled = filled_columns(sheet);
  if (filled.size() <= 1 && count == 1) return {filled.empty() ? 0 : filled[0]};
  Positions found = filled;
  std::erase_if(found, [&](std::size_t j) { return holds_labels(sheet, j); });
  if (found.size() == count + 1 && found[0] == 0 && any_in_column(sheet, 0, is_label)) {
    document.remark(sheet.cells[0], "the first column is taken for labels; give ",
                    count == 1 ? "--column" : "--x and --y", " to choose for yourself");
    found.erase(found.begin());
  }
  if (found.size() == count) return found;
  ask_for_columns(document.place_of(sheet.cells[0]),
                  found.size() < count && !found.empty() ? found.size() : filled.size(), count,
                  listed(column_names(document, sheet)));
}

void remark_on_row_names(const Document& document, const Sheet& sheet) {
  if (is_name(sheet.cells[0])) return;
  document.remark(sheet.cells[0], "the header is one name short, so the first column is taken for ",
                  "row names; add a name for that column, or remove the header");
}

Positions chosen_columns(const Document& document, Sheet& sheet, const Wanted& wanted,
                         std::size_t count) {
  Positions columns;
  for (const std::string& column : wanted.columns) {
    columns.push_back(is_whole(column) ? numbered_column(document.name(), column, sheet.columns)
                                       : column_named(document, sheet, column));
  }
  if (columns.size() == 2 && columns[0] == columns[1]) {
    detail::fail(ErrorCode::invalid_argument, document.name(),
                 ": --x and --y are the same column; choose another for one of them");
  }
  if (!wanted.names().empty() && sheet.row_names == RowNames::likely &&
      column_names(document, sheet)[0].empty()) {
    remark_on_row_names(document, sheet);
  }
  if (columns.empty()) columns = columns_of_numbers(document, sheet, count);
  settle_top(document, sheet, columns);
  return columns;
}

Pieces column_cells(const Sheet& sheet, std::size_t j) {
  Pieces cells(sheet.rows());
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = sheet.row(i)[j];
  return cells;
}

/// The one row, which may start with a label such as "x" or "x =".
Pieces row_cells(const Document& document, Sheet& sheet) {
  Positions columns = filled_columns(sheet);
  Lines row = sheet.row(0).first(columns.back() + 1).subspan(columns[0]);
  if (is_label(row[0]) || sheet.row_names == RowNames::certain) {
    if (is_formula(row[0])) {
      document.remark(row[0], excerpt(row[0]), " is taken for a label, but could be a value; ",
                      "write it as a number, or remove it");
    }
    row = row.subspan(row.size() > 2 && row[1] == "=" ? 2 : 1);
  }
  Pieces cells(row.begin(), row.end());
  settle_top(document, sheet, columns);
  if (sheet.rows() > 1) ask_for_columns(document.place_of(sheet.cells[0]), columns.size(), 1);
  return cells;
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
    document.refuse(
        cell, "the mark in ", excerpt(cell),
        " could be decimal or group thousands; "
        "save the file with decimal points and no grouping",
        comma_in_doubt && sheet.columns == 1 ? ", or give --separator ';' for decimal commas" : "");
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
    if (result == Scan::not_a_number) {
      if (k == 0 && cells.size() > 1 && sheet.columns > 1 && sheet.rows() > 1 &&
          !has_number(cells) && !is_overflow(cells[0])) {
        document.refuse(cells[0], "the column that starts with ", excerpt(cells[0]),
                        " holds no numbers; choose another, or write it as plain numbers, without "
                        "units or dates");
      }
      const bool near_top = k == 0 || (k < cells.size() / 2 && is_name(cells[k]));
      refuse_cell(document, cells[k], near_top && sheet.delimited && sheet.rows() > 1);
    }
    if (result != Scan::number) refuse_number(result, cells[k], document.place_of(cells[k]));
  }
  require_plain_marks(document, sheet, cells);
  return values;
}

template <Readable T>
struct Columns {
  std::vector<std::vector<T>> values = {};
  std::vector<std::string> names = {};
  Locator locate = {};  ///< refers to the Contents
};

template <Readable T>
Columns<T> columns_of_array(const std::string& name, MatrixView<const double> view,
                            const Wanted& wanted, std::size_t count) {
  if (wanted.columns.empty() && view.rows == 1 && count == 1) view = view.transposed();
  if (wanted.columns.empty() && view.columns != count) ask_for_columns(name, view.columns, count);
  require_count<T>(name, view.rows);
  Columns<T> columns{.names = std::vector<std::string>(count),
                     .locate = [](std::size_t k) { return "entry " + std::to_string(k + 1); }};
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t j =
        wanted.columns.empty() ? k : numbered_column(name, wanted.columns[k], view.columns);
    std::vector<T>& values = columns.values.emplace_back(view.rows);
    for (std::size_t i = 0; i < view.rows; ++i) values[i] = view(i, j);
  }
  return columns;
}

/// The wanted columns, or if none is named, the `count` that hold numbers.
template <Readable T>
Columns<T> columns_of(Contents& contents, const Wanted& wanted, std::size_t count) {
  if (contents.array) {
    const Matrix<double> matrix = as_dense(*std::move(contents.array), contents.name);
    return columns_of_array<T>(contents.name, matrix.view(), wanted, count);
  }
  const Document& document = contents.document();
  Sheet& sheet = contents.sheet;
  Columns<T> columns;
  const auto add = [&](Pieces cells) {
    require_count<T>(contents.name, cells.size());
    columns.values.push_back(values_of<T>(document, sheet, cells));
    if (columns.locate) return;
    columns.locate = [&document, cells = std::move(cells)](std::size_t k) {
      const std::string line = "line " + std::to_string(document.line_of(cells[k]));
      const bool one_line = document.line_of(cells[0]) == document.line_of(cells.back());
      return one_line ? line + ", entry " + std::to_string(k + 1) : line;
    };
  };
  if (wanted.expect == Expect::list && sheet.rows() == 1 && filled_columns(sheet).size() > 1) {
    add(row_cells(document, sheet));
    return columns;
  }
  const Positions chosen = chosen_columns(document, sheet, wanted, count);
  const std::vector<std::string> names = column_names(document, sheet);
  for (const std::size_t j : chosen) {
    add(column_cells(sheet, j));
    columns.names.push_back(j < names.size() ? names[j] : "");
  }
  return columns;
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

void require_monotone(const std::string& name, std::span<const double> x, const Locator& locate) {
  for (std::size_t k = 1; k < x.size(); ++k) {
    if (x[k] == x[k - 1]) {
      detail::fail(ErrorCode::duplicate_nodes, name, ", ", locate(k), ": x is ", x[k], ", as at ",
                   locate(k - 1), "; remove one of the two rows, or average them");
    }
    if ((x[k] > x[k - 1]) != (x[1] > x[0])) {
      detail::fail(ErrorCode::bad_file, name, ", ", locate(k), ": x turns back, from ", x[k - 1],
                   " to ", x[k], "; sort the rows by x, or check that --x names the right column");
    }
  }
}

StatedMatrix matrix_of(Source source) {
  Contents contents(std::move(source), {Expect::columns});
  if (contents.array) return *std::move(contents.array);
  const Document& document = contents.document();
  Sheet& sheet = contents.sheet;
  Positions columns = filled_columns(sheet);
  if (columns.size() > 1 && holds_labels(sheet, columns.back())) columns.pop_back();
  const bool guessed = sheet.row_names == RowNames::likely && sheet.rows() + 1 == sheet.columns;
  if (guessed) remark_on_row_names(document, sheet);
  if (columns.size() > 1 && (guessed || holds_labels(sheet, columns[0])))
    columns.erase(columns.begin());
  // An empty column between others is a column of missing values.
  const std::size_t first = columns.empty() ? 0 : columns.front();
  columns.resize(columns.empty() ? 1 : columns.back() + 1 - first);
  std::iota(columns.begin(), columns.end(), first);
  settle_top(document, sheet, columns);

  Pieces cells;
  for (const std::size_t j : columns) {
    for (std::size_t i = 0; i < sheet.rows(); ++i) cells.push_back(sheet.row(i)[j]);
  }
  Matrix<double> matrix(sheet.rows(), columns.size());
  std::ranges::copy(values_of<double>(document, sheet, cells), matrix.view().data);
  return matrix;
}

}  // namespace

template <Readable T>
std::vector<T> read_list(Source source, const std::optional<std::string>& column, Repeats repeats) {
  Wanted wanted{Expect::list};
  if (column) {
    wanted = {is_whole(*column) && *column != "1" ? Expect::columns : Expect::some_column,
              {*column}};
  }
  Contents contents(std::move(source), wanted);
  Columns<T> columns = columns_of<T>(contents, wanted, 1);
  if (repeats == Repeats::refused)
    require_distinct(contents.name, columns.values[0], columns.locate);
  return std::move(columns.values[0]);
}

template std::vector<double> read_list(Source, const std::optional<std::string>&, Repeats);
template std::vector<Rational> read_list(Source, const std::optional<std::string>&, Repeats);

Samples read_samples(Source source, const std::vector<std::string>& columns) {
  const Wanted wanted{Expect::columns, columns};
  Contents contents(std::move(source), wanted);
  auto [values, names, locate] = columns_of<double>(contents, wanted, 2);
  require_monotone(contents.name, values[0], locate);
  return {std::move(values[0]), std::move(values[1]), names[0], names[1]};
}

Matrix<double> read_matrix(Source source) {
  const std::string name = source.name;
  return as_dense(matrix_of(std::move(source)), name);
}

SparseMatrix read_sparse_matrix(Source source) { return as_sparse(matrix_of(std::move(source))); }

}  // namespace fdw::io
