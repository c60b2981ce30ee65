#include <algorithm>
#include <array>
#include <string>

#include "cli/formats/separator.hpp"
#include "cli/formats/sheet.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

using Cells = std::vector<std::string_view>;

/// Programs differ in whether they write the empty cells at the end of a row.
struct Width {
  explicit Width(const Cells& cells) : all(cells.size()), used(used_width(cells)) {}
  [[nodiscard]] bool fits(const Cells& cells) const {
    return cells.size() == all || used_width(cells) == used;
  }

  std::size_t all;
  std::size_t used;
};

/// pandas numbers unnamed columns from 0, and leaves the cell above its index empty.
bool is_pandas_header(Lines lines, char separator) {
  const Cells cells = cells_of(lines[0], separator);
  if (lines.size() < 2 || cells.size() < 2 || !cells[0].empty()) return false;
  for (std::size_t j = 1; j < cells.size(); ++j) {
    if (cells[j] != std::to_string(j - 1)) return false;
  }
  return !cells_of(lines[1], separator)[0].empty();
}

/// Rows start at the first line that starts with a value. If all start with names, those are
/// labels, and the rows are the last lines that are alike and hold a number.
std::size_t first_row(Lines lines, char separator) {
  if (is_pandas_header(lines, separator)) return 1;
  const auto value = std::ranges::find_if_not(lines, starts_with_name);
  const auto top = static_cast<std::size_t>(value - lines.begin());
  if (!starts_with_name(lines.back())) return top;
  const Width last(cells_of(lines.back(), separator));
  Cells cells;
  for (std::size_t k = 0; k < top; ++k) {
    split_cells(cells, lines[k], separator);
    const bool labelled = std::ranges::any_of(cells, is_numeric);
    if (labelled && (last.fits(cells) || separator != blanks)) return k;
  }
  return top;
}

bool is_summary(std::string_view label) {
  const std::string word = folded(label.substr(0, label.find(':')));
  return std::ranges::any_of(
      std::array{"total", "totals", "subtotal", "grand total", "sum", "mean", "average"},
      [&](const char* summary) { return word == summary; });
}

/// Whether the last heading may be a row that has a word in it. Above one column, "about 0.25" is
/// too likely to be one, and is refused; so is "about 5" under a header.
bool could_be_row(const Document& document, Lines headings, char separator, Width width) {
  if (width.used > 1) {
    const Cells cells = cells_of(headings.back(), separator);
    return width.fits(cells) && std::ranges::any_of(cells, is_numeric);
  }
  const Cells pieces = cells_of(headings.back(), blanks);
  if (pieces.size() != 2 || !is_numeric(pieces[1])) return false;
  if (headings.size() > 1 || !std::ranges::all_of(pieces[1], is_digit)) {
    refuse_heading(document, headings.back());
  }
  return true;
}

std::string listed(const Cells& names) {
  constexpr std::size_t most = 12;
  std::string text;
  for (std::size_t j = 0; j < std::min(used_width(names), most); ++j) {
    text.append(j == 0 ? "" : ", ").append(excerpt(names[j]));
  }
  return used_width(names) > most ? text + ", ..." : text;
}

/// Names in aligned text may hold single blanks, as in "time (s)   x (m)".
Cells aligned_names(std::string_view line) {
  Cells names;
  for (line = trimmed(line); !line.empty(); line = trimmed(line.substr(names.back().size()))) {
    std::size_t end = 1;
    while (end < line.size() && line[end] != '\t' && line.substr(end, 2) != "  ") ++end;
    names.push_back(line.substr(0, end));
  }
  return names;
}

/// The line as one name for each column, or nothing. A header may be a comment, as NumPy's is.
Cells as_header(std::string_view line, const Sheet& sheet, Width width) {
  if (const std::string_view bare = trimmed(line); bare.find_first_of("#%!") == 0) {
    line = bare.substr(std::min(bare.find_first_not_of("#%!"), bare.size()));
  }
  if (trimmed(line).empty()) return {};
  for (const char separator : {sheet.separator, ',', blanks}) {
    if (Cells names = cells_of(line, separator); width.fits(names)) return names;
  }
  const Cells names = aligned_names(line);
  return width.fits(names) ? names : Cells();
}

}  // namespace

