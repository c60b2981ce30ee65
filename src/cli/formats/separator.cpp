#include "cli/formats/separator.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "cli/formats/header.hpp"
#include "cli/formats/time_text.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

/// What a row's commas could be.
struct Commas {
  bool decimal = false;    ///< "0,25"
  bool ends_word = false;  ///< "1, 2"
  bool separates = false;  ///< "0.5,1" or "1,2,3"
  bool padded = false;     ///< a half is not how an integer is written: "1,05" or "-0,5"

  void add(std::string_view line) {
    while (!line.empty() && !separates) {
      std::string_view word = up_to_any(line, " \t;|\"");
      line.remove_prefix(std::min(word.size() + 1, line.size()));
      if (word.size() > 1 && word.ends_with(',')) {
        ends_word = true;
        word.remove_suffix(1);
      }
      const std::size_t comma = word.find(',');
      if (comma == std::string_view::npos) continue;
      separates = comma == 0 || word.ends_with(',') || !is_numeric(word);
      decimal = decimal || !separates;
      padded = padded || word.starts_with("-0,") ||
               (word.substr(comma).starts_with(",0") && is_whole(word.substr(comma + 2, 1)));
    }
  }
};

bool has_bare_comma(std::string_view row) {
  bool quoted = false;
  return std::ranges::any_of(row, [&](char c) {
    quoted = quoted != (c == '"');
    return c == ',' && !quoted;
  });
}

bool has_wanted_name(std::string_view line, const Wanted& wanted) {
  return std::ranges::any_of(wanted.names(), [&](const std::string& name) {
    return std::ranges::any_of(cells_of(line, ','),
                               [&](auto cell) { return is_called(cell, name); });
  });
}

bool is_parted_by(std::string_view row, char separator) {
  if (row.find(separator) == std::string_view::npos) return false;
  if (separator == '\t' && row.find(",\t") != std::string_view::npos) return false;
  if (separator == ',') {
    Commas commas;
    commas.add(row);
    if (!commas.separates && !commas.ends_word) return false;
  }
  const Pieces cells = cells_of(row, separator);
  return cells.size() > 1 &&
         (has_number(cells) || (cells.back().empty() && looks_like_time(cells[0])));
}

/// For rows in which every comma could be a decimal mark, such as "1,5".
char comma_or_blanks(const Document& document, Lines rows, std::string_view heading, Commas commas,
                     const Wanted& wanted) {
  const bool labelled = starts_with_name(rows[0]);
  const bool pairs = std::ranges::all_of(rows, [](std::string_view row) {
    const Pieces pieces = words(row);
    return row.find(',') != row.npos &&
           (pieces.size() == 1 || !std::ranges::all_of(pieces, is_numeric));
  });
  // "t,x" names two columns, even above a row that is cut short; "x, m" may name one.
  const Pieces names = cells_of(heading, ',');
  const bool is_prose = words(heading).size() > 2 && holds_number(heading);
  const bool two_names = names.size() > 1 && words(heading).size() == 1;
  if (names.size() > 1 && ((pairs && !is_prose) || has_wanted_name(heading, wanted))) return ',';
  if (two_names && wanted.several_columns() && words(rows[0]).size() == 1) return ',';
  if (!pairs && !labelled && !two_names) return blanks;
  if (pairs && !labelled && wanted.several_columns()) return ',';
  if (commas.padded && rows.size() > 1 && !two_names) return blanks;
  const bool headed = labelled ? words(heading).size() == words(rows[0]).size() : !heading.empty();
  const bool decimal = !pairs || (headed && rows.size() > 1 && names.size() == 1);
  // A symbol, as in "x (m)", is no title; and a name is found under one reading only.
  if (decimal && !labelled && !two_names && words(heading)[0].size() <= 2) return blanks;
  if (!wanted.names().empty() && (!heading.empty() || words(rows[0]).size() == 1))
    return decimal ? blanks : ',';

  const std::string_view row = *std::ranges::find_if(
      rows, [](std::string_view line) { return line.find(',') != line.npos; });
  constexpr std::string_view advice =
      "; give --separator space for decimal commas, or --separator , and --column for columns";
  if (!decimal && !labelled && rows.size() > 1 && wanted.expect == Expect::list) {
    document.refuse(row, excerpt(row), " could be one number with a decimal comma, or two columns",
                    advice);
  }
  document.remark(row, "the comma in ", excerpt(row), " is taken for ",
                  decimal ? "a decimal mark" : "a separator", advice);
  return decimal ? blanks : ',';
}

