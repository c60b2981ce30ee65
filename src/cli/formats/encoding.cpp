#include "cli/formats/encoding.hpp"

#include <algorithm>
#include <array>
#include <fdweights/support/error.hpp>
#include <string_view>
#include <utility>

#include "support/text.hpp"

namespace fdw::io {
namespace {

using namespace std::string_view_literals;

void require_text(const Source& source) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> signatures{{
      {"PK\x03\x04", "a workbook or an archive (xlsx, ods, npz or zip)"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook"},
      {"\x1F\x8B", "compressed with gzip"},
      {"MATLAB 5.0 MAT", "a binary MAT-file"},
      {"MATLAB 7.3 MAT", "a binary MAT-file"},
      {"\x89HDF", "an HDF5 file"},
      {"%PDF-", "a PDF file"},
  }};
  for (const auto& [signature, kind] : signatures) {
    if (source.bytes.starts_with(signature)) {
      detail::fail(ErrorCode::bad_file, source.name, " is ", kind,
                   "; save the numbers as text, csv or npy");
    }
  }
}

struct Units {
  std::size_t size = 1;
  bool big_endian = false;
};

/// From the byte-order mark, or else from where the zero bytes of ASCII characters fall.
Units code_units(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  const std::string_view start = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t k = 0; k < start.size(); ++k) zeros[k % 2] += start[k] == 0 ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  return 4 * more > start.size() && 8 * fewer < more ? Units{2, zeros[0] > zeros[1]} : Units{};
}

std::string from_wide(const Source& source, Units units) {
  const auto unit = [&](std::size_t at) {
    return at + units.size > source.bytes.size()
               ? ~char32_t{0}
               : static_cast<char32_t>(unsigned_from_bytes(
                     std::string_view(source.bytes).substr(at, units.size), units.big_endian));
  };
  const auto is_surrogate = [](char32_t code, char32_t first) { return code - first < 0x400; };
  std::string text;
  for (std::size_t at = 0; at < source.bytes.size(); at += units.size) {
    char32_t code = unit(at);
    if (units.size == 2 && is_surrogate(code, 0xD800) && is_surrogate(unit(at + 2), 0xDC00)) {
      at += 2;
      code = 0x10000 + ((code - 0xD800) << 10) + (unit(at) - 0xDC00);
    }
    if (code > 0x10FFFF || is_surrogate(code, 0xD800) || is_surrogate(code, 0xDC00)) {
      detail::fail(ErrorCode::bad_file, source.name, ", line ", 1 + std::ranges::count(text, '\n'),
                   ": the UTF-", 8 * units.size, " text is damaged or cut short; save it again");
    }
    append_utf8(text, code);
  }
  return text;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view from_0x80 = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/// Whether `rest` goes on as "1 000" does after its space.
bool continues_thousands(std::string_view before, std::string_view rest) {
  return !before.empty() && is_digit(before.back()) &&
         std::min(rest.substr(0, 4).find_first_not_of("0123456789"), rest.size()) == 3;
}

/// The lines with which Julia and others frame a table.
bool draws_box(char32_t code) { return code >= U'─' && code <= U'╿'; }

std::string normalised(std::string_view rest) {
  constexpr std::u32string_view line_ends = U"\r\f\v\u0085\u2028\u2029";
  constexpr std::u32string_view spaces = U"\u00A0\u2002\u2003\u2007\u2009\u200A\u202F\u3000";
  constexpr std::u32string_view invisible = U"\uFEFF\u200B\u200E\u200F\u202A\u202C\u2060";
  const bool has_commas = rest.find(',') != std::string_view::npos;
  std::string text;
  text.reserve(rest.size());
  while (!rest.empty()) {
    const std::string_view plain(rest.begin(), std::ranges::find_if(rest, [](char c) {
                                   return (c < ' ' || c > '~') && c != '\n' && c != '\t';
                                 }));
    text += plain;
    rest.remove_prefix(plain.size());
    if (rest.empty()) break;
    const std::size_t length = utf8_length(rest);
    const char32_t code =
        length == 0 ? from_windows_1252(static_cast<unsigned char>(rest[0])) : utf8_code(rest);
    rest.remove_prefix(std::max<std::size_t>(length, 1));
    const auto among = [&](std::u32string_view set) { return set.find(code) != set.npos; };
    const auto is_in_label = [&] {
      return has_commas && !text.empty() && !is_digit(text.back()) && !rest.empty() &&
             !is_digit(rest[0]) && rest[0] != '-';
    };
    if (among(line_ends)) {
      if (code != '\r' || !rest.starts_with('\n')) text += '\n';
    } else if ((among(spaces) && !continues_thousands(text, rest)) || draws_box(code)) {
      text += ' ';
    } else if (code == U'“' || code == U'”' || code == U'„') {
      text += '"';
    } else if (code >= U'！' && code <= U'～' && (code != U'，' || !is_in_label())) {
      text += static_cast<char>(code - U'！' + '!');  // the full-width forms of ASCII
    } else if (!among(invisible)) {
      append_utf8(text, code);
    }
  }
  if (text.ends_with('\x1A')) text.pop_back();  // DOS's end of file
  return text;
}

}  // namespace

std::string decoded(Source source) {
  require_text(source);
  const Units units = code_units(source.bytes);
  if (units.size > 1) source.bytes = from_wide(source, units);
  return normalised(source.bytes);
}

}  // namespace fdw::io
