#include "cli/formats/heading.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <ranges>
#include <string>
#include <vector>

#include "cli/formats/header.hpp"
#include "cli/formats/separator.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

/// A line of dashes, hashes or stars.
bool is_ruled(std::string_view line) {
  return line.size() > 2 && line.find_first_not_of("-=+|:#* \t") == std::string_view::npos;
}

/// The topmost line without a number, in the last run of headings that are as wide as the rows.
std::string_view apparent_header(const Sheet& sheet) {
  const std::size_t width = used_width(sheet.row(0));
  std::string_view header;
  for (auto line = sheet.headings.rbegin(); line != sheet.headings.rend(); ++line) {
    if (is_ruled(*line)) continue;
    const Pieces cells = cells_of(*line, sheet.separator);
    if (used_width(cells) != width && !header.empty()) break;
    if (used_width(cells) == width && !has_number(cells)) header = *line;
  }
  return header;
}

/// Decides, from the rows upwards, what each heading is.
class TopOfTable {
 public:
  TopOfTable(const Document& document, Sheet& sheet, std::span<const std::size_t> columns)
      : document_(document),
        sheet_(sheet),
        columns_(columns),
        width_(sheet.row(0)),
        labelled_(is_name(sheet.cells[0])),
        header_(sheet.header.empty() ? apparent_header(sheet) : sheet.header) {}

  /// A heading with values in the wanted columns is a row that has a label.
  void take_rows() {
    Pieces taken;  // backwards
    for (Pieces& headings = sheet_.headings; !headings.empty(); headings.pop_back()) {
      const std::string_view line = headings.back();
      Pieces cells = cells_of(line, sheet_.separator);
      if (is_settled(line)) break;
      refuse_damaged_row(line, cells);
      if (!width_.fits(cells)) break;
      cells.resize(sheet_.columns, line.substr(line.size()));
      const auto is_value = [&](std::size_t j) {
        if (j == 0 || is_name(cells[j]))
          return is_below_header(line) && has_number(words(cells[j]));
        if (cells[j] == "-") return labelled_;  // else the unit of a pure number
        return !cells[j].empty() || (is_below_header(line) && !cells[0].empty());
      };
      const auto shows_row = [&](std::size_t j) {
        return is_numeric(cells[j]) || (cells[j].empty() && has_number(cells));
      };
      if (!std::ranges::all_of(columns_, is_value) &&
          !(is_below_header(line) && std::ranges::any_of(columns_, shows_row))) {
        break;
      }
      taken.insert(taken.end(), cells.rbegin(), cells.rend());
    }
    sheet_.cells.insert(sheet_.cells.begin(), taken.rbegin(), taken.rend());
  }

