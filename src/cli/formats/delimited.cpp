// Which lines of delimited text are rows. heading.cpp has the last word on those at the top.
#include <algorithm>
#include <functional>
#include <iterator>
#include <string>

#include "cli/formats/heading.hpp"
#include "cli/formats/separator.hpp"
#include "cli/formats/sheet.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

void merge_lines(Pieces& lines, const Pieces& more) {
  const auto middle = lines.insert(lines.end(), more.begin(), more.end());
  std::ranges::inplace_merge(lines, middle, {}, [](std::string_view line) { return line.data(); });
}

bool starts_r_vector(std::string_view line) { return trimmed(line).starts_with("[1] "); }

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

/// In a table of one column, a line of hashes is a number that overflowed, unless it frames a
/// comment or is wider than any number.
Pieces overflows_among(const Document& document, Lines comments, std::string_view first_row) {
  const auto has_text = [&](std::size_t k, std::string_view next_to) {
    if (k >= comments.size() || is_overflow(comments[k])) return false;
    const auto [above, below] =
        std::minmax(comments[k], next_to, [](auto a, auto b) { return a.data() < b.data(); });
    return std::string_view(above.end(), below.begin()).find_first_not_of(" \t\n") ==
           std::string_view::npos;
  };
  Pieces found;
  std::string_view doubtful;
  bool framed = false;
  for (std::size_t k = 0; k < comments.size(); ++k) {
    const std::string_view line = comments[k];
    if (!is_overflow(line)) continue;
    const bool above = line.data() < first_row.data();
    const bool opens = has_text(k + 1, line);
    const bool wide = line.size() > widest_overflow;
    if (!opens && !wide && !has_text(k - 1, line)) {
      found.push_back(line);
    } else if (!(above && (opens || framed || wide)) && doubtful.empty()) {
      doubtful = line;
    }
    framed = framed || opens;
  }
  if (!doubtful.empty()) {
    document.remark(doubtful, excerpt(doubtful), " is taken for a comment, but could be a number ",
                    "that overflowed its cell; write the number, or remove the line");
  }
  return found;
}

/// The lines that start like comments but are rows: they are like the other rows, and stand in a
/// column of labels.
Pieces rows_among(const Document& document, Lines comments, Lines lines, std::size_t top,
                  char separator) {
  const Pieces last = cells_of(lines.back(), separator);
  if (comments.empty()) return {};
  if (used_width(last) == 1 && !starts_with_name(lines[top])) {
    return overflows_among(document, comments, lines[top]);
  }
  const auto is_like_last = [&](const Pieces& cells) {
    bool like = false;
    for (std::size_t j = 1; Width(last).fits(cells) && j < std::min(cells.size(), last.size());
         ++j) {
      if (is_numeric(last[j]) && is_name(cells[j]) && !is_overflow(cells[j])) return false;
      like = like || is_numeric(last[j]);
    }
    return like;
  };
  const bool labelled = std::ranges::any_of(lines.subspan(top), [&](std::string_view line) {
    return !is_numeric(cells_of(line, separator)[0]);
  });
  Pieces found;
  bool told = false;
  for (const std::string_view line : comments) {
    const Pieces cells = cells_of(line, separator);
    if ((top > 0 && line.data() < lines[top - 1].data()) || !is_like_last(cells)) continue;
    const std::string_view word =
        cells[0].substr(std::min(cells[0].find_first_not_of("#%!/"), cells[0].size()));
    const bool spaced = word.starts_with(' ');
    const bool numbered = is_whole(word) || is_overflow(cells[0]);
    const bool row =
        is_overflow(cells[0]) ||
        (labelled && !spaced && (numbered || top > 0 || line.data() > lines[top].data()));
    if (row) found.push_back(line);
    if (told || (row ? numbered : spaced && !labelled)) continue;
    document.remark(line, excerpt(line), " is taken for a ", row ? "row" : "comment",
                    "; put its first cell in quotes to keep it, or remove the line");
    told = true;
  }
  return found;
}

/// One list that runs over several lines, as Fortran's and R's do. Fortran indents its lines, and a
/// table that is read across seldom ascends or descends.
std::optional<Pieces> wrapped_list(const Document& document, Lines rows) {
  const bool from_r = starts_r_vector(rows[0]);
  const std::size_t width = words(rows[0]).size();
  if (rows.size() == 1 || width == 1) return {};
  Pieces cells;
  std::vector<double> values;
  for (const std::string_view& line : rows) {
    const Pieces row = words(line);
    if (row.size() > width || (row.size() < width && &line != &rows.back())) return {};
    if (from_r && row[0] != "[" + std::to_string(cells.size() + 1) + "]") return {};
    require_cells(cells.size() + row.size(), document.name());
    for (const std::string_view cell : Lines(row).subspan(from_r ? 1 : 0)) {
      cells.push_back(cell);
      if (scan(cell, values.emplace_back()) == Scan::not_a_number && !is_overflow(cell)) return {};
    }
  }
  if (from_r || std::ranges::any_of(cells, is_overflow)) return cells;
  const bool indented = std::ranges::all_of(rows, [](auto line) { return line[0] == ' '; });
  const bool sorted =
      std::ranges::is_sorted(values) || std::ranges::is_sorted(values, std::greater());
  const bool ragged = cells.size() % width != 0;
  // List output gives every real at least nine digits.
  const bool long_cells = std::ranges::all_of(cells, [](auto cell) { return cell.size() > 9; });
  if (ragged ? !indented && !sorted : !(indented && sorted && long_cells)) return {};
  if (!(ragged && indented && sorted) && !document.layout().separator) {
    document.remark(rows[0], "these lines are taken for one list, not for a table; give ",
                    "--separator space to confirm that, or --column to choose a column");
  }
  return cells;
}

/// Fills the sheet, and returns the first row that is unlike the first, if there is one.
std::optional<std::string_view> fill_sheet(Sheet& sheet, const Document& document, Lines rows) {
  Pieces cells = cells_of(rows[0], sheet.separator);
  const Width first(cells);
  sheet.columns = first.all;
  sheet.cells.clear();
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
  if (lines.empty() || (!holds_number(lines.back()) && starts_with_name(lines.back()))) {
    // Every row may have a label such as #1.
    const auto [first, last] = std::ranges::stable_partition(comments, [&](std::string_view line) {
      return (!lines.empty() && line.data() < lines.back().data()) || line.size() < 2 ||
             is_blank(line[1]) || !holds_number(line.substr(line.find_first_of(" \t,;|") + 1)) ||
             line.find_first_of(" \t,;|") == line.npos;
    });
    merge_lines(lines, {first, last});
    comments.erase(first, last);
  }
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
