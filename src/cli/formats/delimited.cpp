// Which lines of delimited text are rows. heading.cpp has the last word on those at the top.
#include <algorithm>
#include <iterator>
#include <string>

#include "cli/formats/header.hpp"
#include "cli/formats/heading.hpp"
#include "cli/formats/marked_rows.hpp"
#include "cli/formats/separator.hpp"
#include "cli/formats/sheet.hpp"
#include "cli/formats/wrapped_list.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

void merge_lines(Pieces& lines, const Pieces& more) {
  const auto middle = lines.insert(lines.end(), more.begin(), more.end());
  std::ranges::inplace_merge(lines, middle, {}, [](std::string_view line) { return line.data(); });
}

/// Removes the lines that programs add to a table, and returns the separator that Excel's names.
std::optional<char> remove_annotations(Pieces& lines) {
  if (lines.size() > 1 && lines.back().find("dtype: ") != std::string_view::npos) lines.pop_back();
  const std::string_view first = trimmed(lines[0]);
  if (lines.size() == 1 || first.size() != 5 || !folded(first).starts_with("sep=")) return {};
  lines.erase(lines.begin());
  return first.back();
}

/// A cell in quotes may hold line ends, unless the lines are rows without that.
void join_quoted_lines(Pieces& lines, char separator) {
  const auto has_quote = [](std::string_view line) { return line.find('"') != line.npos; };
  const auto width = [&](std::string_view line) { return cells_of(line, separator).size(); };
  auto kept = lines.begin();
  for (auto line = lines.begin(); line != lines.end(); ++line, ++kept) {
    *kept = *line;
    if (separator == blanks || !has_quote(*line) || std::ranges::count(*line, '"') % 2 == 0)
      continue;
    const auto last = std::find_if(line + 1, lines.end(), has_quote);
    if (last == lines.end()) continue;
    const std::string_view joined(line->begin(), last->end());
    const Pieces cells = cells_of(joined, separator);
    const bool one_cell = std::ranges::any_of(cells, [&](std::string_view cell) {
      return cell.data()[cell.size()] == '"' && cell.data() <= line->data() + line->size() &&
             cell.data() + cell.size() >= last->data();
    });
    if (one_cell && std::min(width(*line), width(*last)) < cells.size()) {
      *kept = joined;
      line = last;
    }
  }
  lines.erase(kept, lines.end());
}

/// The rows start at the first line that starts with a value, or if they have labels, that is like
/// the last and holds a number. A header that has a wanted name is above them in any case.
std::size_t first_row(Lines lines, char separator, const Wanted& wanted) {
  const Pieces last = cells_of(lines.back(), separator);
  const bool labelled = starts_with_name(lines.back());
  const auto is_row = [&](std::string_view line) {
    if (!starts_with_name(line) || starts_r_vector(line)) return true;
    const Pieces cells = cells_of(line, separator);
    return labelled && Width(last).fits(cells) && has_number(cells);
  };
  const auto is_header = [&, names = wanted.names()](std::string_view line) {
    const Pieces cells = cells_of(line, separator);
    for (std::size_t j = 0; Width(last).fits(cells) && j < std::min(cells.size(), last.size());
         ++j) {
      if (is_numeric(last[j]) && is_called(cells[j], names[0])) return true;
    }
    return false;
  };
  // Far down, such a line is a second header, which is refused where it stands.
  constexpr std::size_t longest_preamble = 1000;
  const Lines preamble =
      lines.first(wanted.names().empty() ? 0 : std::min(lines.size() - 1, longest_preamble));
  const auto header = std::ranges::find_if(preamble, is_header);
  const auto from = lines.begin() + (header == preamble.end() ? 0 : header - preamble.begin() + 1);
  return static_cast<std::size_t>(std::find_if(from, lines.end(), is_row) - lines.begin());
}

