#include <charconv>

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
  std::string_view rest = document.text();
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

}  // namespace

bool is_matrix_market(const Document& document) {
  return folded(document.text().substr(0, 14)) == "%%matrixmarket";
}

Matrix<double> read_matrix_market(const Document& document) {
  const Banner banner = banner_of(document);
  const std::vector<std::string_view> lines = document.lines();
  if (lines.empty()) document.refuse(document.text(), "no line gives the size of the matrix");
  const auto size = fields(document, lines[0], banner.coordinate ? 3 : 2);
  const std::size_t rows = whole_number(document, size[0], 1, max_cells);
  const std::size_t columns = whole_number(document, size[1], 1, max_cells);
  require_cells(rows * columns, document.name());
  if (banner.mirror != 0 && rows != columns) document.refuse(lines[0], "the matrix is not square");

  // The array form goes down each column, from the diagonal or below it if the rest is mirrored.
  const auto top = [&](std::size_t j) {
    return banner.mirror == 0 ? 0 : banner.mirror > 0 ? j : j + 1;
  };
  const std::size_t count = banner.coordinate    ? whole_number(document, size[2], 0, max_cells)
                            : banner.mirror == 0 ? rows * columns
                                                 : rows * (rows + 1) / 2 - top(0) * rows;
  if (lines.size() - 1 != count) {
    document.refuse(lines[0], "this promises ", count, " entries, but ", lines.size() - 1,
                    " follow");
  }
  Matrix<double> matrix(rows, columns);
  std::size_t i = top(0);
  std::size_t j = 0;
  for (const std::string_view line : Lines(lines).subspan(1)) {
    const auto entry = fields(document, line, banner.coordinate ? 3 : 1);
    if (banner.coordinate) {
      j = whole_number(document, entry[1], 1, columns) - 1;
      i = whole_number(document, entry[0], 1, rows) - 1;
    }
    double value = 0;
    const Scan result = scan(entry.back(), value);
    if (result != Scan::number) refuse_number(result, entry.back(), document.place_of(line));
    if (matrix(i, j) != 0) document.refuse(line, "this entry is given twice; add the two first");
    matrix(i, j) = value;
    if (banner.mirror != 0 && i != j) matrix(j, i) = banner.mirror * value + 0.0;
    if (++i == rows) i = top(++j);
  }
  return matrix;
}

}  // namespace fdw::io
