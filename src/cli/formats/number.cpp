#include "cli/formats/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <optional>
#include <string>

#include "support/text.hpp"

namespace fdw::io {
namespace {

using detail::fail;

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<long> as_integer(std::string_view text) {
  const bool negative = take_sign(text);
  const std::string_view digits = take_digits(text);
  long value = 0;
  if (!text.empty() || digits.empty() || digits.size() > 18) return std::nullopt;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return negative ? -value : value;
}

Scan scan_decimal(std::string_view text, Rational& value) {
  if (text.size() > max_number_length) return Scan::out_of_range;
  const bool negative = take_sign(text);
  if (const std::string word = folded(text); word == "nan" || word == "inf" || word == "infinity") {
    return Scan::not_finite;
  }
  std::string digits(take_digits(text));
  const bool has_point = text.starts_with('.');
  text.remove_prefix(has_point ? 1 : 0);
  const std::string_view decimals = take_digits(text);
  digits += decimals;
  if (digits.empty()) return Scan::not_a_number;

  std::optional<long> exponent = 0;
  if (text.find_first_of("eEdD") == 0) {
    exponent = as_integer(text.substr(1));
  } else if (!text.empty()) {
    // Fortran drops the letter before an exponent of three digits: 0.1234-100.
    exponent = has_point && text.size() == 4 && text[1] > '0' ? as_integer(text) : std::nullopt;
  }
  if (!exponent) return Scan::not_a_number;
  if (std::abs(*exponent) > max_exponent) return Scan::out_of_range;

  const long power = *exponent - static_cast<long>(decimals.size());
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(power)));
  value = mpz_class(digits, 10);
  if (power < 0) {
    value /= scale;
  } else {
    value *= scale;
  }
  if (negative) value = -value;
  return Scan::number;
}

template <Readable T>
T finite_number(std::string_view text, std::string_view where) {
  T value{};
  const Scan result = scan(trimmed(text), value);
  if (result != Scan::number) refuse_number(result, text, where);
  return value;
}

}  // namespace

bool take_sign(std::string_view& text) {
  // The hyphen, then the minus sign and the dashes that typesetting puts in its place.
  for (const std::string_view minus :
       {"-", "\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014"}) {
    if (text.starts_with(minus)) {
      text.remove_prefix(minus.size());
      return true;
    }
  }
  if (text.starts_with('+')) text.remove_prefix(1);
  return false;
}

Scan scan(std::string_view text, Rational& value) {
  const std::size_t slash = text.find('/');
  const Scan above = scan_decimal(text.substr(0, slash), value);
  if (above != Scan::number || slash == std::string_view::npos) return above;
  Rational denominator;
  const Scan below = scan_decimal(text.substr(slash + 1), denominator);
  if (below != Scan::number) return below;
  if (denominator == 0) return Scan::not_finite;
  value /= denominator;
  return Scan::number;
}

