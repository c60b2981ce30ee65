#include "cli/formats/fixed_point.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "cli/formats/number.hpp"
#include "support/text.hpp"

namespace fdw::io {
namespace {

/// value = value * factor + term, unless that overflows.
bool multiply_and_add(std::int64_t& value, std::int64_t factor, std::int64_t term) {
  return !__builtin_mul_overflow(value, factor, &value) &&
         !__builtin_add_overflow(value, term, &value);
}

}  // namespace

double FixedPoint::rounded() const {
  return static_cast<double>(static_cast<long double>(whole) +
                             static_cast<long double>(fraction) / one);
}

std::optional<FixedPoint> fixed_point(std::string_view text) {
  const int sign = take_sign(text) ? -1 : 1;
  const std::string_view digits = up_to_any(text, "eEdD");
  int exponent = 0;
  if (digits.size() < text.size()) {
    text.remove_prefix(digits.size() + 1);
    const bool negative = take_sign(text);
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), exponent);
    if (error != std::errc() || stop != text.data() + text.size()) return {};
    if (exponent < 0 || exponent > max_exponent) return {};
    if (negative) exponent = -exponent;
  }
  const std::string_view before = up_to_any(digits, ".,");
  const std::string_view after = digits.substr(std::min(before.size() + 1, digits.size()));
  const std::ptrdiff_t count = std::ssize(before) + std::ssize(after);
  const std::ptrdiff_t point = std::ssize(before) + exponent;
  if (count == 0) return {};

  FixedPoint value;
  const std::ptrdiff_t last = point + FixedPoint::places;
  for (std::ptrdiff_t k = 0; k < std::max(count, last); ++k) {
    const auto at = static_cast<std::size_t>(k);
    const char digit = k >= count           ? '0'
                       : at < before.size() ? before[at]
                                            : after[at - before.size()];
    if (!is_digit(digit) || (k >= last && digit != '0')) return {};
    if (k < last && !multiply_and_add(k < point ? value.whole : value.fraction, 10, digit - '0')) {
      return {};
    }
  }
  return FixedPoint{sign * value.whole, sign * value.fraction};
}

std::string decimal_text(const FixedPoint& value) {
  std::string text = value.whole < 0 || value.fraction < 0 ? "-" : "";
  text += std::to_string(std::abs(value.whole));
  if (value.fraction == 0) return text;
  const std::string places = std::to_string(FixedPoint::one + std::abs(value.fraction));
  return text + "." + places.substr(1, places.find_last_not_of('0'));
}

std::optional<Ticks> as_ticks(std::span<const FixedPoint> values) {
  std::int64_t tick = FixedPoint::one;
  for (const FixedPoint& value : values) {
    while (value.fraction % tick != 0) tick /= 10;
  }
  const std::int64_t per_unit = FixedPoint::one / tick;
  Ticks ticks{.per_unit = static_cast<double>(per_unit)};
  ticks.counts.reserve(values.size());
  for (const FixedPoint& value : values) {
    std::int64_t& count = ticks.counts.emplace_back();
    if (__builtin_sub_overflow(value.whole, values[0].whole, &count) ||
        !multiply_and_add(count, per_unit, (value.fraction - values[0].fraction) / tick)) {
      return {};
    }
  }
  return ticks;
}

}  // namespace fdw::io