  /// One remark does, since skipping that line skips all above it.
  void remark_on_headings() const {
    bool nearest = true;
    for (const std::string_view line : std::views::reverse(sheet_.headings)) {
      if (could_be_row(line, nearest)) {
        document_.remark(line, excerpt(trimmed(line)),
                         " is taken for part of the header, but could be a row; write it as "
                         "numbers, or give --skip ",
                         document_.line_of(line.substr(line.size())), " to pass over it");
        return;
      }
      nearest = nearest && is_ruled(line);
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
    } else if (header_.empty() && could_number_columns(row, last)) {
      other = "a header";
    } else if (header_.empty() && (starts_unlike(last) || stands_apart()) &&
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

  [[nodiscard]] bool starts_unlike(Lines row) const {
    const std::string_view first = sheet_.cells[0];
    return is_numeric(row[0]) ? !is_numeric(first)
                              : is_name(first) && !row[0].empty() && !is_label(row[0]);
  }

  /// pandas heads unnamed columns 0, 1, and so on, and writes every decimal with a point.
  [[nodiscard]] bool could_number_columns(Lines row, Lines last) const {
    if (row.size() > 2) {
      const std::size_t first = labelled_ ? 1 : 0;
      return counts_up(row.subspan(first)) && !is_whole(last[first]) &&
             (first == 0 || is_numeric(last[1]));
    }
    return row.size() == 2 && row[0] == "0" && row[1] == "1" &&
           std::ranges::none_of(Lines(sheet_.cells).subspan(sheet_.columns), is_whole);
  }

  /// Whether the first of the labelled rows breaks a pattern that all the others keep, as a title
  /// such as "Rate,100" does: the order of their values, or the form of their labels.
  [[nodiscard]] bool stands_apart() const {
    if (!labelled_ || sheet_.rows() < 3 || width_.used != columns_.size() + 1) return false;
    const auto form = [&](std::size_t i) {
      std::string letters(sheet_.row(i)[0]);
      std::erase_if(letters, is_digit);
      return letters.size() == 1 ? "a" : letters;
    };
    std::vector<double> values(sheet_.rows());
    bool labels_alike = true;
    for (std::size_t i = 0; i < values.size(); ++i) {
      scan_cell(sheet_.row(i)[columns_[0]], values[i]);
      labels_alike = labels_alike && (i == 0 || form(i) == form(1));
    }
    const auto is_in_order = [](std::span<const double> list) {
      return std::ranges::is_sorted(list) || std::ranges::is_sorted(list, std::greater());
    };
    if (labels_alike) return form(0) != form(1) && values[0] != 0;
    return values.size() > 3 && !is_in_order(values) && is_in_order(std::span(values).subspan(1));
  }

  /// As 3, 2, 1, 0 does, in which the 3 counts nothing.
  [[nodiscard]] bool continues_evenly() const {
    std::array<double, 3> start{};
    for (std::size_t i = 0; i < std::min(start.size(), sheet_.rows()); ++i) {
      scan_cell(sheet_.row(i)[0], start.at(i));
    }
    return sheet_.rows() < start.size() || start[1] - start[0] == start[2] - start[1];
  }

  [[nodiscard]] bool is_wanted(std::size_t j) const {
    return std::ranges::find(columns_, j) != columns_.end();
  }

  /// For a heading with an overflow in place of a number, or with "about 5" under a header.
  void refuse_damaged_row(std::string_view line, const Pieces& cells) const {
    const bool fits = width_.fits(cells);
    const bool frame = cells.size() == 1 ? is_ruled(line) && closes_frame(line)
                                         : is_overflow(cells.back()) && is_overflow(cells[0]) &&
                                               is_label(cells[1]);
    for (std::size_t j = 0; j < cells.size() && !frame; ++j) {
      if (is_overflow(cells[j]) && (fits ? is_wanted(j) : is_numeric(cells.back()))) {
        refuse_cell(document_, cells[j], true);
      }
    }
    if (width_.used == 1 && cells.size() == 2 && is_numeric(cells[1]) && is_below_header(line)) {
      refuse_cell(document_, trimmed(line), true);
    }
  }

  /// `nearest` says that only ruled lines are between this one and the rows.
  [[nodiscard]] bool could_be_row(std::string_view line, bool nearest) const {
    const Pieces cells = cells_of(line, sheet_.separator);
    const bool fits = width_.fits(cells);
    const bool alone = width_.used == 1;
    if (is_settled(line)) {
      return fits && line.data() != sheet_.header.data() && !starts_with_name(line);
    }
    if (is_overflow(trimmed(line))) return nearest && !closes_frame(line);
    if (is_ruled(line)) return alone && fits;
    if (fits) {
      const auto holds_formula = [&](std::size_t j) {
        return j < cells.size() && (j == 0 || labelled_) && is_formula(cells[j]);
      };
      return has_number(cells) || is_below_header(line) ||
             (nearest && std::ranges::any_of(columns_, holds_formula));
    }
    // Under the names, pandas prints its index's name, and Julia and R the columns' types.
    if (sheet_.row_names != RowNames::none) return is_below_header(line) && has_number(cells);
    if (is_below_header(line)) return has_number(cells) || labelled_ || sheet_.separator != blanks;
    if (alone) return nearest && (is_numeric(cells.back()) || is_formula(trimmed(line)));
    return nearest && has_number(cells) &&
           (labelled_ || (cells.size() > width_.all && is_numeric(cells.back())));
  }

  const Document& document_;
  Sheet& sheet_;
  std::span<const std::size_t> columns_;
  Width width_;
  bool labelled_;
  std::string_view header_;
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
  if (groups_thousands(cell)) {
    document.refuse(cell, excerpt(cell), " has thousands separators; save the file without them");
  }
  if (is_name(cell) && !is_formula(cell)) {
    document.refuse(cell, excerpt(cell),
                    " is text among the numbers; put a number there or remove the line", skip);
  }
  if (cell.empty()) {
    document.refuse(cell, "an empty entry is not a number; fill it in or remove the line", skip);
  }
  document.refuse(cell, excerpt(cell), " is not a number; write one like 0.25, 2.5e-1 or 1/4, ",
                  "without units or thousands separators, or remove the line", skip);
}

}  // namespace fdw::io
