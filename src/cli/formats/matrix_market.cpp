#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>

#include "cli/formats/arrays.hpp"
#include "cli/formats/cells.hpp"
#include "cli/formats/sheet.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

struct Banner {
  bool coordinate;
  double mirror;  ///< entry (j, i) over entry (i, j), or 0 if both are listed
};

Banner banner_of(const Document& document) {
  std::string_view rest = document.body();
  const std::string_view line = take_line(rest);
  const std::string lower = folded(line.substr(0, 200));
  const std::vector<std::string_view> word = words(lower);
  if (word.size() != 5 || word[1] != "matrix" || (word[2] != "array" && word[2] != "coordinate") ||
      (word[3] != "real" && word[3] != "double" && word[3] != "integer") ||
      (word[4] != "general" && word[4] != "symmetric" && word[4] != "skew-symmetric")) {
    document.refuse(line,
                    "this kind of Matrix Market file holds no real matrix; save one as "
                    "'matrix array real general' or 'matrix coordinate real general'");
  }
  return {word[2] == "coordinate", word[4] == "general" ? 0.0 : word[4] == "symmetric" ? 1 : -1};
}

std::vector<std::string_view> fields(const Document& document, std::string_view line,
                                     std::size_t count) {
  std::vector<std::string_view> found = cells_of(line, blanks);
  if (found.size() != count) {
    document.refuse(line, excerpt(line), " should hold ", count,
                    count == 1 ? " number" : " numbers");
  }
  return found;
}

std::size_t whole_number(const Document& document, std::string_view field, std::size_t least,
                         std::size_t most) {
  std::size_t value = 0;
  const char* const end = field.data() + field.size();
  const auto [stop, error] = std::from_chars(field.data(), end, value);
  if (error != std::errc() || stop != end || value < least || value > most) {
    document.refuse(field, excerpt(field), " should be a whole number from ", least, " to ", most);
  }
  return value;
}

double entry_value(const Document& document, std::string_view field) {
  double value = 0;
  const Scan result = scan(field, value);
  if (result != Scan::number) refuse_number(result, field, document.place_of(field));
  return value;
}

/// `size` is the line that gives the size, and `lines` those below it.
void require_entries(const Document& document, std::string_view size, Lines lines,
                     std::size_t count) {
  if (lines.size() != count) {
    document.refuse(size, "this promises ", count, " entries, but ", lines.size(), " follow");
  }
}

/// The entries go down each column, from the diagonal or below it if the rest is mirrored.
Matrix<double> array_entries(const Document& document, Lines lines, std::size_t rows,
                             std::size_t columns, double mirror) {
  require_cells(rows * columns, document.name());
  const auto top = [&](std::size_t j) { return mirror == 0 ? 0 : mirror > 0 ? j : j + 1; };
  require_entries(document, lines[0], lines.subspan(1),
                  mirror == 0 ? rows * columns : rows * (rows + 1) / 2 - top(0) * rows);
  Matrix<double> matrix(rows, columns);
  std::size_t i = top(0);
  std::size_t j = 0;
  for (const std::string_view line : lines.subspan(1)) {
    matrix(i, j) = entry_value(document, fields(document, line, 1)[0]);
    if (mirror != 0 && i != j) matrix(j, i) = mirror * matrix(i, j) + 0.0;
    if (++i == rows) i = top(++j);
  }
  return matrix;
}

struct ListedEntry {
  std::pair<std::size_t, std::size_t> place;
  double value;
  bool mirrored;
  std::string_view line;
};

SparseMatrix coordinate_entries(const Document& document, Lines lines, std::size_t rows,
                                std::size_t columns, double mirror) {
  std::vector<ListedEntry> entries;
  for (const std::string_view line : lines) {
    const Pieces entry = fields(document, line, 3);
    const std::size_t i = whole_number(document, entry[0], 1, rows) - 1;
    const std::size_t j = whole_number(document, entry[1], 1, columns) - 1;
    const double value = entry_value(document, entry[2]);
    if (value == 0) continue;
    entries.push_back({{i, j}, value, false, line});
    if (mirror != 0 && i != j) entries.push_back({{j, i}, mirror * value, true, line});
  }
  std::ranges::stable_sort(entries, {}, &ListedEntry::place);

  SparseMatrix matrix{{.starts = std::vector<std::size_t>(rows + 1), .columns = {}, .values = {}},
                      columns};
  for (auto entry = entries.begin(); entry != entries.end();) {
    const ListedEntry& first = *entry;
    double sum = 0;
    for (; entry != entries.end() && entry->place == first.place; ++entry) {
      sum += entry->value;
      if (entry->mirrored != first.mirrored) {
        document.refuse(entry->line, "the mirror image of this entry is listed too; list one ",
                        "triangle, or call the matrix general");
      }
      if (std::isinf(sum)) {
        document.refuse(entry->line, "the entries for this place add up to more than a double ",
                        "holds; rescale them");
      }
    }
    if (sum == 0) continue;
    matrix.rows.columns.push_back(first.place.second);
    matrix.rows.values.push_back(sum);
    ++matrix.rows.starts[first.place.first + 1];
  }
  std::partial_sum(matrix.rows.starts.begin(), matrix.rows.starts.end(),
                   matrix.rows.starts.begin());
  return matrix;
}

}  // namespace

bool is_matrix_market(std::string_view text) {
  return folded(text.substr(0, 14)) == "%%matrixmarket";
}

StatedMatrix read_matrix_market(const Document& document) {
  const Banner banner = banner_of(document);
  const Pieces lines = document.lines();
  if (lines.empty()) document.refuse(document.body(), "no line gives the size of the matrix");
  const Pieces size = fields(document, lines[0], banner.coordinate ? 3 : 2);
  const std::size_t rows = whole_number(document, size[0], 1, max_cells);
  const std::size_t columns = whole_number(document, size[1], 1, max_cells);
  if (banner.mirror != 0 && rows != columns) document.refuse(lines[0], "the matrix is not square");
  if (!banner.coordinate) return array_entries(document, lines, rows, columns, banner.mirror);
  const Lines entries = Lines(lines).subspan(1);
  require_entries(document, lines[0], entries, whole_number(document, size[2], 0, max_cells));
  return coordinate_entries(document, entries, rows, columns, banner.mirror);
}

Matrix<double> as_dense(StatedMatrix stated, std::string_view name) {
  if (auto* const dense = std::get_if<Matrix<double>>(&stated)) return std::move(*dense);
  const auto& [rows, columns] = std::get<SparseMatrix>(stated);
  require_cells((rows.starts.size() - 1) * columns, name);
  Matrix<double> matrix(rows.starts.size() - 1, columns);
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
      matrix(i, rows.columns[k]) = rows.values[k];
    }
  }
  return matrix;
}

SparseMatrix as_sparse(StatedMatrix stated) {
  if (auto* const sparse = std::get_if<SparseMatrix>(&stated)) return std::move(*sparse);
  const Matrix<double>& dense = std::get<Matrix<double>>(stated);
  SparseMatrix matrix{{.starts = {0}, .columns = {}, .values = {}}, dense.columns()};
  for (std::size_t i = 0; i < dense.rows(); ++i) {
    for (std::size_t j = 0; j < dense.columns(); ++j) {
      if (dense(i, j) == 0) continue;
      matrix.rows.columns.push_back(j);
      matrix.rows.values.push_back(dense(i, j));
    }
    matrix.rows.starts.push_back(matrix.rows.values.size());
  }
  return matrix;
}

}  // namespace fdw::io
