#include "cli/formats/columns.hpp"

#include <algorithm>
#include <fdweights/support/error.hpp>
#include <utility>

#include "cli/formats/header.hpp"
#include "cli/formats/heading.hpp"
#include "cli/formats/time_text.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

std::size_t numbered_column(const std::string& name, std::string_view column, std::size_t count) {
  if (column_number(column).empty()) {
    detail::fail(ErrorCode::bad_file, name, " has no names for its columns, so there is no ",
                 excerpt(column), "; choose the column by number, from 1 to ", count);
  }
  return static_cast<std::size_t>(
      parse_integer(column_number(column), name + ": the column", 1, static_cast<long>(count)) - 1);
}

template <class Test>
bool any_in_column(const Sheet& sheet, std::size_t j, Test test) {
  for (std::size_t i = 0; i < sheet.rows(); ++i) {
    if (test(sheet.row(i)[j])) return true;
  }
  return false;
}

/// A column of times is one of values, if x would be lacking without it. Cells that carry on a time
/// are no column of their own.
void count_times_as_values(const Sheet& sheet, Positions& found) {
  const Lines row = sheet.row(sheet.rows() / 2);
  const auto j = static_cast<std::size_t>(std::ranges::find_if(row, looks_like_time) - row.begin());
  if (j == row.size()) return;
  const std::size_t last = j + cells_continuing_time(row.subspan(j));
  std::erase_if(found, [&](std::size_t column) { return column > j && column <= last; });
  if (found.size() == 1 && found[0] != j) found.push_back(j);
  if (found.size() == 2 && found[1] == j) std::swap(found[0], found[1]);
}

/// The columns of numbers, if all the others hold labels.
Positions columns_of_numbers(const Document& document, const Sheet& sheet,
                             const ColumnCount& count) {
  const Positions filled = filled_columns(sheet);
  if (filled.size() <= 1 && count.least == 1) return {filled.empty() ? 0 : filled[0]};
  Positions found = filled;
  std::erase_if(found, [&](std::size_t j) { return holds_labels(sheet, j); });
  if (count.least == 2) count_times_as_values(sheet, found);
  if (found.size() > count.least && found.size() <= count.most + 1 && found[0] == 0 &&
      any_in_column(sheet, 0, is_label)) {
    document.remark(sheet.cells[0], "the first column is taken for labels; give ", count.options,
                    " to choose for yourself");
    found.erase(found.begin());
  }
  if (count.allows(found.size())) return found;
  ask_for_columns(document.place_of(sheet.cells[0]),
                  found.size() < count.least && !found.empty() ? found.size() : filled.size(),
                  count, listed(column_names(document, sheet)));
}

/// A whole number counts the columns. But if one of those given can only be a name, all are names.
Positions given_columns(const Document& document, Sheet& sheet, const Wanted& wanted) {
  find_header(document, sheet, wanted.names());
  const std::vector<std::string> header = column_names(document, sheet);
  const auto is_in_header = [&](const std::string& choice) {
    return is_whole(choice) && std::ranges::find(header, choice) != header.end();
  };
  const bool numbers_are_names = std::ranges::any_of(wanted.columns, [&](const auto& choice) {
    return is_in_header(choice) && !can_count(choice, sheet.columns);
  });
  Positions columns;
  for (const std::string& choice : wanted.columns) {
    if (column_number(choice).empty() || (numbers_are_names && is_in_header(choice))) {
      columns.push_back(column_named(document, sheet, column_name(choice)));
      continue;
    }
    const std::size_t j = numbered_column(document.name(), choice, sheet.columns);
    if (is_in_header(choice) && j < header.size() && header[j] != choice) {
      document.remark(sheet.cells[0], choice, " is taken to count the columns, which gives ",
                      excerpt(header[j]), ", but it is also a name; write column:", choice,
                      " or name:", choice, " to say which");
    }
    columns.push_back(j);
  }
  return columns;
}