Scan scan(std::string_view text, double& value) {
#ifdef __cpp_lib_to_chars
  // Nearly every number is one that from_chars rounds correctly, at most with Fortran's D changed.
  // The rest go through fractions.
  const auto convert = [&](std::string_view plain) {
    const auto [stop, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
    return error == std::errc() && stop == plain.data() + plain.size();
  };
  if (std::array<char, 48> copy{}; text.size() <= copy.size()) {
    std::ranges::replace_copy(text, copy.begin(), 'D', 'e');
    if (convert({copy.data(), text.size()})) {
      return std::isfinite(value) ? Scan::number : Scan::not_finite;
    }
  }
#endif  // libc++ has no from_chars for doubles
  Rational exact;
  if (const Scan result = scan(text, exact); result != Scan::number) return result;
  value = exact == 0 && take_sign(text) ? -0.0 : to_double(exact);
  return std::isinf(value) || (value == 0 && exact != 0) ? Scan::out_of_range : Scan::number;
}

void refuse_number(Scan result, std::string_view text, std::string_view where) {
  if (result == Scan::not_finite) {
    fail(ErrorCode::not_finite, where, ": ", excerpt(text), " is not finite; give a finite number");
  }
  if (result == Scan::out_of_range) {
    fail(ErrorCode::out_of_range, where, ": ", excerpt(text),
         " is out of range; rescale it (doubles run from 5e-324 to 1.8e308; exact numbers have "
         "exponents up to ",
         max_exponent, " and up to ", max_number_length, " characters)");
  }
  fail(ErrorCode::invalid_argument, where, ": ", text.empty() ? "an empty entry" : excerpt(text),
       " is not a number; write numbers like 0.25, 2.5e-1 or 1/4, without units or thousands "
       "separators");
}

void require_integers_kept(std::span<const std::string_view> texts, std::span<const double> values,
                           const std::function<std::string(std::size_t)>& where) {
  std::vector<double> sorted;
  for (std::size_t k = 0; k < texts.size(); ++k) {
    const double value = values[k];
    if (std::abs(value) < 0x1p53 || texts[k].find_first_of(".,/eEdD") != texts[k].npos) continue;
    Rational exact;
    if (scan(trimmed(texts[k]), exact) != Scan::number || exact == Rational(value)) continue;
    if (sorted.empty()) {
      sorted.assign(values.begin(), values.end());
      std::ranges::sort(sorted);
    }
    // A lone integer of 64 bits is a time stamp or a count, whose neighbours are 1 away.
    double gap = sorted.size() == 1 && std::abs(value) < 0x1p64 ? 1 : std::abs(value);
    const auto at = std::ranges::lower_bound(sorted, value);
    if (at != sorted.begin()) gap = std::min(gap, value - at[-1]);
    if (at + 1 != sorted.end()) gap = std::min(gap, at[1] - value);
    if (std::abs(to_double(Rational(exact - Rational(value)))) > 0x1p-44 * gap) {
      fail(ErrorCode::out_of_range, where(k), ": no double equals ", excerpt(texts[k]),
           "; subtract an origin from such numbers first");
    }
  }
}

template <Readable T>
T parse_number(std::string_view text, std::string_view where) {
  T value = finite_number<T>(text, where);
  if constexpr (std::same_as<T, double>) {
    require_integers_kept({&text, 1}, {&value, 1}, [&](std::size_t) { return std::string(where); });
  }
  return value;
}

long parse_integer(std::string_view text, std::string_view where, long least, long most) {
  const std::optional<long> value = as_integer(trimmed(text));
  if (!value || *value < least || *value > most) {
    fail(value > most ? ErrorCode::limit_exceeded : ErrorCode::invalid_argument, where, " is ",
         excerpt(text), "; give a whole number from ", least, " to ", most);
  }
  return *value;
}

template <Readable T>
std::vector<T> parse_list(std::string_view text, std::string_view where, std::size_t limit) {
  // Past this, neighbouring integers are the same double.
  constexpr long largest_end = 1L << 53;
  text = trimmed(text);
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  const auto entries = text.find(',') == std::string_view::npos ? words(text) : split(text, ',');
  if (entries.empty()) {
    fail(ErrorCode::invalid_argument, where, " is empty; give a list like -1,0,1/2 or -3..3");
  }
  std::vector<T> values;
  std::vector<std::string_view> texts;  // empty for the members of a range
  const auto require_room = [&](std::size_t count) {
    if (count > limit - values.size()) {
      fail(ErrorCode::limit_exceeded, where, " has ", values.size() + count,
           " numbers or more, past the limit of ", limit);
    }
  };
  for (std::size_t k = 0; k < entries.size(); ++k) {
    const std::string place = std::string(where) + ", entry " + std::to_string(k + 1);
    const std::size_t dots = entries[k].find("..");
    if (dots == std::string_view::npos) {
      require_room(1);
      values.push_back(finite_number<T>(entries[k], place));
      texts.resize(values.size());
      texts.back() = entries[k];
      continue;
    }
    const long first = parse_integer(entries[k].substr(0, dots), place + ": the start of the range",
                                     -largest_end, largest_end);
    const long last = parse_integer(entries[k].substr(dots + 2), place + ": the end of the range",
                                    -largest_end, largest_end);
    require_room(static_cast<std::size_t>(std::abs(last - first)) + 1);
    const long step = first <= last ? 1 : -1;
    for (long value = first; value != last + step; value += step) values.emplace_back(value);
  }
  if constexpr (std::same_as<T, double>) {
    require_integers_kept(texts, values, [&](std::size_t) { return std::string(where); });
  }
  return values;
}

template double parse_number(std::string_view, std::string_view);
template Rational parse_number(std::string_view, std::string_view);
template std::vector<double> parse_list(std::string_view, std::string_view, std::size_t);
template std::vector<Rational> parse_list(std::string_view, std::string_view, std::size_t);

}  // namespace fdw::io
