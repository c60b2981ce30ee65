#include "cli/formats/time_text.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <utility>

#include "cli/formats/cells.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

std::string_view take_while(std::string_view& text, bool (*belongs)(char)) {
  const std::string_view run(text.begin(), std::ranges::find_if_not(text, belongs));
  text.remove_prefix(run.size());
  return run;
}

bool take_one_of(std::string_view& text, std::string_view marks) {
  if (text.empty() || !is_one_of(text[0], marks)) return false;
  text.remove_prefix(1);
  return true;
}

int small_number(std::string_view digits) {
  int value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

/// The position, from 1, of the name that the word spells or abbreviates; 0 if there is none.
int position_among(std::string_view word, std::initializer_list<std::string_view> names) {
  const std::string lower = folded(word);
  const auto* const found =
      std::ranges::find_if(names, [&](auto name) { return name.starts_with(lower); });
  return word.size() < 3 || found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

bool read_date(TimeText& time, std::string_view text) {
  const auto add = [&](char kind, int value) {
    if (time.shape.size() < time.fields.size()) time.fields.at(time.shape.size()) = value;
    time.shape += kind;
  };
  if (is_whole(text) && (text.size() == 6 || text.size() == 8)) {
    add('Y', small_number(text.substr(0, 4)));
    for (std::size_t k = 4; k < text.size(); k += 2) add('n', small_number(text.substr(k, 2)));
    return true;
  }
  while (!text.empty() && time.shape.size() <= time.fields.size()) {
    const std::string_view digits = take_while(text, is_digit);
    const std::string_view word = digits.empty() ? take_while(text, is_letter) : "";
    const int month =
        position_among(word, {"january", "february", "march", "april", "may", "june", "july",
                              "august", "september", "october", "november", "december"});
    if (digits.size() == 1 || digits.size() == 2 || digits.size() == 4) {
      add(digits.size() == 4 ? 'Y' : 'n', small_number(digits));
    } else if (month > 0) {
      add('b', month);
    } else if (position_among(word, {"monday", "tuesday", "wednesday", "thursday", "friday",
                                     "saturday", "sunday"}) == 0) {
      return false;
    }
    take_while(text, [](char c) { return is_one_of(c, "-/., "); });
  }
  return time.shape.size() == 2 || time.shape.size() == 3;
}

/// Hours, minutes and seconds, with colons or as ISO 8601 runs them together. Returns how many.
std::size_t take_clock_fields(std::string_view& text, std::array<int, 3>& fields) {
  std::string_view digits = take_while(text, is_digit);
  std::size_t count = 0;
  if (!text.starts_with(':')) {
    if (digits.size() % 2 != 0 || digits.size() > 6) return 0;
    for (; 2 * count < digits.size(); ++count) {
      fields.at(count) = small_number(digits.substr(2 * count, 2));
    }
    return count;
  }
  if (digits.empty() || digits.size() > 6) return 0;
  fields.at(count++) = small_number(digits);
  while (count < fields.size() && take_one_of(text, ":")) {
    digits = take_while(text, is_digit);
    if (digits.empty() || digits.size() > 2) return 0;
    fields.at(count++) = small_number(digits);
  }
  return count;
}

bool read_clock(TimeText& time, std::string_view text) {
  std::array<int, 3> fields{};
  const std::size_t count = take_clock_fields(text, fields);
  if (count == 0) return false;
  if (const char* const mark = text.data(); take_one_of(text, ".,")) {
    const auto fraction = fixed_point({mark, 1 + take_while(text, is_digit).size()});
    // Only seconds have fractions, so 12:34.5 is minutes and seconds, as spreadsheets write them.
    if (!fraction || count == 1 || (count == 2 && !time.shape.empty())) return false;
    if (count == 2) fields = {0, fields[0], fields[1]};
    time.seconds.fraction = fraction->fraction;
  }
  auto [hours, minutes, seconds] = fields;
  text = trimmed(text);
  if (const std::string half = folded(text.substr(0, 2)); half == "am" || half == "pm") {
    if (hours < 1 || hours > 12) return false;
    hours = hours % 12 + (half == "pm" ? 12 : 0);
    text = trimmed(text.substr(2));
  }
  const std::optional<int> offset = text.empty() ? 0 : zone_offset(text);
  // A stopwatch runs past 24 hours.
  if (!offset || minutes > 59 || seconds > 59 || (hours > 24 && !time.shape.empty())) return false;
  time.has_clock = true;
  time.has_zone = !text.empty();
  time.seconds.whole = (std::int64_t{hours} * 60 + minutes) * 60 + seconds - *offset;
  return true;
}

/// The date and the clock time, either of which may be empty.
std::pair<std::string_view, std::string_view> date_and_clock(std::string_view text) {
  if (is_whole(text) && (text.size() == 12 || text.size() == 14)) {
    return {text.substr(0, 8), text.substr(8)};
  }
  for (std::size_t k = 1; k + 1 < text.size(); ++k) {
    if (is_one_of(text[k], "Tt_") && is_digit(text[k - 1]) && is_digit(text[k + 1])) {
      return {text.substr(0, k), text.substr(k + 1)};
    }
  }
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return {text, ""};
  const std::size_t start = text.substr(0, colon).find_last_not_of("0123456789") + 1;
  return {text.substr(0, start), text.substr(start)};
}

}  // namespace

std::optional<TimeText> time_text(std::string_view text) {
  constexpr std::size_t longest = 80;
  if (text.empty() || text.size() > longest) return {};
  const auto [date, clock] = date_and_clock(text);
  TimeText time;
  if (!date.empty() && !read_date(time, date)) return {};
  if (!clock.empty() && !read_clock(time, clock)) return {};
  return time;
}

bool looks_like_time(std::string_view cell) { return !is_numeric(cell) && time_text(cell); }

std::size_t cells_continuing_time(std::span<const std::string_view> cells) {
  std::string text(cells[0]);
  const std::optional<TimeText> start = time_text(text);
  if (!start || is_numeric(text)) return 0;
  std::size_t count = 0;
  for (const std::string_view cell : cells.subspan(1)) {
    // A number such as -10 is the next column, and no zone.
    if (cell.empty() || is_numeric(cell)) break;
    const std::optional<TimeText> longer = time_text(text.append(" ").append(cell));
    if (!longer || !longer->has_clock) break;
    ++count;
  }
  return count;
}

std::optional<int> zone_offset(std::string_view text) {
  if (text == "Z" || text == "z") return 0;
  if (text.starts_with("UTC") || text.starts_with("GMT")) {
    text.remove_prefix(3);
    if (text.empty()) return 0;
  }
  const std::size_t length = text.size();
  const int sign = take_sign(text) ? -1 : 1;
  std::array<int, 3> fields{};
  if (text.size() == length || take_clock_fields(text, fields) == 0 || !text.empty() ||
      fields[0] > 23 || fields[1] > 59) {
    return {};
  }
  return sign * ((fields[0] * 60 + fields[1]) * 60 + fields[2]);
}

}  // namespace fdw::io
