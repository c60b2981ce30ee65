#include "cli/formats/times.hpp"

// Month names are English whatever the locale.
#define ONLY_C_LOCALE 1
// GCC cannot see that the library reads its seconds only after it has parsed them.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <date/date.h>
#pragma GCC diagnostic pop
#else
#include <date/date.h>
#endif

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <sstream>
#include <string_view>
#include <utility>

#include "cli/formats/time_text.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

constexpr std::int64_t seconds_in_day = 86'400;

/// What the fields of a date of this shape may mean, in strptime's letters.
std::vector<std::string_view> readings_of(std::string_view shape) {
  if (shape.empty()) return {""};
  if (shape == "Ynn" || shape == "Ybn") return {"Ymd"};
  if (shape == "Yn" || shape == "Yb") return {"Ym"};
  if (shape == "nY" || shape == "bY") return {"mY"};
  if (shape == "nnY") return {"dmY", "mdY"};
  if (shape == "nnn") return {"dmy", "mdy", "ymd"};
  if (shape == "nbY") return {"dmY"};
  if (shape == "nbn") return {"dmy"};
  if (shape == "bnY") return {"mdY"};
  if (shape == "bnn") return {"mdy"};
  if (shape == "bn") return {"my"};
  return {};
}

/// Nothing if the calendar has no such day.
std::optional<FixedPoint> seconds_of(const TimeText& time, std::string_view reading) {
  int year = 1970;
  unsigned month = 1;
  unsigned day = 1;
  for (std::size_t k = 0; k < reading.size(); ++k) {
    const int field = time.fields.at(k);
    if (reading[k] == 'Y') year = field;
    if (reading[k] == 'y') year = field + (field < 69 ? 2000 : 1900);  // as POSIX has it
    if (reading[k] == 'm') month = static_cast<unsigned>(field);
    if (reading[k] == 'd') day = static_cast<unsigned>(field);
  }
  const date::year_month_day when{date::year(year), date::month(month), date::day(day)};
  if (!when.ok()) return {};
  const std::int64_t days = date::sys_days(when).time_since_epoch().count();
  return FixedPoint{days * seconds_in_day + time.seconds.whole, time.seconds.fraction};
}

/// The --time-format that says a reading of this text, as far as its date goes.
std::string format_for(std::string_view text, std::string_view reading) {
  const std::size_t mark = text.find_first_not_of("0123456789");
  std::string format;
  for (const char letter : reading) {
    if (!format.empty()) format += text.substr(std::min(mark, text.size()), 1);
    format.append("%").append(1, letter);
  }
  return excerpt(format);
}

struct Reading {
  std::string_view letters;
  std::vector<FixedPoint> seconds = {};

  [[nodiscard]] bool is_in_order() const {
    return std::ranges::is_sorted(seconds, {}, &FixedPoint::whole) ||
           std::ranges::is_sorted(seconds, std::greater(), &FixedPoint::whole);
  }
};

/// Reads the column in every way that its first cell allows, and keeps those that last.
Times times_by_shape(const Document& document, Lines cells, Lines texts, const TimeText& first) {
  std::vector<Reading> readings;
  for (const std::string_view letters : readings_of(first.shape)) readings.push_back({letters});
  bool year_repeats = false;
  TimeText before = first;
  for (std::size_t k = 0; k < texts.size(); ++k) {
    const std::optional<TimeText> time = time_text(texts[k]);
    if (!time || time->shape != first.shape) {
      document.refuse(cells[k], excerpt(texts[k]), " is not a time like ", excerpt(texts[0]),
                      "; correct it, or give --time-format");
    }
    if (time->has_zone != first.has_zone) {
      document.refuse(cells[k], "only one of ", excerpt(texts[0]), " and ", excerpt(texts[k]),
                      " has a zone; give every time a zone, or none");
    }
    for (Reading& reading : readings) {
      if (const auto seconds = seconds_of(*time, reading.letters))
        reading.seconds.push_back(*seconds);
    }
    std::erase_if(readings, [&](const Reading& reading) { return reading.seconds.size() <= k; });
    if (readings.empty()) {
      document.refuse(cells[k], excerpt(texts[k]), " is no day of the calendar",
                      k > 0 ? ", read as those above it are" : "",
                      "; correct it, or give --time-format");
    }
    year_repeats |= time->fields[1] == before.fields[1] && time->fields[0] != before.fields[0];
    before = *time;
  }
  if (first.shape == "bn" && !year_repeats) {
    document.refuse(cells[0], "the number in ", excerpt(texts[0]), " could be a year or a day; ",
                    "say which with --time-format, using %b for the month, and %y or %d");
  }
  // A short year seldom comes first, so that reading counts only if it puts the rows in order.
  if (readings.size() > 1 && readings.back().letters == "ymd" && !readings.back().is_in_order()) {
    readings.pop_back();
  }
  for (const Reading& other : readings) {
    if (other.seconds == readings[0].seconds) continue;
    document.refuse(cells[0], other.letters == "ymd" ? "the year" : "the day and the month", " in ",
                    excerpt(texts[0]),
                    other.letters == "ymd" ? " could be first or last" : " could be swapped",
                    "; give --time-format ", format_for(texts[0], readings[0].letters), " or ",
                    format_for(texts[0], other.letters));
  }
  return {!first.shape.empty(), std::move(readings[0].seconds)};
}

/// Reads texts by strptime's codes.
class FormatReader {
 public:
  explicit FormatReader(std::string format) : format_(std::move(format)) {
    // The library's %S takes the fraction, for which Python has %f.
    for (const std::string_view python : {"%S.%f", "%S,%f"}) {
      if (const std::size_t at = format_.find(python); at != std::string::npos) {
        format_.erase(at + 2, 3);
      }
    }
    // Its %z takes only one spelling of a zone, so a zone at the end is left to zone_offset.
    if (format_.ends_with("%z"))
      format_.resize(trimmed_right(format_.substr(0, format_.size() - 2)).size());
    stream_.imbue(std::locale::classic());
  }

