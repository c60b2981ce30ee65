// Tables in JSON: {"x": [1, 2]}, {"x": {"0": 1, "1": 2}} and [{"x": 1}, {"x": 2}]. Numbers stay
// text, so that they can be read exactly.
#include <algorithm>
#include <charconv>
#include <cstdint>
#include <map>
#include <string>

#include "cli/formats/header.hpp"
#include "cli/formats/sheet.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

constexpr std::string_view json_spaces = " \t\n";

/// Removes white space, and then `mark` if that is next.
bool take_mark(std::string_view& rest, char mark) {
  rest.remove_prefix(std::min(rest.find_first_not_of(json_spaces), rest.size()));
  if (!rest.starts_with(mark)) return false;
  rest.remove_prefix(1);
  return true;
}

/// Curly quotes have been made straight, so a string ends only where punctuation follows.
std::size_t string_length(std::string_view rest) {
  for (std::size_t k = 1; k < rest.size(); k += rest[k] == '\\' ? 2 : 1) {
    if (rest[k] != '"') continue;
    const std::size_t next = rest.find_first_not_of(json_spaces, k + 1);
    if (next == std::string_view::npos || is_one_of(rest[next], ",:]}")) return k + 1;
  }
  return rest.size();
}

/// Removes and returns one value, with its quotes or brackets.
std::string_view take_value(const Document& document, std::string_view& rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of(json_spaces), rest.size()));
  std::size_t length = 0;
  std::size_t depth = 0;
  while (length < rest.size() && (depth > 0 || !is_one_of(rest[length], ",:]} \t\n"))) {
    const char c = rest[length];
    length += c == '"' ? string_length(rest.substr(length)) : 1;
    if (is_one_of(c, "[{")) ++depth;
    if (is_one_of(c, "]}") && --depth == 0) break;
  }
  if (depth > 0) document.refuse(rest, "this bracket is never closed; is the file cut short?");
  if (length == 0)
    document.refuse(rest, "a value is missing before ", excerpt(rest), "; fill it in");
  rest.remove_prefix(length);
  return {rest.data() - length, length};
}

std::string_view without_quotes(std::string_view value) {
  return value.size() > 1 && value[0] == '"' ? value.substr(1, value.size() - 2) : value;
}

/// The contents of an object or an array, which has no keys.
struct Members {
  Pieces keys;
  Pieces values;
};

Members members_of(const Document& document, std::string_view rest) {
  const bool object = rest[0] == '{';
  const char closer = object ? '}' : ']';
  Members members;
  rest.remove_prefix(1);
  while (!take_mark(rest, closer)) {
    bool parted = members.values.empty() || take_mark(rest, ',');
    if (take_mark(rest, closer)) break;
    if (object && parted) {
      members.keys.push_back(without_quotes(take_value(document, rest)));
      parted = take_mark(rest, ':');
    }
    if (!parted)
      document.refuse(rest, "a comma or a colon is missing before ", excerpt(rest), "; put it in");
    require_cells(members.values.size() + 1, document.name());
    members.values.push_back(take_value(document, rest));
  }
  return members;
}

std::string unescaped(std::string_view key) {
  std::string text;
  for (std::size_t k = 0; k < key.size(); ++k) {
    std::uint16_t code = 0;
    if (key.substr(k).starts_with("\\u") && k + 6 <= key.size()) {
      std::from_chars(key.data() + k + 2, key.data() + k + 6, code, 16);
      append_utf8(text, code);
      k += 5;
    } else {
      text += key[key[k] == '\\' && k + 1 < key.size() ? ++k : k];
    }
  }
  return text;
}

/// The first record has the columns. A key that another record lacks is an empty cell.
Sheet sheet_of_records(const Document& document, Lines records) {
  Sheet sheet;
  std::map<std::string_view, std::size_t> positions;
  for (const std::string_view record : records) {
    const Members members = record[0] == '{' ? members_of(document, record) : Members();
    if (members.keys.empty()) document.refuse(record, excerpt(record), " is no record; remove it");
    if (sheet.keys.empty()) {
      for (const std::string_view key : members.keys) {
        positions.emplace(key, sheet.columns++);
        sheet.keys.push_back(unescaped(key));
      }
    }
    const std::size_t start = sheet.cells.size();
    require_cells(start + sheet.columns, document.name());
    sheet.cells.resize(start + sheet.columns, record.substr(0, 0));
    for (std::size_t k = 0; k < members.keys.size(); ++k) {
      const auto found = positions.find(members.keys[k]);
      if (found != positions.end())
        sheet.cells[start + found->second] = without_quotes(members.values[k]);
    }
  }
  return sheet;
}

/// Members that are single values are no columns, nor are those unlike a column that is named.
Sheet sheet_of_columns(const Document& document, std::string_view object, const Wanted& wanted) {
  const Members members = members_of(document, object);
  std::vector<std::pair<std::string, Members>> columns;
  for (std::size_t k = 0; k < members.keys.size(); ++k) {
    if (!is_one_of(members.values[k][0], "[{")) continue;
    columns.emplace_back(unescaped(members.keys[k]), members_of(document, members.values[k]));
  }
  const auto is_named = [names = wanted.names()](const auto& column) {
    return std::ranges::any_of(names, [&](auto& name) { return is_called(column.first, name); });
  };
  if (wanted.names().size() == wanted.columns.size() && !wanted.columns.empty() &&
      std::ranges::count_if(columns, is_named) >= std::ssize(wanted.columns)) {
    std::erase_if(columns, [&](const auto& column) { return !is_named(column); });
  }
  if (columns.empty() || columns[0].second.values.empty()) {
    document.refuse(object,
                    "this object does not start with an array of numbers; name one with --column");
  }
  const auto& [first_name, first] = columns[0];
  Sheet sheet{.columns = columns.size()};
  for (const auto& [name, column] : columns) {
    if (column.values.size() != first.values.size() || column.keys != first.keys) {
      document.refuse(object, excerpt(first_name), " and ", excerpt(name), " do not have the same ",
                      "rows; make them alike, or choose by name");
    }
    sheet.keys.push_back(name);
  }
  require_cells(first.values.size() * sheet.columns, document.name());
  for (std::size_t i = 0; i < first.values.size(); ++i) {
    for (const auto& column : columns)
      sheet.cells.push_back(without_quotes(column.second.values[i]));
  }
  return sheet;
}

}  // namespace

std::optional<Sheet> json_sheet(const Document& document, Lines lines, const Wanted& wanted) {
  const std::string_view text(lines[0].begin(), document.line_at(lines.back()).end());
  std::string_view start = text;
  const bool in_array = take_mark(start, '[');
  if (!take_mark(start, '{') || !take_mark(start, '"')) return {};
  start.remove_prefix(string_length({start.data() - 1, start.size() + 1}) - 1);
  if (!take_mark(start, ':')) return {};

  // JSON Lines has a record on each line, and no brackets around them.
  Pieces values;
  for (std::string_view rest = text; rest.find_first_not_of(json_spaces) != rest.npos;) {
    require_cells(values.size() + 1, document.name());
    values.push_back(take_value(document, rest));
  }
  if (values.size() > 1) return sheet_of_records(document, values);
  return in_array ? sheet_of_records(document, members_of(document, values[0]).values)
                  : sheet_of_columns(document, values[0], wanted);
}

}  // namespace fdw::io
