#include "cli/formats/cells.hpp"

#include <algorithm>
#include <string>

#include "support/text.hpp"

namespace fdw::io {
namespace {

/// Spreadsheets also keep digits as text by writing ="0.25" or '0.25.
std::string_view unquoted(std::string_view cell) {
  if (cell.starts_with("=\"")) cell.remove_prefix(1);
  if (cell.empty() || !is_one_of(cell.front(), "\"'")) return cell;
  if (cell.size() > 1 && cell.back() == cell.front()) {
    return trimmed(cell.substr(1, cell.size() - 2));
  }
  return cell.substr(cell.front() == '\'' ? 1 : 0);
}

/// The length of the cell that starts `rest`. Quotes count only in a cell that starts with one.
std::size_t cell_length(std::string_view rest, char separator) {
  const std::size_t first = rest.find_first_not_of(' ');
  const bool has_quotes = first != std::string_view::npos && rest[first] == '"';
  bool quoted = false;
  for (std::size_t k = 0; k < rest.size(); ++k) {
    if (has_quotes && rest[k] == '"') quoted = !quoted;
    if (!quoted && (separator == blanks ? is_blank(rest[k]) : rest[k] == separator)) return k;
  }
  return rest.size();
}

bool marks_missing_value(std::string_view cell) {
  const std::string word = folded(cell.substr(0, 16));
  return is_spreadsheet_error(cell) || std::ranges::any_of(
                                           std::initializer_list<std::string_view>{
                                               "n/a", "na", "n.a.", "<na>", "null", "none",
                                               "missing", "-", "–", "—", "?", ".", "...", "∞"},
                                           [&](std::string_view mark) { return word == mark; });
}

}  // namespace

void split_cells(std::vector<std::string_view>& cells, std::string_view line, char separator) {
  cells.clear();
  if (separator == blanks || separator == '|') line = trimmed(line);
  if (separator == '|' && line.starts_with('|')) line.remove_prefix(1);
  while (cells.size() <= max_cells) {
    const std::size_t length = cell_length(line, separator);
    cells.push_back(unquoted(trimmed(line.substr(0, length))));
    if (length == line.size()) return;
    line.remove_prefix(length + 1);
    if (separator == blanks) line = trimmed(line);
  }
}

std::vector<std::string_view> cells_of(std::string_view line, char separator) {
  std::vector<std::string_view> cells;
  split_cells(cells, line, separator);
  return cells;
}

std::size_t used_width(const std::vector<std::string_view>& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

bool is_numeric(std::string_view cell) {
  double value = 0;
  return scan_cell(cell, value) != Scan::not_a_number;
}

bool is_name(std::string_view cell) {
  if (cell.empty() || is_numeric(cell) || marks_missing_value(cell)) return false;
  // A number with a stray first character, as in ~0.25 or O.25, unless it is a name like x1.
  const std::string_view tail = trimmed(cell.substr(std::max<std::size_t>(utf8_length(cell), 1)));
  const bool indexed = tail.find_first_not_of("0123456789") == std::string_view::npos &&
                       (is_letter(cell[0]) || (utf8_length(cell) == 2 && utf8_code(cell) > 0x370));
  if (!indexed && !tail.empty() && !is_letter(tail[0]) && is_numeric(tail)) return false;

  if (cell.starts_with('(')) cell.remove_prefix(1);  // an accountant's minus
  take_sign(cell);
  if (cell.starts_with('.')) cell.remove_prefix(1);
  const std::size_t digits = cell.find_first_not_of("0123456789");
  if (digits == 0 || cell.empty()) return true;
  // Of all that starts like a number, only the like of "2theta" and "1D grid" is a name.
  if (digits == std::string_view::npos) return false;
  const std::string_view word = cell.substr(digits + (cell[digits] == '-' ? 1 : 0));
  return std::ranges::count_if(word, is_letter) >= 4 && is_letter(word[0]);
}

bool could_be_grouped(std::string_view cell, char mark) {
  take_sign(cell);
  const std::size_t at = cell.find_first_not_of("0123456789");
  return at >= 1 && at <= 3 && cell[0] != '0' && cell[at] == mark && cell.size() == at + 4 &&
         std::ranges::all_of(cell.substr(at + 1), is_digit);
}

template <Readable T>
Scan scan_cell(std::string_view cell, T& value) {
  const std::size_t comma = cell.find(',');
  if (comma == std::string_view::npos) return scan(cell, value);
  std::string with_point(cell);
  with_point[comma] = '.';
  return scan(with_point, value);
}

template Scan scan_cell(std::string_view, double&);
template Scan scan_cell(std::string_view, Rational&);

}  // namespace fdw::io
