#include "cli/formats/heading.hpp"

#include <algorithm>
#include <array>

#include "cli/formats/separator.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

/// Whether `cell(k)` runs 0, 1, 2, ... or 1, 2, 3, ...
template <class Cell>
bool counts_up(std::size_t count, Cell cell) {
  const std::size_t first = count > 0 && cell(0) == "1" ? 1 : 0;
  for (std::size_t k = 0; k < count; ++k) {
    if (cell(k) != std::to_string(first + k)) return false;
  }
  return count > 0;
}

bool counts_up(Lines cells) {
  return counts_up(cells.size(), [&](std::size_t k) { return cells[k]; });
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

/// The line as one name for each column, or nothing. A header may be a comment, as NumPy's is.
Pieces as_header(std::string_view line, const Sheet& sheet) {
  const Width width(sheet.row(0));
  const std::string_view bare = trimmed(line);
  const std::string_view unmarked =
      bare.find_first_of("#%!") == 0
          ? bare.substr(std::min(bare.find_first_not_of("#%!"), bare.size()))
          : line;
  if (trimmed(unmarked).empty()) return {};
  for (Pieces names : {cells_of(unmarked, sheet.separator), cells_of(unmarked, ','),
                       cells_of(unmarked, blanks), aligned_names(unmarked)}) {
    if (sheet.row_names != RowNames::none && !names[0].empty() && names.size() + 1 == width.all) {
      names.insert(names.begin(), line.substr(0, 0));
    }
    if (width.fits(names)) return names;
  }
  return {};
}

/// The nearest line with a name for each column, unless that has the units of the one above it.
Pieces likely_header(const Document& document, const Sheet& sheet) {
  if (!sheet.header.empty()) return as_header(sheet.header, sheet);
  const Pieces above = sheet.delimited ? lines_above(document, sheet) : Pieces();
  for (std::size_t k = 0; k < above.size(); ++k) {
    Pieces names = as_header(above[k], sheet);
    if (names.empty()) continue;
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

/// Decides, from the rows upwards, what each heading is.
class TopOfTable {
 public:
  TopOfTable(const Document& document, Sheet& sheet, std::span<const std::size_t> columns)
      : document_(document), sheet_(sheet), columns_(columns), width_(sheet.row(0)) {
    const auto header = std::ranges::find_if(sheet.headings, [&](std::string_view line) {
      const Pieces cells = cells_of(line, sheet.separator);
      return used_width(cells) == width_.used && !has_number(cells) && !is_ruled(line);
    });
    header_ = !sheet.header.empty() || header == sheet.headings.end() ? sheet.header : *header;
  }

  void take_rows() {
    Pieces taken;  // backwards
    for (Pieces& headings = sheet_.headings; !headings.empty(); headings.pop_back()) {
      const std::string_view line = headings.back();
      Pieces cells = cells_of(line, sheet_.separator);
      if (is_settled(line)) break;
      refuse_damaged_row(line, cells);
      if (!width_.fits(cells)) break;
      cells.resize(sheet_.columns, line.substr(line.size()));
      const bool is_row = std::ranges::all_of(columns_, [&](std::size_t j) {
        if (j == 0 || is_name(cells[j]))
          return is_below_header(line) && has_number(words(cells[j]));
        return !cells[j].empty() || (is_below_header(line) && !cells[0].empty());
      });
      if (!is_row) break;
      taken.insert(taken.end(), cells.rbegin(), cells.rend());
    }
    sheet_.cells.insert(sheet_.cells.begin(), taken.rbegin(), taken.rend());
  }

  /// One remark does, since skipping that line skips all above it.
  void remark_on_headings() const {
    bool nearest = true;
    for (auto line = sheet_.headings.rbegin(); line != sheet_.headings.rend(); ++line) {
      if (could_be_row(*line, nearest)) {
        document_.remark(*line, excerpt(trimmed(*line)),
                         " is taken for part of the header, but could be a row; write it as "
                         "numbers, or give --skip ",
                         document_.line_of(line->substr(line->size())), " to pass over it");
        return;
      }
      nearest = nearest && is_ruled(*line);
    }
  }

  void remark_on_first_row() const {
    if (document_.layout().skip || sheet_.rows() < 2) return;
    const Lines row = sheet_.row(0).first(width_.used);
    const Lines last = sheet_.row(sheet_.rows() - 1);
    const std::string count = std::to_string(sheet_.rows() - 1);
    std::string_view other;
    if (row.empty()) return;
    if (row[0] == count && !continues_evenly() &&
        (row.size() == 1 || (row.size() == 2 && row[1] == "2" && header_.empty()))) {
      other = "the number of rows";
    } else if (header_.empty() && row.size() > 2 && counts_up(row) && !is_whole(last[0])) {
      other = "a header";
    } else if (header_.empty() && !is_numeric(sheet_.cells[0]) && is_numeric(last[0]) &&
               std::ranges::min(columns_) > 0) {
      other = "a title";
    }
    if (other.empty()) return;
    const std::size_t line = document_.line_of(row[0]);
    document_.remark(row[0], excerpt(trimmed(document_.line_at(row[0]))),
                     " is taken for data, but could be ", other, "; give --skip ", line,
                     " to pass over it, or --skip ", line - 1, " to keep it");
  }

 private:
  /// A line of dashes, hashes or stars.
  static bool is_ruled(std::string_view line) {
    return line.size() > 2 && line.find_first_not_of("-=+|:#* \t") == std::string_view::npos;
  }

  /// The header that a wanted name was found in, and all above it.
  [[nodiscard]] bool is_settled(std::string_view line) const {
    return !sheet_.header.empty() && line.data() <= sheet_.header.data();
  }

  [[nodiscard]] bool is_below_header(std::string_view line) const {
    return !header_.empty() && line.data() > header_.data();
  }

  /// Whether a ruled line is the lower half of a frame around a title.
  [[nodiscard]] bool closes_frame(std::string_view line) const {
    const Pieces& headings = sheet_.headings;
    const auto first = std::ranges::find(headings, line);
    return line.size() > widest_overflow || (first->data() != line.data() && first[1] != line);
  }

  /// As 3, 2, 1, 0 does, in which the 3 counts nothing.
  [[nodiscard]] bool continues_evenly() const {
    std::array<double, 3> start{};
    for (std::size_t i = 0; i < std::min(start.size(), sheet_.rows()); ++i) {
      scan_cell(sheet_.row(i)[0], start.at(i));
    }
    return sheet_.rows() < start.size() || start[1] - start[0] == start[2] - start[1];
  }

  void refuse_damaged_row(std::string_view line, const Pieces& cells) const {
    const bool fits = width_.fits(cells);
    if (is_ruled(line) && (cells.size() == 1 ? !fits || closes_frame(line) : !fits)) return;
    for (std::size_t j = 0; j < cells.size(); ++j) {
      const bool matters =
          fits ? std::ranges::find(columns_, j) != columns_.end() : is_numeric(cells.back());
      if (matters && is_overflow(cells[j]) &&
          (cells.size() == 1 || !is_overflow(cells.back()) || !is_name(cells[1]) ||
           is_overflow(cells[1]))) {
        refuse_cell(document_, cells[j], true);
      }
    }
    if (width_.used == 1 && cells.size() == 2 && is_numeric(cells[1]) && is_below_header(line)) {
      refuse_cell(document_, trimmed(line), true);
    }
  }

  [[nodiscard]] bool could_be_row(std::string_view line, bool nearest) const {
    const Pieces cells = cells_of(line, sheet_.separator);
    const bool fits = width_.fits(cells);
    if (is_settled(line)) {
      return fits && line.data() != sheet_.header.data() && !starts_with_name(line);
    }
    if (is_ruled(line) && (width_.used > 1 || !fits || is_overflow(cells[0]))) {
      return nearest && is_overflow(trimmed(line)) && !closes_frame(line);
    }
    if (fits) {
      return has_number(cells) || is_below_header(line) ||
             (nearest && std::ranges::any_of(columns_, [&](std::size_t j) {
                return j < cells.size() && is_formula(cells[j]) &&
                       (j > 0 || width_.used == 1 || !is_name(cells[1]));
              }));
    }
    // Under the names, pandas prints its index's name, and Julia and R the columns' types.
    if (is_below_header(line)) {
      return has_number(cells) || (sheet_.row_names == RowNames::none && !line.starts_with("  "));
    }
    return nearest && sheet_.row_names == RowNames::none &&
           (is_numeric(cells.back()) || (width_.used == 1 && is_formula(trimmed(line))) ||
            (is_name(sheet_.cells[0]) && has_number(cells)));
  }

  const Document& document_;
  Sheet& sheet_;
  std::span<const std::size_t> columns_;
  Width width_;
  std::string_view header_;  ///< the sheet's, or else the first heading that could be one
};

bool is_summary(std::string_view label) {
  if (label.empty() || !is_letter(label[0])) return false;
  const std::string word = folded(label.substr(0, label.find(':')));
  return std::ranges::any_of(
      std::array{"total", "totals", "subtotal", "grand total", "sum", "mean", "average"},
      [&](const char* summary) { return word == summary; });
}

/// A row of totals has a number in the wanted column, and only its label gives it away.
void check_for_totals(const Document& document, const Sheet& sheet) {
  const auto label = [&](std::size_t i) { return sheet.row(i)[0]; };
  const std::size_t rows = sheet.rows();
  if (rows > 1 && is_summary(label(rows - 1))) refuse_cell(document, label(rows - 1), false);
  std::size_t words_from = rows;
  while (words_from > 0 && is_name(label(words_from - 1))) --words_from;
  bool numbered = words_from > rows / 2 && words_from < rows;
  for (std::size_t i = 0; i < rows; ++i) {
    if (i > 0 && (is_summary(label(i)) || (numbered && i == words_from))) {
      return document.remark(label(i), "the line of ", excerpt(label(i)),
                             " is taken for a row; remove it if it sums up the others");
    }
    numbered = numbered && !is_name(label(i));
  }
}

}  // namespace

bool is_called(std::string_view cell, std::string_view name) {
  return folded(cell) == folded(trimmed(name));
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
    if (counts_up(sheet.rows(), [&](std::size_t i) { return sheet.row(i)[0]; }) ||
        (is_name(row[0]) && !has_number(names))) {
      return RowNames::likely;
    }
  }
  return RowNames::none;
}

std::vector<std::string> column_names(const Document& document, const Sheet& sheet) {
  const Pieces names = likely_header(document, sheet);
  return sheet.keys.empty() ? std::vector<std::string>(names.begin(), names.end()) : sheet.keys;
}

std::size_t column_named(const Document& document, Sheet& sheet, std::string_view name) {
  std::string_view place = sheet.cells[0];
  std::size_t j = position_of(document, place, Pieces(sheet.keys.begin(), sheet.keys.end()), name);
  if (j < sheet.keys.size()) return j;

  Pieces above = sheet.keys.empty() ? lines_above(document, sheet) : Pieces();
  // A row's label may be the name too.
  std::ranges::stable_partition(above,
                                [&](auto line) { return !has_number(as_header(line, sheet)); });
  for (const std::string_view line : above) {
    const Pieces names = as_header(line, sheet);
    j = position_of(document, line, names, name);
    if (j < std::min(names.size(), sheet.columns)) {
      sheet.header = line;
      return j;
    }
  }
  const Pieces names = likely_header(document, sheet);
  const std::vector<std::string> header = column_names(document, sheet);
  if (!names.empty()) place = names[0];
  if (header.empty()) {
    document.refuse(place, "no header above this row names each of its columns, so there is no ",
                    excerpt(name), "; choose the column by number, from 1 to ", sheet.columns);
  }
  document.refuse(place, "no column is called ", excerpt(name), "; choose from ", listed(header),
                  ", or by number");
}

std::string listed(std::span<const std::string> names) {
  constexpr std::size_t most = 12;
  std::string text;
  for (const std::string& name : names.first(std::min(names.size(), most))) {
    if (!name.empty()) text.append(text.empty() ? "" : ", ").append(excerpt(name));
  }
  return names.size() > most ? text + ", ..." : text;
}

void settle_top(const Document& document, Sheet& sheet, std::span<const std::size_t> columns) {
  if (!sheet.delimited) return;
  TopOfTable top(document, sheet, columns);
  top.take_rows();
  top.remark_on_headings();
  top.remark_on_first_row();
  if (std::ranges::min(columns) > 0) check_for_totals(document, sheet);
}

void refuse_cell(const Document& document, std::string_view cell, bool near_top) {
  const std::string skip = near_top ? ", or give --skip " + std::to_string(document.line_of(cell)) +
                                          " if the rows start below it"
                                    : "";
  if (is_overflow(cell)) {
    document.refuse(cell, excerpt(cell), " stands for a number that overflowed its cell; save the ",
                    "file again with a wider column", skip);
  }
  if (is_name(cell) && !is_formula(cell)) {
    document.refuse(cell, excerpt(cell), " is text among the numbers; remove the line", skip);
  }
  if (cell.empty()) {
    document.refuse(cell, "an empty entry is not a number; fill it in or remove the line", skip);
  }
  document.refuse(cell, excerpt(cell), " is not a number; write one like 0.25, 2.5e-1 or 1/4, ",
                  "without units or thousands separators, or remove the line", skip);
}

}  // namespace fdw::io
