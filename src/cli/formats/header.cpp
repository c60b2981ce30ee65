#include "cli/formats/header.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "support/text.hpp"

namespace fdw::io {
namespace {

/// Whether `cell(k)` runs 0, 1, 2, ... or 1, 2, 3, ...
template <class Cell>
bool is_counting(std::size_t count, Cell cell) {
  const std::size_t first = count > 0 && cell(0) == "1" ? 1 : 0;
  for (std::size_t k = 0; k < count; ++k) {
    if (cell(k) != std::to_string(first + k)) return false;
  }
  return count > 0;
}

bool is_quoted(const Document& document, std::string_view cell) {
  return cell.data() != document.text().data() && cell.data()[-1] == '"';
}

/// Whether the line is set flush right with the row, and leaves room for the row's first cell.
bool is_aligned(const Document& document, std::string_view line, std::string_view first_cell) {
  const std::string_view row = trimmed_right(document.line_at(first_cell));
  const std::string_view start(row.data(), first_cell.data() + first_cell.size());
  return trimmed_right(line).size() == row.size() && line.find_first_not_of(' ') >= start.size();
}

/// The lines above the rows, nearest first. Comments and skipped lines may be headers too.
Pieces lines_above(const Document& document, const Sheet& sheet) {
  Pieces found;
  std::string_view rest(document.text().data(), document.line_at(sheet.cells[0]).data());
  // A heading stands for all its lines, if a quoted name has several.
  for (auto heading = sheet.headings.begin(); !rest.empty();) {
    std::string_view line = take_line(rest);
    if (heading != sheet.headings.end() && heading->data() <= line.data() + line.size()) {
      line = *heading++;
      while (!rest.empty() && rest.data() < line.data() + line.size()) take_line(rest);
    }
    if (line.find_first_not_of(" \t,;|") != std::string_view::npos) found.push_back(line);
  }
  std::ranges::reverse(found);
  return found;
}

/// Names in aligned text may hold single blanks, as in "time (s)   x (m)".
Pieces aligned_names(std::string_view line) {
  Pieces names;
  for (line = trimmed(line); !line.empty(); line = trimmed(line.substr(names.back().size()))) {
    std::size_t end = 1;
    while (end < line.size() && line[end] != '\t' && line.substr(end, 2) != "  ") ++end;
    names.push_back(line.substr(0, end));
  }
  return names;
}

std::string_view without_mark(std::string_view text) {
  const std::string_view bare = trimmed(text);
  if (bare.find_first_of("#%!") != 0) return text;
  return bare.substr(std::min(bare.find_first_not_of("#%!"), bare.size()));
}

/// In a quoted name, two quotes stand for one.
std::string name_in(std::string_view cell) {
  std::string name(cell);
  for (std::size_t at = 0; (at = name.find("\"\"", at)) != std::string::npos;) name.erase(at++, 1);
  return name;
}

/// Whether words that have been taken for names have a sentence's small words among them.
bool reads_as_prose(Lines names) {
  constexpr std::array small_words{"the",  "of",  "is",   "are",     "was",    "were", "and",
                                   "with", "for", "this", "against", "versus", "vs"};
  return std::ranges::any_of(names, [&](std::string_view name) {
    return std::ranges::find(small_words, folded(name)) != small_words.end();
  });
}

/// The line as one name for each column, or nothing. A header may be a comment, as NumPy's is.
Pieces as_header(std::string_view line, const Sheet& sheet) {
  const Width width(sheet.row(0));
  const std::string_view unmarked = without_mark(line);
  if (trimmed(unmarked).empty()) return {};
  for (Pieces names : {cells_of(unmarked, sheet.separator), cells_of(unmarked, ','),
                       cells_of(unmarked, blanks), aligned_names(unmarked)}) {
    if (sheet.row_names != RowNames::none && !names[0].empty() && names.size() + 1 == width.all) {
      names.insert(names.begin(), line.substr(0, 0));
    }
    if (width.fits(names) && (sheet.short_rows.empty() || names.size() >= width.all)) return names;
  }
  // Every row may stop short of the last names, if there are separators to count by.
  Pieces names = cells_of(unmarked, sheet.separator);
  const bool longer = sheet.separator != blanks && names.size() > width.all && width.all > 1;
  return longer && line.data() == sheet.header.data() ? names : Pieces();
}

/// Whether the line is parted as the rows are, and not into words.
bool is_parted_as_rows(std::string_view line, const Sheet& sheet) {
  return sheet.separator != blanks && cells_of(line, sheet.separator).size() > 1;
}

/// The nearest line with a name for each column, unless that has the units of the one above it.
Pieces likely_header(const Document& document, const Sheet& sheet) {
  if (!sheet.header.empty()) return as_header(sheet.header, sheet);
  const Pieces above = sheet.delimited ? lines_above(document, sheet) : Pieces();
  for (std::size_t k = 0; k < above.size(); ++k) {
    Pieces names = as_header(above[k], sheet);
    if (names.empty() || reads_as_prose(names)) continue;
    if (k + 1 == above.size() || sheet.separator == blanks) return names;
    Pieces upper = cells_of(above[k + 1], sheet.separator);
    return used_width(upper) == names.size() && !has_number(upper) ? upper : names;
  }
  return {};
}

/// Prefers a name that is spelt the same. Past the end if there is none.
std::size_t position_of(const Document& document, std::string_view place, Lines names,
                        std::string_view name) {
  const bool spelt_so = std::ranges::count(names, name) > 0;
  const auto matches = [&](auto cell) { return spelt_so ? cell == name : is_called(cell, name); };
  if (const auto count = std::ranges::count_if(names, matches); count > 1) {
    document.refuse(place, count, " columns are called ", excerpt(name), "; choose by number");
  }
  return static_cast<std::size_t>(std::ranges::find_if(names, matches) - names.begin());
}

/// A line that has all the wanted names.
struct Candidate {
  std::string_view line;
  std::vector<std::size_t> positions;
  /// What speaks against it, the weightiest first.
  std::array<bool, 5> faults;
};

std::optional<Candidate> as_candidate(const Document& document, const Sheet& sheet,
                                      std::string_view line, std::span<const std::string> wanted) {
  const Pieces names = as_header(line, sheet);
  Candidate found{line, {}, {}};
  bool respelt = false;
  for (const std::string& name : wanted) {
    const auto at = std::ranges::find_if(names, [&](auto cell) { return is_called(cell, name); });
    if (at == names.end()) return {};
    respelt = respelt || std::ranges::count(names, name) == 0;
    found.positions.push_back(position_of(document, line, names, name));
  }
  // A row's label may be the name too, so a line with numbers is the least likely.
  found.faults = {has_number(names), !is_parted_as_rows(line, sheet), reads_as_prose(names),
                  starts_comment(trimmed(line)), respelt};
  return found;
}

}  // namespace

bool counts_up(Lines cells) {
  return is_counting(cells.size(), [&](std::size_t k) { return cells[k]; });
}

bool is_called(std::string_view cell, std::string_view name) {
  const std::string wanted = folded(trimmed(name));
  const std::string_view unmarked = trimmed(without_mark(wanted));
  const std::string found = folded(cell);
  return found == wanted || name_in(found) == wanted || (found == unmarked && !found.empty());
}

bool can_count(std::string_view digits, std::size_t count) {
  std::size_t number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number >= 1 && number <= count;
}

bool numbers_the_columns(const Document& document, Lines lines, std::size_t top, char separator) {
  if (top + 1 == lines.size()) return false;
  const Pieces cells = cells_of(lines[top], separator);
  const Pieces below = cells_of(lines[top + 1], separator);
  const Lines numbers = Lines(cells).subspan(cells[0].empty() ? 1 : 0);
  if (!counts_up(numbers) || numbers.size() + 1 != below.size() || below[0].empty()) return false;
  if (top > 0 && used_width(cells_of(lines[top - 1], separator)) == below.size()) return false;
  if (is_quoted(document, numbers[0]) && is_quoted(document, below[0])) return true;
  if (!cells[0].empty()) return is_aligned(document, lines[top], below[0]);
  if (numbers.size() > 1 || (numbers[0] == "0" && below[0] == "0")) return true;
  // ",0" above "a,0.5" is a series from pandas, or a row without a label.
  if (numbers[0] != "0" || document.layout().skip) return false;
  const std::size_t line = document.line_of(lines[top]);
  document.remark(lines[top], excerpt(lines[top]), " is taken for a header, but could be a row; ",
                  "give --skip ", line, " to pass over it, or --skip ", line - 1, " to keep it");
  return true;
}

RowNames row_names_of(const Document& document, const Sheet& sheet) {
  const Lines row = sheet.row(0);
  if (sheet.columns < 2 || row[0].empty()) return RowNames::none;
  Pieces above = lines_above(document, sheet);
  std::erase_if(above, [](std::string_view line) { return starts_comment(trimmed(line)); });
  above.resize(std::min<std::size_t>(above.size(), 2));
  if (std::ranges::any_of(above, [&](auto line) {
        const Pieces names = cells_of(line, sheet.separator);
        return used_width(names) == used_width(row) && !names[0].empty() &&
               (line.data() == above[0].data() || !has_number(names));
      })) {
    return RowNames::none;
  }
  for (const std::string_view line : above) {
    const Pieces names = cells_of(line, sheet.separator);
    if (names.size() == row.size() && names[0].empty() && std::ranges::count(names, "") == 1) {
      return RowNames::certain;
    }
    if (names.size() + 1 != row.size()) continue;
    const bool from_r =
        is_quoted(document, names[0]) && is_quoted(document, row[0]) &&
        !std::ranges::all_of(row, [&](auto cell) { return is_quoted(document, cell); });
    if (from_r || is_aligned(document, line, row[0])) return RowNames::certain;
    if (is_counting(sheet.rows(), [&](std::size_t i) { return sheet.row(i)[0]; }) ||
        (is_name(row[0]) && !has_number(names))) {
      return RowNames::likely;
    }
  }
  return RowNames::none;
}

std::vector<std::string> column_names(const Document& document, const Sheet& sheet) {
  if (!sheet.keys.empty()) return sheet.keys;
  std::vector<std::string> names;
  for (const std::string_view cell : likely_header(document, sheet)) names.push_back(name_in(cell));
  return names;
}

void find_header(const Document& document, Sheet& sheet, std::span<const std::string> names) {
  if (names.empty() || !sheet.keys.empty()) return;
  const Pieces above = lines_above(document, sheet);
  // Where a line is parted as the rows are, the words of another line name nothing.
  const bool has_parted_line = std::ranges::any_of(above, [&](std::string_view line) {
    const Pieces cells = cells_of(line, sheet.separator);
    return is_parted_as_rows(line, sheet) && Width(sheet.row(0)).fits(cells) &&
           !has_number(cells) && !starts_comment(trimmed(line));
  });
  const std::string_view known = sheet.header;
  std::vector<Candidate> found;
  for (const std::string_view line : above) {
    if (has_parted_line && !is_parted_as_rows(line, sheet)) continue;
    sheet.header = line;
    if (auto candidate = as_candidate(document, sheet, line, names)) found.push_back(*candidate);
  }
  sheet.header = known;
  if (found.empty()) return;
  const Candidate& best = *std::ranges::min_element(found, {}, &Candidate::faults);
  sheet.header = best.line;
  const auto rival = std::ranges::find_if(found, [&](const Candidate& other) {
    return other.positions != best.positions && other.faults[0] == best.faults[0];
  });
  if (rival != found.end()) {
    document.remark(best.line, "this line is taken for the header, but line ",
                    document.line_of(rival->line), " names the columns differently; choose them ",
                    "by number, or remove one of the lines");
  } else if (best.faults[1] && best.faults[2]) {
    document.remark(best.line, excerpt(best.line), " is taken for the header, but reads as prose; ",
                    "choose the columns by number");
  }
}

std::size_t column_named(const Document& document, const Sheet& sheet, std::string_view name) {
  const Pieces names = sheet.keys.empty() ? likely_header(document, sheet)
                                          : Pieces(sheet.keys.begin(), sheet.keys.end());
  const std::string_view place = sheet.keys.empty() && !names.empty() ? names[0] : sheet.cells[0];
  if (names.empty()) {
    document.refuse(place, "no header above this row names each of its columns, so there is no ",
                    excerpt(name), "; choose the column by number, from 1 to ", sheet.columns);
  }
  const std::size_t j = position_of(document, place, names, name);
  if (j < std::min(names.size(), sheet.columns)) return j;
  if (j < names.size())
    document.refuse(place, "no row has an entry under ", excerpt(name), "; choose another column");
  document.refuse(place, "no column is called ", excerpt(name), "; choose from ",
                  listed(column_names(document, sheet)), ", or by number");
}

std::string listed(std::span<const std::string> names) {
  constexpr std::size_t most = 12;
  std::string text;
  for (const std::string& name : names.first(std::min(names.size(), most))) {
    if (!name.empty()) text.append(text.empty() ? "" : ", ").append(excerpt(name));
  }
  return names.size() > most ? text + ", ..." : text;
}

}  // namespace fdw::io
