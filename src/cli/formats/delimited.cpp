// Which lines of delimited text are rows. heading.cpp has the last word on those at the top.
#include <algorithm>
#include <iterator>
#include <string>
#include <utility>

#include "cli/formats/header.hpp"
#include "cli/formats/heading.hpp"
#include "cli/formats/marked_rows.hpp"
#include "cli/formats/separator.hpp"
#include "cli/formats/sheet.hpp"
#include "cli/formats/time_text.hpp"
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

/// The cells of the last row, or if rows may be short, of the fullest among the last few.
Pieces model_row(Lines lines, char separator, const Wanted& wanted) {
  constexpr std::size_t few = 20;
  Pieces model = cells_of(lines.back(), separator);
  if (!wanted.allows_short_rows()) return model;
  for (std::size_t k = 2; k < std::min(lines.size(), few); ++k) {
    Pieces cells = cells_of(lines[lines.size() - k], separator);
    if (!has_number(cells)) break;
    if (used_width(cells) > model.size()) model = std::move(cells);
  }
  return model;
}

/// The rows start at the first line that starts with a value, or if they have labels, that is like
/// the last and holds a number. A header that has the wanted names is above them in any case.
std::size_t first_row(Lines lines, char separator, const Wanted& wanted) {
  const Pieces last = model_row(lines, separator, wanted);
  const auto is_header = [&, names = wanted.names()](std::string_view line) {
    const Pieces cells = cells_of(line, separator);
    const auto heads_values = [&](const std::string& name) {
      for (std::size_t j = 0; j < std::min(cells.size(), last.size()); ++j) {
        const bool is_value = !is_name(last[j]) || looks_like_time(last[j]);
        if (is_value && is_called(cells[j], name)) return true;
      }
      return false;
    };
    return Width(last).fits(cells) && std::ranges::all_of(names, heads_values);
  };
  // Far down, such a line is a second header, which is refused where it stands.
  constexpr std::size_t longest_preamble = 1000;
  const Lines preamble =
      lines.first(wanted.names().empty() ? 0 : std::min(lines.size() - 1, longest_preamble));
  const auto header = std::ranges::find_if(preamble, is_header);
  const bool headed = header != preamble.end();
  const auto is_row = [&, labelled = starts_with_name(lines.back())](std::string_view line) {
    if (!starts_with_name(line) || starts_r_vector(line)) return true;
    const Pieces cells = cells_of(line, separator);
    const bool is_short = headed && separator != blanks && cells.size() < last.size();
    return labelled && (Width(last).fits(cells) || is_short) &&
           (has_number(cells) || (wanted.expect == Expect::samples && looks_like_time(cells[0])));
  };
  const auto from = lines.begin() + (headed ? header - preamble.begin() + 1 : 0);
  return static_cast<std::size_t>(std::find_if(from, lines.end(), is_row) - lines.begin());
}

/// Whether lines[top] is a header after all: it has a wanted number that can only be a name, and
/// the line above it has not.
bool names_by_numbers(const Document& document, Lines lines, std::size_t top, char separator,
                      const Wanted& wanted) {
  const Pieces cells = cells_of(lines[top], separator);
  const Pieces above = top > 0 ? cells_of(lines[top - 1], separator) : Pieces();
  const auto is_only_a_name = [&](const std::string& choice) {
    return is_whole(choice) && !can_count(choice, cells.size()) &&
           std::ranges::count(cells, choice) > 0 && above.size() != cells.size();
  };
  if (top + 1 == lines.size() || std::ranges::none_of(wanted.columns, is_only_a_name)) return false;
  if (std::ranges::all_of(cells, is_numeric) && !document.layout().skip) {
    document.remark(lines[top], excerpt(lines[top]), " is taken for the header, since it has the ",
                    "name that you gave; give --skip ", document.line_of(lines[top]),
                    " to confirm that");
  }
  return true;
}

