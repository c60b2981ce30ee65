#include "cli/formats/document.hpp"

#include <algorithm>
#include <utility>

#include "cli/formats/encoding.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

bool starts_comment(std::string_view text) {
  return text.starts_with("//") || text.starts_with("```") ||
         (text.find_first_of("#%!") == 0 && !is_spreadsheet_error(text));
}

/// A comment fills its line, or follows a number and a blank. "Probe #3" and "50 %" hold none.
std::string_view without_comment(std::string_view line) {
  if (starts_comment(trimmed(line).substr(0, 16))) return line.substr(0, 0);
  bool quoted = false;
  char before = ' ';
  for (std::size_t k = 0; k < line.size(); ++k) {
    const char c = line[k];
    if (c == '"') quoted = !quoted;
    if (is_blank(c)) continue;
    if (k > 0 && is_blank(line[k - 1]) && !is_digit(c) && !quoted &&
        (is_digit(before) || is_one_of(before, ".,;&[]{})\"")) &&
        starts_comment(line.substr(k, 16))) {
      const bool percent = c == '%' && (k + 1 == line.size() || is_one_of(line[k + 1], ",;|\t"));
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

Document::Document(Source source) : name_(source.name), text_(decoded(std::move(source))) {
  if (const std::size_t zero = text_.find('\0'); zero != std::string::npos) {
    refuse(text().substr(zero), "a zero byte shows that this is not text; save it as csv or npy");
  }
  require_plain_octave(*this);
}

std::vector<std::string_view> Document::lines() const {
  std::vector<std::string_view> found;
  for (std::string_view rest = text_; !rest.empty();) {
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

std::size_t Document::line_of(std::string_view piece) const {
  return 1 + static_cast<std::size_t>(std::count(text_.data(), piece.data(), '\n'));
}

std::string Document::place_of(std::string_view piece) const {
  return name_ + ", line " + std::to_string(line_of(piece));
}

bool is_spreadsheet_error(std::string_view text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;|\""));
  if (word.size() < 3 || word[0] != '#') return false;
  if (std::ranges::any_of(word, [](char c) { return c >= 'a' && c <= 'z'; })) return false;
  return is_one_of(word.back(), "!?") || word == "#NV" || word.starts_with("#N/") || word == "#Н/Д";
}

void require_cells(std::size_t count, std::string_view name) {
  if (count > max_cells) {
    detail::fail(ErrorCode::limit_exceeded, name, " has more entries than the limit of ",
                 max_cells);
  }
}

}  // namespace fdw::io
