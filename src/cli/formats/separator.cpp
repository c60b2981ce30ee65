#include "cli/formats/separator.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace fdw::io {
namespace {

bool holds_unquoted(std::string_view line, char c) {
  if (line.find(c) == std::string_view::npos) return false;
  bool quoted = false;
  return std::ranges::any_of(line, [&](char next) {
    quoted = quoted != (next == '"');
    return next == c && !quoted;
  });
}

/// What the rows show of their commas, when nothing else separates columns.
struct CommaEvidence {
  bool separates = false;      ///< some comma cannot be a decimal mark: "0.5,1" or "1,2,3"
  bool ends_word = false;      ///< "1, 2"
  bool inside_number = false;  ///< "0,25"
  bool uneven = false;         ///< a row is not one pair: "3" or "0,5 1,5"
  bool padded = false;         ///< a half is not how an integer is written: "1,05" or "-0,5"

  void add(std::string_view line) {
    const std::vector<std::string_view> pieces = words(line);
    uneven = uneven || line.find(',') == std::string_view::npos ||
             (pieces.size() > 1 && std::ranges::all_of(pieces, is_numeric));
    for (std::string_view word : pieces) {
      if (word.ends_with(',')) {
        ends_word = true;
        word.remove_suffix(1);
      }
      const std::size_t comma = word.find(',');
      if (comma == std::string_view::npos) {
        separates = separates || (word.find('.') != std::string_view::npos && is_numeric(word));
      } else if (comma > 0 && comma + 1 < word.size() && is_numeric(word)) {
        inside_number = true;
        padded = padded || word.starts_with("-0,") ||
                 (word[comma + 1] == '0' && comma + 2 < word.size() && is_digit(word[comma + 2]));
      } else {
        separates = true;
      }
    }
  }
};

char comma_or_blanks(const Document& document, Lines rows, std::string_view heading,
                     Expect expect) {
  CommaEvidence commas;
  for (const std::string_view row : rows) {
    commas.add(row);
    if (commas.separates) return ',';
  }
  if (!commas.inside_number) return ',';
  if (commas.ends_word) {
    document.refuse(rows[0], "commas seem to be both decimal marks and separators in ",
                    excerpt(rows[0]), "; separate the numbers with semicolons");
  }
  if (commas.uneven) return blanks;
  if (rows.size() == 1 || expect == Expect::columns || holds_unquoted(heading, ',')) return ',';
  if (!heading.empty() || commas.padded) return blanks;
  if (expect != Expect::list) return ',';
  document.refuse(rows[0], excerpt(rows[0]),
                  " could be one number with a decimal comma, or two columns; put a header such "
                  "as x above one column, or choose from two with --column");
}

}  // namespace

bool starts_with_name(std::string_view line) {
  // A row of units has "-" under a name that has none.
  if (line.size() > 2 && line[0] == '-' && is_one_of(line[1], "\t,;")) line.remove_prefix(1);
  line.remove_prefix(std::min(line.find_first_not_of(" \t,;|\"'"), line.size()));
  line = trimmed(line.substr(0, line.find_first_of("\t,;|\"")));
  return is_name(line) &&
         (is_digit(line[0]) || is_name(line.substr(0, line.find(' '))) || line.starts_with("- "));
}

char find_separator(const Document& document, Lines lines, Expect expect) {
  // Excel writes and obeys this first line.
  if (const std::string_view first = trimmed(lines[0]);
      first.size() == 5 && folded(first).starts_with("sep=")) {
    return first.back();
  }
  // Titles have punctuation of their own. If every line starts with a name, the last is a row.
  const auto top = std::min(std::ranges::find_if_not(lines, starts_with_name), lines.end() - 1);
  const Lines rows(top, lines.end());
  const auto some_row = [&](auto holds) { return std::ranges::any_of(rows, holds); };
  for (const char separator : {';', '|'}) {
    if (some_row([&](auto row) { return holds_unquoted(row, separator); })) return separator;
  }
  if (some_row([](auto row) { return holds_unquoted(trimmed(row), '\t'); })) {
    return some_row([](auto row) { return row.find(",\t") != row.npos; }) ? ',' : '\t';
  }
  if (!some_row([](auto row) { return holds_unquoted(row, ','); })) return blanks;
  return comma_or_blanks(document, rows, top == lines.begin() ? "" : top[-1], expect);
}

}  // namespace fdw::io