void require_different_columns(const std::string& name, Positions columns,
                               const ColumnCount& count) {
  if (!count.allows(columns.size())) {
    detail::fail(ErrorCode::invalid_argument, name, ": ", columns.size(),
                 " columns are chosen; choose ", count.choice, " with ", count.options);
  }
  std::ranges::sort(columns);
  if (std::ranges::adjacent_find(columns) != columns.end()) {
    detail::fail(ErrorCode::invalid_argument, name, ": the same column is chosen twice by ",
                 count.options, "; choose another");
  }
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

}  // namespace

Contents::Contents(Source source, const Wanted& wanted) : name(source.name) {
  const bool has_layout = source.layout.skip > 0 || source.layout.separator;
  const Warn warn = source.warn;
  if (source.bytes.starts_with(npy_magic)) {
    array = read_npy(source, wanted.expect == Expect::samples);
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

Positions chosen_columns(const Document& document, Sheet& sheet, const Wanted& wanted,
                         const ColumnCount& count) {
  Positions columns = wanted.columns.empty() ? columns_of_numbers(document, sheet, count)
                                             : given_columns(document, sheet, wanted);
  require_different_columns(document.name(), columns, count);
  if (!wanted.names().empty() && sheet.row_names == RowNames::likely &&
      column_names(document, sheet)[0].empty()) {
    remark_on_row_names(document, sheet);
  }
  settle_top(document, sheet, columns);
  return columns;
}

Positions array_columns(const std::string& name, std::size_t columns, const Wanted& wanted,
                        const ColumnCount& count) {
  if (wanted.columns.empty() && !count.allows(columns)) ask_for_columns(name, columns, count);
  Positions chosen(wanted.columns.empty() ? columns : wanted.columns.size());
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    chosen[k] = wanted.columns.empty() ? k : numbered_column(name, wanted.columns[k], columns);
  }
  require_different_columns(name, chosen, count);
  return chosen;
}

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

void remark_on_row_names(const Document& document, const Sheet& sheet) {
  if (is_name(sheet.cells[0])) return;
  document.remark(sheet.cells[0], "the header is one name short, so the first column is taken for ",
                  "row names; add a name for that column, or remove the header");
}

void ask_for_columns(const std::string& place, std::size_t found, const ColumnCount& count,
                     const std::string& names) {
  if (found < count.least) {
    detail::fail(ErrorCode::bad_file, place, ": there is one column of numbers; add one for x, or ",
                 "say with --separator what parts the columns");
  }
  detail::fail(ErrorCode::bad_file, place, ": there are ", found, " columns",
               names.empty() ? "" : " (" + names + ")", "; choose ", count.choice, " with ",
               count.options, ", by ", names.empty() ? "" : "name or by ", "number from 1");
}

template <Readable T>
std::vector<T> values_of(const Document& document, const Sheet& sheet, const Pieces& cells) {
  std::vector<T> values(cells.size());
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const Scan result = scan_cell(cells[k], values[k]);
    if (result == Scan::not_a_number) {
      if (k == 0 && cells.size() > 1 && sheet.columns > 1 && sheet.rows() > 1 &&
          !has_number(cells) && !is_overflow(cells[0]) && !groups_thousands(cells[0])) {
        document.refuse(cells[0], "the column that starts with ", excerpt(cells[0]),
                        " holds no numbers; choose another, or write it as plain numbers, without "
                        "units. For dates in --x, give --time-format");
      }
      const bool near_top = k == 0 || (k < cells.size() / 2 && is_name(cells[k]));
      refuse_cell(document, cells[k], near_top && sheet.delimited && sheet.rows() > 1);
    }
    if (result != Scan::number) refuse_number(result, cells[k], document.place_of(cells[k]));
  }
  require_plain_marks(document, sheet, cells);
  return values;
}

template std::vector<double> values_of(const Document&, const Sheet&, const Pieces&);
template std::vector<Rational> values_of(const Document&, const Sheet&, const Pieces&);

std::string place_in_list(const Document& document, std::string_view first, std::string_view last,
                          std::string_view cell, std::size_t k) {
  const std::string line = "line " + std::to_string(document.line_of(cell));
  const bool one_line = document.line_of(first) == document.line_of(last);
  return one_line ? line + ", entry " + std::to_string(k + 1) : line;
}

}  // namespace fdw::io