  [[nodiscard]] bool has_dates() const { return has_code("YyCGgFDxcmbBhdej"); }

  /// If the format has no clock, one may follow the date. What it leaves out of a date is the
  /// first month, the first day, or the year 1970.
  std::optional<FixedPoint> operator()(std::string_view text) {
    // The library makes a date of the fields only if it has them all.
    std::string format = format_;
    std::string whole(text);
    const auto supply = [&](std::string_view codes, const char* code, const char* value) {
      if (has_code(codes)) return;
      format.insert(0, code);
      whole.insert(0, value);
    };
    supply("YyCGgFDxc", "%Y|", "1970|");
    supply("mbBhFDxcjUWV", "%m|", "1|");
    supply("deFDxcjUWV", "%d|", "1|");
    if (const std::size_t comma = whole.rfind(',');
        comma != std::string::npos && has_code("ST") && format_.find(',') == std::string::npos) {
      whole[comma] = '.';
    }
    stream_.clear();
    stream_.str(whole);
    date::fields<std::chrono::nanoseconds> fields;
    fields.has_tod = true;
    std::chrono::minutes offset{0};
    date::from_stream(stream_, format.c_str(), fields, static_cast<std::string*>(nullptr), &offset);
    if (stream_.fail() || !fields.ymd.ok() || !fields.tod.in_conventional_range()) return {};

    const std::int64_t days = date::sys_days(fields.ymd).time_since_epoch().count();
    const auto clock = date::floor<std::chrono::seconds>(fields.tod.to_duration()) - offset;
    FixedPoint seconds{days * seconds_in_day + clock.count(),
                       fields.tod.subseconds().count() * 1'000'000'000};
    const std::size_t used =
        stream_.eof() ? whole.size() : static_cast<std::size_t>(stream_.tellg());
    return add_rest(seconds, std::string_view(whole).substr(used)) ? std::optional(seconds)
                                                                   : std::nullopt;
  }

 private:
  [[nodiscard]] bool has_code(std::string_view letters) const {
    for (std::size_t k = 0; k + 1 < format_.size(); ++k) {
      if (format_[k] == '%' && is_one_of(format_[++k], letters)) return true;
    }
    return false;
  }

  /// Takes in the clock time or the zone that follows what the format has read.
  bool add_rest(FixedPoint& seconds, std::string_view rest) const {
    if (trimmed(rest).empty()) return true;
    if (has_code("HIMSTRXrc")) {
      const std::optional<int> offset = zone_offset(trimmed(rest));
      seconds.whole -= offset.value_or(0);
      return offset.has_value();
    }
    const std::optional<TimeText> clock = time_text(trimmed(rest.substr(1)));
    if (!is_one_of(rest[0], " T,_") || !clock || !clock->shape.empty()) return false;
    seconds = {seconds.whole + clock->seconds.whole, clock->seconds.fraction};
    return true;
  }

  std::string format_;
  std::istringstream stream_;
};

Times times_by_format(const Document& document, Lines cells, Lines texts,
                      const std::string& format) {
  FormatReader read(format);
  Times times{format == "%s" || read.has_dates(), {}};
  for (std::size_t k = 0; k < texts.size(); ++k) {
    const auto seconds = format == "%s" ? fixed_point(texts[k]) : read(texts[k]);
    if (!seconds) {
      document.refuse(cells[k], excerpt(texts[k]), " is no time in the format ", excerpt(format),
                      "; correct one of them. The codes are strptime's, as in '%d/%m/%Y %H:%M'");
    }
    times.seconds.push_back(*seconds);
  }
  return times;
}

}  // namespace

bool are_compact_dates(Lines cells) {
  constexpr int first_year = 1600;
  constexpr int last_year = 2199;
  // A fraction is seldom written with a leading zero, or with a year above the line.
  bool unlike_fractions = false;
  const auto is_date = [&](std::string_view cell) {
    if (cell.size() != cells[0].size() && cell.find('/') == std::string_view::npos) return false;
    if (cell.find_first_not_of("0123456789/") != std::string_view::npos) return false;
    const std::optional<TimeText> time = time_text(cell);
    if (!time || readings_of(time->shape).size() != 1) return false;
    const bool year_first = time->shape[0] == 'Y';
    const int year = time->fields.at(year_first ? 0 : 1);
    unlike_fractions |=
        cell[0] == '0' || (year_first && (cells.size() > 2 || cell.size() > 6 || is_whole(cell)));
    return year >= first_year && year <= last_year &&
           seconds_of(*time, readings_of(time->shape)[0]);
  };
  return std::ranges::all_of(cells, is_date) && unlike_fractions;
}

std::optional<Times> read_times(const Document& document, Lines cells, Lines texts,
                                const TimeChoice& choice) {
  if (choice.format == "none") return {};
  if (choice.format) return times_by_format(document, cells, texts, *choice.format);
  const std::optional<TimeText> first = time_text(texts[0]);
  if (!first || (is_numeric(texts[0]) && !are_compact_dates(texts))) return {};
  if (is_whole(texts[0]) && !choice.expected) {
    // Six digits are a count too often.
    const bool taken = texts[0].size() > 6;
    document.remark(
        cells[0], excerpt(texts[0]), " is taken for a ", taken ? "date" : "number",
        "; give --per with a unit of time for dates, or --time-format none for numbers");
    if (!taken) return {};
  }
  return times_by_shape(document, cells, texts, *first);
}

}  // namespace fdw::io
