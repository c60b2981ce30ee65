#include "cli/formats/read.hpp"

#include <algorithm>
#include <fdweights/support/error.hpp>
#include <functional>
#include <numeric>
#include <utility>

#include "cli/formats/columns.hpp"
#include "cli/formats/heading.hpp"
#include "cli/formats/times.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

/// Says where value k of a list came from, as in "line 3".
using Locator = std::function<std::string(std::size_t)>;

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
  if (sheet.rows() > 1)
    ask_for_columns(document.place_of(sheet.cells[0]), columns.size(), one_column);
  return cells;
}

template <Readable T>
struct List {
  std::vector<T> values;
  Locator locate;  ///< refers to the Contents
};

template <Readable T>
List<T> list_of_array(const std::string& name, MatrixView<const double> view,
                      const Wanted& wanted) {
  if (wanted.columns.empty() && view.rows == 1) view = view.transposed();
  const std::size_t j = array_columns(name, view.columns, wanted, one_column)[0];
  require_count<T>(name, view.rows);
  std::vector<T> values(view.rows);
  for (std::size_t i = 0; i < view.rows; ++i) values[i] = view(i, j);
  return {std::move(values), [](std::size_t k) { return "entry " + std::to_string(k + 1); }};
}

/// Numbers that may be positions, whose differences matter.
template <Readable T>
std::vector<T> nodes_of(const Document& document, const Sheet& sheet, const Pieces& cells) {
  std::vector<T> values = values_of<T>(document, sheet, cells);
  if constexpr (std::same_as<T, double>) {
    require_integers_kept(cells, values,
                          [&](std::size_t k) { return document.place_of(cells[k]); });
  }
  if (cells[0].size() != 6 && are_compact_dates(cells)) {
    document.remark(cells[0], excerpt(cells[0]), " is taken for a number, but could be a date; ",
                    "only differentiate reads dates, so count days or seconds here");
  }
  return values;
}

/// The one row, the wanted column, or else the one column that holds numbers.
Pieces list_cells(const Document& document, Sheet& sheet, const Wanted& wanted) {
  if (wanted.expect == Expect::list && sheet.rows() == 1 && filled_columns(sheet).size() > 1) {
    return row_cells(document, sheet);
  }
  const Positions chosen = chosen_columns(document, sheet, wanted, one_column);
  check_short_rows(document, sheet, chosen);
  return column_cells(sheet, chosen[0]);
}

template <Readable T>
List<T> list_of(Contents& contents, const Wanted& wanted) {
  if (contents.array) {
    const Matrix<double> matrix = as_dense(*std::move(contents.array), contents.name);
    return list_of_array<T>(contents.name, matrix.view(), wanted);
  }
  const Document& document = contents.document();
  Pieces cells = list_cells(document, contents.sheet, wanted);
  require_count<T>(contents.name, cells.size());
  std::vector<T> values = nodes_of<T>(document, contents.sheet, cells);
  return {std::move(values), [&document, cells = std::move(cells)](std::size_t k) {
            return place_in_list(document, cells[0], cells.back(), cells[k], k);
          }};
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
    wanted = {!column_number(*column).empty() && column_number(*column) != "1"
                  ? Expect::columns
                  : Expect::some_column,
              {*column}};
  }
  Contents contents(std::move(source), wanted);
  List<T> list = list_of<T>(contents, wanted);
  if (repeats == Repeats::refused) require_distinct(contents.name, list.values, list.locate);
  return std::move(list.values);
}

template std::vector<double> read_list(Source, const std::optional<std::string>&, Repeats);
template std::vector<Rational> read_list(Source, const std::optional<std::string>&, Repeats);

template <Readable T>
Matrix<T> read_points(Source source, const std::vector<std::string>& columns) {
  const Wanted wanted{Expect::columns, columns};
  Contents contents(std::move(source), wanted);
  Matrix<T> points;
  if (contents.array) {
    const Matrix<double> matrix = as_dense(*std::move(contents.array), contents.name);
    const Positions chosen = array_columns(contents.name, matrix.columns(), wanted, coordinates);
    require_count<T>(contents.name, matrix.rows() * chosen.size());
    points = Matrix<T>(matrix.rows(), chosen.size());
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      std::copy_n(&matrix(0, chosen[k]), matrix.rows(), &points(0, k));
    }
    return points;
  }
  const Document& document = contents.document();
  Sheet& sheet = contents.sheet;
  const Positions chosen = chosen_columns(document, sheet, wanted, coordinates);
  check_short_rows(document, sheet, chosen);
  require_count<T>(contents.name, sheet.rows() * chosen.size());
  points = Matrix<T>(sheet.rows(), chosen.size());
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    std::ranges::move(nodes_of<T>(document, sheet, column_cells(sheet, chosen[k])), &points(0, k));
  }
  return points;
}

template Matrix<double> read_points(Source, const std::vector<std::string>&);
template Matrix<Rational> read_points(Source, const std::vector<std::string>&);

Matrix<double> read_matrix(Source source) {
  const std::string name = source.name;
  return as_dense(matrix_of(std::move(source)), name);
}

SparseMatrix read_sparse_matrix(Source source) { return as_sparse(matrix_of(std::move(source))); }

}  // namespace fdw::io
