#include "waves/given_digits.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <limits>

#include "support/text.hpp"

namespace fdw::detail {
namespace {

/// The powers of ten of a number's first and last digits, in the shortest decimal that gives it.
struct DigitPlaces {
  int first = 0;
  int last = 0;
};

DigitPlaces digit_places(double value) {
  std::array<char, 32> text{};
  char* const end =
      std::to_chars(text.data(), &text.back(), value, std::chars_format::scientific).ptr;
  char* const mark = std::find(text.data(), end, 'e');
  int first = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, first);
  return {first, first + 1 - static_cast<int>(std::count_if(text.data(), mark, io::is_digit))};
}

}  // namespace

std::vector<double> weight_doubts(std::span<const double> weights, std::optional<int> digits) {
  if (digits && *digits < 1) {
    fail(ErrorCode::invalid_argument, "the weights are said to have ", *digits,
         " digits; give 1 or more");
  }
  int longest = 0;
  int finest = std::numeric_limits<int>::max();
  for (const double weight : weights) {
    if (weight == 0) continue;
    const DigitPlaces places = digit_places(weight);
    longest = std::max(longest, places.first - places.last + 1);
    finest = std::min(finest, places.last);
  }
  // Nobody rounds to whole numbers or to one digit: those are 1, -2, 1 and -0.5, 0, 0.5.
  const bool exact = !digits && (finest >= 0 || longest == 1);

  std::vector<double> doubts;
  for (const double weight : weights) {
    double& doubt = doubts.emplace_back(0x1p-46 * std::abs(weight));
    if (exact || weight == 0) continue;
    const int last = digit_places(weight).first + 1 - digits.value_or(longest);
    doubt = std::max(doubt, std::pow(10.0, digits ? last : std::max(last, finest)) / 2);
  }
  return doubts;
}

}  // namespace fdw::detail