/// Fills the sheet with rows as wide as the model, and returns the first that is unlike it, if
/// there is one. Shorter rows are padded if `pads` is set.
std::optional<std::string_view> fill_sheet(Sheet& sheet, const Document& document, Lines rows,
                                           std::string_view model, bool pads) {
  Pieces cells = cells_of(model, sheet.separator);
  const Width width(cells);
  sheet.columns = width.all;
  sheet.cells.clear();
  // The first row of a ragged file may promise more cells than the file has bytes.
  const std::size_t expected = std::min(rows.size() * sheet.columns, document.text().size());
  require_cells(expected, document.name());
  sheet.cells.reserve(expected);
  for (const std::string_view line : rows) {
    split_cells(cells, line, sheet.separator);
    if (!width.fits(cells)) {
      if (!pads) return line;
      if (cells.size() < width.all) sheet.short_rows.push_back(line);
    }
    require_cells(sheet.cells.size() + sheet.columns, document.name());
    cells.resize(sheet.columns, line.substr(line.size()));
    sheet.cells.insert(sheet.cells.end(), cells.begin(), cells.end());
  }
  return {};
}

/// Whether two cells in a row could be one number, cut at a comma between its thousands.
bool has_cut_number(std::string_view line, char separator) {
  const Pieces cells = cells_of(line, separator);
  return separator == ',' && std::ranges::adjacent_find(cells, [](auto a, auto b) {
                               return groups_thousands({a.data(), b.data() + b.size()});
                             }) != cells.end();
}

/// Pads the short rows. That is safe if a header is as wide as the widest row, or, with no header,
/// if that row is the first. Otherwise it may be the widest row that is wrong.
bool fill_with_short_rows(Sheet& sheet, const Document& document, Lines rows) {
  const auto width = [&](std::string_view line) {
    return used_width(cells_of(line, sheet.separator));
  };
  sheet.full_row = *std::ranges::max_element(rows, {}, width);
  fill_sheet(sheet, document, rows, sheet.full_row, true);
  if (!column_names(document, sheet).empty()) return true;
  if (!sheet.headings.empty()) {
    return sheet.separator != blanks && width(sheet.headings.back()) >= sheet.columns;
  }
  return sheet.full_row.data() == rows[0].data() && !has_cut_number(rows[0], sheet.separator);
}

/// `is_last` says that the line ends a table of more than two rows.
[[noreturn]] void refuse_ragged(const Document& document, std::string_view model,
                                std::string_view line, std::string_view last, bool is_last,
                                char separator, std::string_view other_remedy = "") {
  const Pieces cells = cells_of(line, separator);
  if (is_name(cells[0]) && !starts_with_name(model)) refuse_cell(document, cells[0], false);
  const std::size_t width = used_width(cells);
  const std::size_t usual = used_width(cells_of(model, separator));
  const std::string skip = "--skip " + std::to_string(document.line_of(line) - 1);
  const bool rest_alike = Width(cells).fits(cells_of(last, separator));
  document.refuse(
      line, excerpt(line), " has ", width, width == 1 ? " entry" : " entries", ", but line ",
      document.line_of(model), " (", excerpt(model), ") has ", usual, "; ",
      has_cut_number(width > usual ? line : model, separator) ? "remove any thousands separators, "
                                                              : "",
      "fill in what is missing, ", other_remedy,
      rest_alike && !is_last ? "give " + skip + " if the rows start here, " : "",
      "or say with --separator what parts the columns");
}

