// Numbers as people and programs write them: 0.25, 1/4, 2.5e-1, 2.5D-01, with any minus sign.
#pragma once

#include <concepts>
#include <cstddef>
#include <fdweights/numbers/rational.hpp>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fdw::io {

/// Text is read either exactly, or as the double nearest to its exact value.
template <class T>
concept Readable = std::same_as<T, double> || std::same_as<T, Rational>;

/// The most numbers in one list or file.
template <Readable T>
static constexpr std::size_t max_values = std::same_as<T, double> ? 30'000'000 : 100'000;
/// The most characters in one number, and its largest decimal exponent.
inline constexpr std::size_t max_number_length = 200'000;
inline constexpr int max_exponent = 9'999;

/// Removes a sign from the front of `text`, and says whether it was a minus.
bool take_sign(std::string_view& text);

enum class Scan { number, not_a_number, not_finite, out_of_range };

/// Sets `value` if the whole of `text` is a number that T can hold. The decimal mark is a point.
Scan scan(std::string_view text, double& value);
Scan scan(std::string_view text, Rational& value);

/// Throws the Error for a scan that failed. `where` starts the message.
[[noreturn]] void refuse_number(Scan result, std::string_view text, std::string_view where);

/// Refuses a whole number that no double equals, if its rounding shows in its distance from the
/// next value. `where(k)` starts the message for text k.
void require_integers_kept(std::span<const std::string_view> texts, std::span<const double> values,
                           const std::function<std::string(std::size_t)>& where);

template <Readable T>
T parse_number(std::string_view text, std::string_view where);

long parse_integer(std::string_view text, std::string_view where, long least, long most);

/// Numbers and integer ranges (-3..3), between commas or else blanks, in brackets or not.
template <Readable T>
std::vector<T> parse_list(std::string_view text, std::string_view where,
                          std::size_t limit = max_values<T>);

}  // namespace fdw::io
