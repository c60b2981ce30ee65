#include "cli/formats/marked_rows.hpp"

#include <algorithm>

#include "cli/formats/heading.hpp"
#include "cli/formats/separator.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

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

/// Whether the cells have numbers or missing values wherever the row has numbers, past the first.
bool is_like_row(Lines cells, Lines row) {
  if (!Width(row).fits(cells)) return false;
  for (std::size_t j = 1; j < std::min(cells.size(), row.size()); ++j) {
    if (is_numeric(row[j]) && is_name(cells[j]) && !is_overflow(cells[j])) return false;
  }
  return has_number(row.subspan(1));
}

}  // namespace

Pieces take_only_rows(Pieces& comments, Lines lines) {
  if (!lines.empty() && (holds_number(lines.back()) || !starts_with_name(lines.back()))) return {};
  const auto is_comment = [&](std::string_view line) {
    if (!lines.empty() && line.data() < lines.back().data()) return true;
    if (line.size() > 1 && is_blank(line[1])) return true;
    take_token(line);
    return !holds_number(line);
  };
  const auto first_row = std::stable_partition(comments.begin(), comments.end(), is_comment);
  Pieces rows(first_row, comments.end());
  comments.erase(first_row, comments.end());
  return rows;
}

Pieces rows_among(const Document& document, Lines comments, Lines lines, std::size_t top,
                  char separator) {
  if (comments.empty()) return {};
  const Pieces last = cells_of(lines.back(), separator);
  if (used_width(last) == 1 && !starts_with_name(lines[top])) {
    return overflows_among(document, comments, lines[top]);
  }
  const bool labelled = std::ranges::any_of(lines.subspan(top), [&](std::string_view line) {
    return is_label(cells_of(line, separator)[0]);
  });
  // No row is above a heading, or above a comment in words.
  const char* start = top > 0 ? lines[top - 1].data() : document.text().data();
  for (const std::string_view line : comments) {
    if (line.data() < lines[top].data() && !is_like_row(cells_of(line, separator), last)) {
      start = std::max(start, line.data());
    }
  }
  const auto numbered = std::ranges::count_if(
      comments, [](auto line) { return is_whole(take_token(line).substr(1)); });
  Pieces found;
  bool told = false;
  for (const std::string_view line : comments) {
    const Pieces cells = cells_of(line, separator);
    if (line.data() < start || !is_like_row(cells, last)) continue;
    const std::string_view word =
        cells[0].substr(std::min(cells[0].find_first_not_of("#%!/"), cells[0].size()));
    // Labels such as "% load" are common, but a hash and a blank always start a comment.
    const bool spaced = word.starts_with(' ') && !(labelled && is_one_of(line[0], "%!"));
    const bool certain = is_overflow(cells[0]) || (labelled && is_whole(word) && numbered > 1);
    const bool row = certain || (labelled && !spaced &&
                                 (is_whole(word) || top > 0 || line.data() > lines[top].data()));
    if (row) found.push_back(line);
    if (told || certain || (spaced && !labelled)) continue;
    document.remark(line, excerpt(line), " is taken for a ", row ? "row" : "comment",
                    "; put its first cell in quotes to keep it, or remove the line");
    told = true;
  }
  return found;
}

}  // namespace fdw::io