/// Between blanks, a date and its clock time are two cells. They become one if the header has only
/// one name for them.
void join_dates_to_clocks(const Document& document, Sheet& sheet) {
  const Lines row = sheet.row(0);
  const auto j = static_cast<std::size_t>(std::ranges::find_if(row, looks_like_time) - row.begin());
  const std::size_t more = j < row.size() ? cells_continuing_time(row.subspan(j)) : 0;
  if (more == 0 || !sheet.short_rows.empty() || !column_names(document, sheet).empty()) return;
  Sheet joined = sheet;
  joined.columns -= more;
  joined.cells.clear();
  for (std::size_t i = 0; i < sheet.rows(); ++i) {
    const Lines cells = sheet.row(i);
    joined.cells.insert(joined.cells.end(), cells.begin(), cells.begin() + static_cast<long>(j));
    joined.cells.emplace_back(cells[j].data(), cells[j + more].data() + cells[j + more].size());
    std::ranges::copy(cells.subspan(j + more + 1), std::back_inserter(joined.cells));
  }
  joined.row_names = row_names_of(document, joined);
  if (!column_names(document, joined).empty()) sheet = std::move(joined);
}

/// Whether each cell of the line starts or ends where that of the full row does.
bool is_aligned_with(const Document& document, std::string_view line, std::string_view full_row) {
  const Pieces cells = cells_of(line, blanks);
  const Pieces full = cells_of(full_row, blanks);
  const char* const start = document.line_at(line).data();
  const char* const full_start = document.line_at(full_row).data();
  for (std::size_t j = 0; j < cells.size(); ++j) {
    const std::ptrdiff_t shift = (cells[j].data() - start) - (full[j].data() - full_start);
    if (shift != 0 && shift != std::ssize(full[j]) - std::ssize(cells[j])) return false;
  }
  return true;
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
  if (numbers_the_columns(document, lines, top, sheet.separator) ||
      names_by_numbers(document, lines, top, sheet.separator, wanted)) {
    sheet.header = lines[top++];
  }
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
  if (const auto odd = fill_sheet(sheet, document, rows, rows[0], false)) {
    // What looked like comments at the ends of rows may be labels.
    Pieces whole;
    std::ranges::transform(rows, std::back_inserter(whole),
                           [&](auto row) { return document.line_at(row); });
    if (fill_sheet(sheet, document, whole, whole[0], false) &&
        !(wanted.allows_short_rows() && fill_with_short_rows(sheet, document, rows))) {
      const bool is_last = rows.size() > 2 && odd->data() == rows.back().data();
      refuse_ragged(document, rows[0], *odd, rows.back(), is_last, sheet.separator);
    }
  }
  if (wanted.expect == Expect::samples && sheet.separator == blanks &&
      wanted.names().size() == wanted.columns.size()) {
    join_dates_to_clocks(document, sheet);
  }
  sheet.row_names = row_names_of(document, sheet);
  return sheet;
}

void check_short_rows(const Document& document, const Sheet& sheet,
                      std::span<const std::size_t> columns, GapAdvice gaps) {
  if (sheet.short_rows.empty()) return;
  const std::size_t needed = std::ranges::max(columns) + 1;
  const std::string_view last = document.line_at(sheet.row(sheet.rows() - 1)[0]);
  const Pieces full = cells_of(sheet.full_row, sheet.separator);
  bool told = false;
  for (const std::string_view line : sheet.short_rows) {
    const std::size_t width = cells_of(line, sheet.separator).size();
    if (width < needed && gaps != GapAdvice::taken) {
      refuse_ragged(document, sheet.full_row, line, last, line.data() >= last.data(),
                    sheet.separator,
                    gaps == GapAdvice::offered ? "give --gaps skip to leave such rows out, " : "");
    }
    if (told || width < needed) continue;
    // Between blanks, nothing holds the place of a missing number.
    const bool slipped = sheet.separator == blanks && is_numeric(full[width]) &&
                         !is_aligned_with(document, line, sheet.full_row);
    const bool cut =
        width == needed && line.end() == document.text().end() && sheet.short_rows.size() == 1;
    told = slipped || cut;
    if (told) {
      document.remark(line, excerpt(line), " is taken to lack only its last entries, but ",
                      slipped ? "an earlier one could be missing" : "the file could be cut short",
                      "; fill in what is missing");
    }
  }
}

}  // namespace fdw::io
