#include "cli/cost.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>

namespace fdw::cli {
namespace {

constexpr int default_time_limit = 60;
constexpr double most_bytes = 0x1p32;

/// Two digits are all that an estimate has.
std::size_t rounded_down(std::size_t size) {
  std::size_t unit = 1;
  while (size / unit >= 100) unit *= 10;
  return size - size % unit;
}

}  // namespace

OptionGroup cost_options() {
  return {"Long work",
          {{"--time-limit", "S",
            fmt::format("Refuse what may take over S seconds on one core (default {})",
                        default_time_limit)}}};
}

void require_affordable(const Arguments& arguments, std::size_t size, std::string_view things,
                        const std::function<Cost(double)>& cost, std::string_view advice) {
  const int limit = arguments.has("--time-limit") ? arguments.integer("--time-limit", 1, INT_MAX)
                                                  : default_time_limit;
  const auto fits = [&](std::size_t n) {
    const auto [seconds, bytes] = cost(static_cast<double>(n));
    return seconds <= limit && bytes <= most_bytes;
  };
  if (fits(size)) return;
  std::size_t most = 0;
  for (std::size_t too_many = size; too_many - most > 1;) {
    const std::size_t middle = most + (too_many - most) / 2;
    (fits(middle) ? most : too_many) = middle;
  }
  std::string remedy =
      most > 1 ? fmt::format("give at most {} {}", rounded_down(most), things) : "ask for less";
  if (!advice.empty()) remedy += fmt::format(", or {}", advice);

  const auto [seconds, bytes] = cost(static_cast<double>(size));
  if (bytes > most_bytes) {
    detail::fail(ErrorCode::limit_exceeded,
                 fmt::format("{} {} would take about {:.0f} GiB, past the limit of {} GiB; {}",
                             size, things, std::ceil(bytes / 0x1p30), most_bytes / 0x1p30, remedy));
  }
  if (seconds < INT_MAX) remedy += fmt::format(", or --time-limit {:.0f}", std::ceil(seconds));
  detail::fail(ErrorCode::limit_exceeded,
               fmt::format("{} {} would take about {:.0f} s, past the limit of {} s; {}", size,
                           things, std::ceil(seconds), limit, remedy));
}

SlowArithmetic::SlowArithmetic(std::span<const Rational> numbers) {
  for (const Rational& number : numbers) {
    bits_ += static_cast<double>(bits_of(number)) / static_cast<double>(numbers.size());
    whole_ = whole_ && number.get_den() == 1;
  }
  for (std::size_t k = 2; k < numbers.size() && even_; ++k) {
    even_ = numbers[k] - numbers[k - 1] == numbers[1] - numbers[0];
  }
}

double SlowArithmetic::step(double n) const {
  if (!exact()) return (1.4 + 11 * std::pow(digits_ / 1000, 1.5)) * microsecond;
  // Whole numbers need no common divisors until the last division.
  return 0.6 * microsecond + (whole_ ? 0.1 : 1) * fraction_seconds(n * bits_);
}

double SlowArithmetic::factor(double n) const {
  if (!exact()) return (0.3 + 6.3 * std::pow(digits_ / 1000, 1.5)) * microsecond;
  return 0.25 * microsecond + 0.03 * nanosecond * n * bits_ * std::max(1.0, std::sqrt(bits_ / 128));
}

double SlowArithmetic::bytes(double n) const {
  return exact() ? 64 + n * bits_ / 2 : 140 + 1.3 * digits_;
}

SlowArithmetic SlowArithmetic::with_division() const {
  SlowArithmetic result = *this;
  result.whole_ = false;
  return result;
}

std::size_t bits_of(const Rational& value) {
  return mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2);
}

double fraction_seconds(double bits) { return 20 * microsecond * std::pow(bits / 6600, 1.45); }

double precise_grid_seconds(Grid grid, double n, double digits) {
  const bool closed_form = grid == Grid::chebyshev || grid == Grid::chebyshev_gauss ||
                           grid == Grid::equispaced || grid == Grid::fourier || grid == Grid::sinc;
  // A Gauss node takes a Taylor series, whose length grows with the digits up to the degree.
  const double steps = closed_form ? 2 : 2 + std::min(2 * n, 55 + 0.6 * digits);
  return n * steps * SlowArithmetic(digits).step(n);
}

double writing_seconds(io::Format format) {
  if (format == io::Format::npy) return 8 * nanosecond;
  return (format == io::Format::table ? 190 : 90) * nanosecond;
}

}  // namespace fdw::cli
