#include "cli/formats/document.hpp"

#include <algorithm>
#include <utility>

#include "cli/formats/arrays.hpp"
#include "cli/formats/cells.hpp"
#include "cli/formats/encoding.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

/// Whether the text starts with #### in a row of numbers, which a banner's hashes are not in.
bool starts_with_overflow(std::string_view text) {
  const std::string_view hashes = take_token(text);
  if (!is_overflow(hashes) || text.empty()) return false;
  if (is_one_of(text[0], ",;")) return true;
  const std::string_view next = take_token(text);
  return (is_numeric(next) || is_overflow(next)) && !is_name(take_token(text));
}

/// Whether the line's last cell is a number, after a separator that is no blank.
bool ends_with_number_cell(std::string_view line) {
  const std::size_t last = line.find_last_of(",;\t");
  return last != std::string_view::npos && is_numeric(trimmed(line.substr(last + 1)));
}

/// A comment fills its line, or follows a number and a blank. "Probe #3", "50 %", "1 ####" and
/// "1, #2, 3" hold none.
std::string_view without_comment(std::string_view line) {
  if (starts_comment(trimmed(line))) return line.substr(0, 0);
  bool quoted = false;
  char before = ' ';
  for (std::size_t k = 0; k < line.size(); ++k) {
    const char c = line[k];
    if (c == '"') quoted = !quoted;
    if (is_blank(c)) continue;
    if (k > 0 && is_blank(line[k - 1]) && !is_digit(c) && !quoted &&
        (is_digit(before) || is_one_of(before, ".,;&[]{})\"")) && starts_comment(line.substr(k))) {
      const std::string_view rest = line.substr(k + 1);
      const bool percent = c == '%' && (rest.empty() || is_one_of(rest[0], ",;|\t"));
      const bool label = rest.find_first_of(" /") != 0 && ends_with_number_cell(rest);
      if (label || is_overflow(trimmed(line.substr(k)))) return line;
      if (!percent) return trimmed_right(line.substr(0, k));
    }
    before = c;
  }
  return line;
}

/// Octave's text format says in comments what the numbers mean, which need not be a plain array.
void require_plain_octave(const Document& document) {
  const std::string_view text = document.text();
  const std::size_t name = text.find("# name: ");
  const std::size_t type = text.find("\n# type: ");
  if (name == std::string_view::npos || type == std::string_view::npos) return;
  const std::string_view rest = text.substr(type + 1);
  const std::string_view kind = rest.substr(0, rest.find('\n')).substr(8);
  const bool plain = kind == "matrix" || kind == "float matrix" || kind == "scalar";
  const std::size_t more = std::min(rest.find("# name: "), rest.find("# ndims: "));
  if (!plain || more != std::string_view::npos) {
    document.refuse(plain ? rest.substr(more) : rest,
                    "this Octave file holds more than one plain matrix; use save -ascii -double");
  }
}

}  // namespace

Document::Document(Source source)
    : name_(source.name),
      layout_(source.layout),
      warn_(source.warn),
      text_(decoded(std::move(source))),
      body_(text_) {
  if (const std::size_t zero = text_.find('\0'); zero != std::string::npos) {
    refuse(text().substr(zero), "a zero byte shows that this is not text; save it as csv or npy");
  }
  require_plain_octave(*this);
  if (is_matrix_market(text_)) return;
  for (std::size_t k = 0; k < layout_.skip.value_or(0); ++k) {
    take_line(body_);
    if (body_.empty()) {
      detail::fail(ErrorCode::bad_file, name_, " ends at line ", k + 1, ", so --skip ",
                   layout_.skip.value_or(0), " leaves nothing; skip fewer lines");
    }
  }
}

Pieces Document::lines() const {
  Pieces found;
  for (std::string_view rest = body_; !rest.empty();) {
    const std::string_view whole = take_line(rest);
    if (whole.size() > max_line_bytes) {
      detail::fail(ErrorCode::limit_exceeded, place_of(whole), " is longer than the limit of ",
                   max_line_bytes >> 20, " MiB; put one number on each line");
    }
    const std::string_view line = without_comment(whole);
    // In a file of one column, "" is how a missing value is told from an empty row.
    if (line.find_first_not_of(" \t,;|\"") == std::string_view::npos && line != "\"\"") continue;
    require_cells(found.size() + 1, name_);
    found.push_back(line);
  }
  return found;
}

Pieces Document::comments() const {
  Pieces found;
  for (std::string_view rest = body_; !rest.empty();) {
    const std::string_view line = trimmed(take_line(rest));
    if (starts_comment(line)) found.push_back(line);
    require_cells(found.size(), name_);
  }
  return found;
}

std::string_view Document::line_at(std::string_view piece) const {
  const std::string_view before(text_.data(), piece.data());
  std::string_view rest = text().substr(before.rfind('\n') + 1);
  return take_line(rest);
}

std::size_t Document::line_of(std::string_view piece) const {
  return 1 + static_cast<std::size_t>(std::count(text_.data(), piece.data(), '\n'));
}

std::string Document::place_of(std::string_view piece) const {
  return name_ + ", line " + std::to_string(line_of(piece));
}

bool starts_comment(std::string_view text) {
  text = text.substr(0, 80);
  return text.starts_with("//") || text.starts_with("```") ||
         (!text.empty() && is_one_of(text[0], "#%!") && !is_spreadsheet_error(text) &&
          !starts_with_overflow(text));
}

void require_cells(std::size_t count, std::string_view name) {
  if (count > max_cells) {
    detail::fail(ErrorCode::limit_exceeded, name, " has more entries than the limit of ",
                 max_cells);
  }
}

}  // namespace fdw::io
