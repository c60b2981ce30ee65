// Small operations on text. None depends on the locale.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fdw::io {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_one_of(char c, std::string_view set) {
  return std::ranges::find(set, c) != set.end();
}
/// The text up to its first character from the set. Unlike find_first_of, it is inlined.
constexpr std::string_view up_to_any(std::string_view text, std::string_view set) {
  return {text.begin(), std::ranges::find_if(text, [&](char c) { return is_one_of(c, set); })};
}

std::string_view trimmed_right(std::string_view text);
std::string_view trimmed(std::string_view text);
/// The pieces between separators, trimmed. Empty pieces are kept.
std::vector<std::string_view> split(std::string_view text, char separator);
/// The pieces between runs of blanks.
std::vector<std::string_view> words(std::string_view text);
/// Removes a line and its '\n' from the front of `text`, and returns the line.
std::string_view take_line(std::string_view& text);

/// Up to eight bytes as one integer.
std::uint64_t unsigned_from_bytes(std::string_view bytes, bool big_endian);

/// The length of the well-formed UTF-8 character that starts `text`, or 0.
std::size_t utf8_length(std::string_view text);
/// The character that starts `text`, which must be well formed.
char32_t utf8_code(std::string_view text);
void append_utf8(std::string& text, char32_t code);
/// Lower case, for ASCII, Latin-1, Greek and Cyrillic letters.
std::string folded(std::string_view text);
/// Control characters and bytes that are not UTF-8 become '?'.
std::string printable(std::string_view text);
/// A user's text as a message shows it: printable, cut short, and in quotes.
std::string excerpt(std::string_view text);
/// What follows the last dot of a file's name, in lower case.
std::string extension_of(std::string_view path);

}  // namespace fdw::io