/// Titles have punctuation of their own, so only these lines have a say: those from the first that
/// starts with a value, or if all have labels, those below the last without a number.
Lines likely_rows(Lines lines) {
  auto top = std::ranges::find_if_not(lines, starts_with_name);
  if (top == lines.end()) {
    for (--top; top != lines.begin() && holds_number(top[-1]);) --top;
  }
  return {top, lines.end()};
}

/// The mark that parts the most rows, or `blanks` if none is plausible.
char commonest_separator(Lines rows, std::string_view heading) {
  const auto in_heading = [&](char mark) { return trimmed(heading).find(mark) != heading.npos; };
  // Tabs at the ends of a row only indent it, unless the header has columns there.
  const auto parted_by = [&](char mark) {
    return [mark, whole = in_heading(mark)](std::string_view row) {
      return is_parted_by(whole ? row : trimmed(row), mark);
    };
  };
  std::string marks = ";|\t,";
  std::erase_if(marks, [&](char mark) { return std::ranges::none_of(rows, parted_by(mark)); });

  char best = blanks;
  std::pair<std::size_t, bool> most;
  for (const char mark : marks) {
    const bool at_an_end = in_heading(mark) || has_number(cells_of(rows.back(), mark));
    if (at_an_end && marks.size() == 1) return mark;  // which spares a long file the count
    const auto count = static_cast<std::size_t>(std::ranges::count_if(rows, parted_by(mark)));
    const std::pair score(count, in_heading(mark));
    if ((at_an_end || 2 * count > rows.size()) && score > most) {
      best = mark;
      most = score;
    }
  }
  return best;
}

}  // namespace

bool starts_with_name(std::string_view line) {
  // A row of units has "-" under a name that has none.
  if (line.size() > 2 && line[0] == '-' && is_one_of(line[1], "\t,;")) line.remove_prefix(1);
  line.remove_prefix(std::min(line.find_first_not_of(" \t,;|\"'"), line.size()));
  line = trimmed(up_to_any(line, "\t,;|\""));
  return is_name(line) &&
         (is_digit(line[0]) || is_name(line.substr(0, line.find(' '))) || line.starts_with("- "));
}

bool holds_number(std::string_view line) {
  while (!line.empty()) {
    if (is_numeric(take_token(line))) return true;
  }
  return false;
}

char find_separator(const Document& document, Lines lines, const Wanted& wanted) {
  const Lines rows = likely_rows(lines);
  const std::string_view heading =
      rows.size() < lines.size() ? lines[lines.size() - rows.size() - 1] : "";
  const char best = commonest_separator(rows, heading);
  if (best != blanks && best != ',') return best;

  Commas commas;
  for (const std::string_view row : rows) {
    if (has_bare_comma(row) || is_parted_by(row, ',')) commas.add(row);
    if (commas.separates) return best;
  }
  if (!commas.decimal) return best;
  if (commas.ends_word && best == ',') {
    if (cells_of(heading, ',').size() > 1 || starts_with_name(rows[0])) return best;
    document.refuse(rows[0], "commas seem to be both decimal marks and separators in ",
                    excerpt(rows[0]),
                    "; separate the numbers with semicolons, or give --separator , if no comma is "
                    "a decimal mark");
  }
  return comma_or_blanks(document, rows, heading, commas, wanted);
}

}  // namespace fdw::io