/// Fills the sheet, and returns the first row that is unlike the first, if there is one.
std::optional<std::string_view> fill_sheet(Sheet& sheet, const Document& document, Lines rows) {
  Pieces cells = cells_of(rows[0], sheet.separator);
  const Width first(cells);
  sheet.columns = first.all;
  sheet.cells.clear();
  // The first row of a ragged file may promise more cells than the file has bytes.
  const std::size_t expected = std::min(rows.size() * sheet.columns, document.text().size());
  require_cells(expected, document.name());
  sheet.cells.reserve(expected);
  for (const std::string_view line : rows) {
    split_cells(cells, line, sheet.separator);
    if (!first.fits(cells)) return line;
    require_cells(sheet.cells.size() + sheet.columns, document.name());
    cells.resize(sheet.columns, line.substr(line.size()));
    sheet.cells.insert(sheet.cells.end(), cells.begin(), cells.end());
  }
  return {};
}

[[noreturn]] void refuse_ragged(const Document& document, Lines rows, std::string_view line,
                                char separator) {
  const Pieces cells = cells_of(line, separator);
  if (is_name(cells[0]) && !starts_with_name(rows[0])) refuse_cell(document, cells[0], false);
  const std::size_t width = used_width(cells);
  const std::string skip = "--skip " + std::to_string(document.line_of(line) - 1);
  const bool rest_alike = Width(cells).fits(cells_of(rows.back(), separator));
  document.refuse(line, excerpt(line), " has ", width, width == 1 ? " entry" : " entries",
                  ", but line ", document.line_of(rows[0]), " (", excerpt(rows[0]), ") has ",
                  used_width(cells_of(rows[0], separator)), "; fill in what is missing, ",
                  rest_alike && (rows.size() == 2 || line.data() != rows.back().data())
                      ? "give " + skip + " if the rows start here, "
                      : "",
                  "or say with --separator what parts the columns");
}

}  // namespace

Sheet delimited_sheet(const Document& document, Pieces lines, const Wanted& wanted) {
  Pieces comments = document.comments();
  merge_lines(lines, take_only_rows(comments, lines));
  if (lines.empty()) detail::fail(ErrorCode::bad_file, document.name(), " holds no numbers");

  const std::optional<char> declared = remove_annotations(lines);
  const std::optional<char> given =
      document.layout().separator ? document.layout().separator : declared;
  Sheet sheet{.delimited = true,
              .separator = given ? *given : find_separator(document, lines, wanted)};
  join_quoted_lines(lines, sheet.separator);
  std::size_t top = first_row(lines, sheet.separator, wanted);
  if (top == lines.size()) {
    document.refuse(lines.back(), "the file ends with ", excerpt(lines.back()),
                    " and has no row of numbers; if it has columns, say with --separator what "
                    "parts them");
  }
  if (numbers_the_columns(document, lines, top, sheet.separator)) sheet.header = lines[top++];
  const char* const start = lines[top].data();
  const Pieces marked = rows_among(document, comments, lines, top, sheet.separator);
  merge_lines(lines, marked);
  // Hashes above the first row are left for settle_top to judge, as stars are.
  while (lines[top].data() < start && (is_overflow(lines[top]) || !starts_comment(lines[top])))
    ++top;
  sheet.headings.assign(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(top));
  const Lines rows = Lines(lines).subspan(top);

  if (wanted.expect == Expect::list && sheet.separator == blanks && sheet.header.empty() &&
      (top == 0 || words(lines[top - 1]).size() != words(rows[0]).size() ||
       lines[top - 1].ends_with('='))) {
    if (std::optional<Pieces> list = wrapped_list(document, rows)) {
      sheet.columns = 1;
      sheet.cells = *std::move(list);
      return sheet;
    }
  }
  if (const auto odd = fill_sheet(sheet, document, rows)) {
    // What looked like comments at the ends of rows may be labels.
    Pieces whole;
    std::ranges::transform(rows, std::back_inserter(whole),
                           [&](auto row) { return document.line_at(row); });
    if (fill_sheet(sheet, document, whole)) refuse_ragged(document, rows, *odd, sheet.separator);
  }
  sheet.row_names = row_names_of(document, sheet);
  return sheet;
}

}  // namespace fdw::io