void refuse_heading(const Document& document, std::string_view line) {
  document.refuse(line, excerpt(line),
                  " could be a title or a row; start a title with #, or make "
                  "the row like the others");
}

Sheet delimited_sheet(const Document& document, Lines lines, Expect expect) {
  Sheet sheet{.separator = find_separator(document, lines, expect)};
  const std::size_t top = first_row(lines, sheet.separator);
  if (top == lines.size()) {
    document.refuse(lines.back(), "the file ends with ", excerpt(lines.back()),
                    " and has no row of numbers");
  }
  const Width first(cells_of(lines[top], sheet.separator));
  const bool labelled = starts_with_name(lines[top]);
  sheet.columns = first.all;
  const auto fits = [&](std::size_t k) { return first.fits(cells_of(lines[k], sheet.separator)); };
  if (top > 0) sheet.heading = lines[top - 1];
  sheet.second_header = top > 1 && fits(top - 1) && fits(top - 2);
  sheet.heading_holds_number = top > 0 && !is_pandas_header(lines, sheet.separator) &&
                               could_be_row(document, lines.first(top), sheet.separator, first);
  Cells cells;
  for (const std::string_view line : lines.subspan(top)) {
    split_cells(cells, line, sheet.separator);
    // A second header or a total is no row, even if the column that is wanted has a number there.
    const bool stray = labelled
                           ? line.data() != lines[top].data() && is_summary(cells[0])
                           : !cells[0].empty() && !is_digit(cells[0].back()) && is_name(cells[0]);
    if (stray) {
      document.refuse(line, excerpt(cells[0]),
                      " is text among the numbers; remove the line, or start it with #");
    }
    if (!first.fits(cells)) {
      document.refuse(line, excerpt(line), " has ", used_width(cells),
                      used_width(cells) == 1 ? " entry" : " entries", ", but line ",
                      document.line_of(lines[top]), " (", excerpt(lines[top]), ") has ", first.used,
                      "; make the rows alike, and start any remark with #");
    }
    require_cells(sheet.cells.size() + sheet.columns, document.name());
    cells.resize(sheet.columns, line.substr(line.size()));
    sheet.cells.insert(sheet.cells.end(), cells.begin(), cells.end());
  }
  return sheet;
}

std::size_t column_named(const Document& document, const Sheet& sheet, std::string_view name) {
  const Cells row(sheet.row(0).begin(), sheet.row(0).end());
  const std::string_view above(document.text().data(), row[0].data());
  const std::string wanted = folded(trimmed(name));
  // Upwards from the rows, past any line of units. The last piece starts the first row itself.
  const Width width(row);
  Cells header;
  for (std::size_t end = above.rfind('\n'); end != std::string_view::npos && end > 0;) {
    const std::size_t start = above.rfind('\n', end - 1) + 1;
    const std::string_view line = above.substr(start, end - start);
    end = start - 1;
    const Cells names = as_header(line, sheet, width);
    if (header.empty()) header = names;
    const bool spelt_so = std::ranges::count(names, name) > 0;
    const auto matches = [&](auto cell) {
      return spelt_so ? cell == name : folded(cell) == wanted;
    };
    const auto count = std::ranges::count_if(names, matches);
    if (count > 1) {
      document.refuse(line, count, " columns are called ", excerpt(name), "; choose by number");
    }
    const auto j = static_cast<std::size_t>(std::ranges::find_if(names, matches) - names.begin());
    if (count == 1 && j < sheet.columns) return j;
  }
  if (header.empty()) {
    document.refuse(row[0], "no header above this row names each of its columns, so there is no ",
                    excerpt(name), "; choose the column by number");
  }
  document.refuse(header[0], "no column is called ", excerpt(name), "; choose from ",
                  listed(header), ", or by number");
}

}  // namespace fdw::io
