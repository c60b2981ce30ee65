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

/// The length of the cell that starts `rest`. Quotes count only if they enclose the whole cell.
std::size_t cell_length(std::string_view rest, char separator) {
  const auto end_from = [&](std::size_t k) {
    while (k < rest.size() && !(separator == blanks ? is_blank(rest[k]) : rest[k] == separator))
      ++k;
    return k;
  };
  const std::size_t open = rest.find_first_not_of(' ');
  if (open == std::string_view::npos || rest[open] != '"') return end_from(0);
  std::size_t close = rest.find('"', open + 1);
  while (close != std::string_view::npos && rest.substr(close).starts_with("\"\"")) {
    close = rest.find('"', close + 2);
  }
  if (close == std::string_view::npos) return end_from(0);
  const std::size_t end = end_from(close);
  return trimmed_right(rest.substr(0, end)).ends_with('"') ? end : end_from(0);
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool marks_missing_value(std::string_view cell) {
  return is_spreadsheet_error(cell) ||
         is_among(folded(cell.substr(0, 16)), {"n/a", "na", "n.a.", "<na>", "null", "none",
                                               "missing", "-", "–", "—", "?", ".", "...", "∞"});
}

}  // namespace

void split_cells(Pieces& cells, std::string_view line, char separator) {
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

Pieces cells_of(std::string_view line, char separator) {
  Pieces cells;
  split_cells(cells, line, separator);
  return cells;
}

std::string_view take_token(std::string_view& text) {
  constexpr std::string_view between = " \t,;|\"";
  text.remove_prefix(std::min(text.find_first_not_of(between), text.size()));
  const std::string_view token = up_to_any(text, between);
  text.remove_prefix(token.size());
  return token;
}

std::size_t used_width(std::span<const std::string_view> cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

bool is_numeric(std::string_view cell) {
  double value = 0;
  return scan_cell(cell, value) != Scan::not_a_number;
}

bool is_whole(std::string_view cell) {
  return !cell.empty() && std::ranges::all_of(cell, is_digit);
}

bool is_name(std::string_view cell) {
  if (cell.empty() || is_numeric(cell) || marks_missing_value(cell)) return false;
  // A number with a stray first character, as in ~0.25 or O.25, unless it is a name like x1.
  const std::string_view tail = trimmed(cell.substr(std::max<std::size_t>(utf8_length(cell), 1)));
  const bool indexed = tail.find_first_not_of("0123456789") == std::string_view::npos &&
                       (is_letter(cell[0]) || (utf8_length(cell) == 2 && utf8_code(cell) > 0x370));
  if (!indexed && !tail.empty() && !is_letter(tail[0]) && is_numeric(tail)) return false;

  if (cell.ends_with("}:")) return true;             // Julia's "3×3 Matrix{Float64}:"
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

bool is_label(std::string_view cell) {
  return (is_name(cell) && cell != "%" && !is_overflow(cell)) ||
         (cell.starts_with('#') && is_whole(cell.substr(1)));
}

bool is_formula(std::string_view cell) {
  const std::string text = folded(cell);
  std::string_view rest = text;
  if (take_sign(rest) || text.find_first_of("+=") == 0) return !rest.empty() && rest[0] != '-';
  // What follows a bracket may be a unit, as in "a (m/s^2)".
  const std::string_view bare = up_to_any(rest, "([");
  if (bare.find_first_of("*/^+") != bare.npos && std::ranges::any_of(bare, is_digit)) return true;
  bool known = rest.find("π") != rest.npos || rest.find("√") != rest.npos;
  while (!rest.empty()) {
    const std::string_view word(rest.begin(), std::ranges::find_if_not(rest, is_letter));
    if (!word.empty()) {
      known = is_among(word, {"pi", "e", "eps", "sqrt", "exp", "log", "ln", "sin", "cos", "tan",
                              "acos", "atan", "np", "math"});
      if (!known) return false;
    }
    rest.remove_prefix(std::max<std::size_t>(word.size(), 1));
  }
  return known;
}

bool is_overflow(std::string_view cell) {
  return cell.size() >= 3 && is_one_of(cell[0], "#*") &&
         cell.find_first_not_of(cell[0]) == std::string_view::npos;
}

bool is_spreadsheet_error(std::string_view text) {
  const std::string_view word = up_to_any(text, " \t,;|\"");
  if (word.size() < 3 || word[0] != '#') return false;
  if (std::ranges::any_of(word, [](char c) { return c >= 'a' && c <= 'z'; })) return false;
  return is_one_of(word.back(), "!?") || word == "#NV" || word.starts_with("#N/") || word == "#Н/Д";
}

bool marks_gap(std::string_view cell) {
  if (!cell.empty() && is_digit(cell.back())) return false;
  if (cell.find_first_not_of('*') == std::string_view::npos) return true;
  if (marks_missing_value(cell)) return cell != "∞";
  take_sign(cell);
  return cell == "-" || cell == "--" || is_among(folded(cell.substr(0, 4)), {"nan", "nat"});
}

bool groups_thousands(std::string_view cell) {
  take_sign(cell);
  const std::size_t lead = cell.find_first_not_of("0123456789");
  if (lead < 1 || lead > 3) return false;
  cell.remove_prefix(lead);
  const std::string_view mark = cell.substr(0, std::max<std::size_t>(utf8_length(cell), 1));
  if (!is_among(mark, {",", ".", " ", "'", "_", "’", "\u00A0", "\u2009", "\u202F"})) return false;
  bool grouped = false;
  while (cell.starts_with(mark) && cell.size() >= mark.size() + 3 &&
         is_whole(cell.substr(mark.size(), 3))) {
    cell.remove_prefix(mark.size() + 3);
    grouped = true;
  }
  return grouped && (cell.empty() || (is_one_of(cell[0], ".,") && is_whole(cell.substr(1))));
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
  // Only a fraction has room for two decimal marks.
  if (cell.find('.') != cell.npos && cell.find('/') == cell.npos) return Scan::not_a_number;
  std::string with_point(cell);
  with_point[comma] = '.';
  return scan(with_point, value);
}

template Scan scan_cell(std::string_view, double&);
template Scan scan_cell(std::string_view, Rational&);

}  // namespace fdw::io
