#include "cli/cost.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <fdweights/detail/weights/checks.hpp>

namespace fdw::cli {
namespace {

constexpr int default_time_limit = 60;
constexpr double operations_per_second = 1e9;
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
            fmt::format("Refuse work counted at over S seconds on one core (default {})",
                        default_time_limit)}}};
}

void require_affordable(const Arguments& arguments, std::size_t size, std::string_view things,
                        const std::function<Cost(double)>& cost, std::string_view advice) {
  const int limit = arguments.has("--time-limit") ? arguments.integer("--time-limit", 1, INT_MAX)
                                                  : default_time_limit;
  const auto fits = [&](std::size_t n) {
    const auto [operations, bytes] = cost(static_cast<double>(n));
    return operations <= limit * operations_per_second && bytes <= most_bytes;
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

  const auto [operations, bytes] = cost(static_cast<double>(size));
  const double seconds = operations / operations_per_second;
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

NumberLength NumberLength::decimals(double digits, std::span<const Rational> inputs) {
  std::size_t longest = 0;
  for (const Rational& input : inputs) longest = std::max(longest, bits_of(input));
  return {.bits = 3.3 * digits + 2 * static_cast<double>(longest)};
}

NumberLength NumberLength::fractions(std::span<const Rational> nodes) {
  NumberLength length;
  bool whole = true;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    length.bits_per_node += static_cast<double>(bits_of(nodes[k]));
    whole = whole && nodes[k].get_den() == 1;
    length.even = length.even && (k < 2 || nodes[k] - nodes[k - 1] == nodes[1] - nodes[0]);
  }
  // Whole numbers need no common divisors, which makes them as quick as far shorter fractions.
  length.bits_per_node /= static_cast<double>(nodes.size()) * (whole ? 5 : 1);
  return length;
}

double NumberLength::step(double n) const {
  if (bits == 0 && !exact()) return 0.4;  // Doubles go several at a time.
  // Each call into GMP has its overhead, and long products are faster than quadratic.
  return 500 + 20 * std::pow((bits + n * bits_per_node) / 64, 1.45);
}

double NumberLength::bytes(double n) const { return 64 + 0.375 * (bits + n * bits_per_node); }

std::size_t bits_of(const Rational& value) {
  return mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2);
}

double weight_operations(Method method, double n, int order, double step) {
  // The methods that are kept for comparison have no vector kernels.
  // Past some 500 nodes, Fornberg's products leave double's range and take wider exponents.
  if (method == Method::fornberg) return n * (order + 1) * std::max(step / 4, n > 500 ? 4 : 0.75);
  return 10 + (order + 3) * (detail::is_stable(method) ? step : std::max(step, 24.0));
}

double grid_operations(Grid grid, double n, double digits) {
  const bool closed_form = grid == Grid::chebyshev || grid == Grid::chebyshev_gauss ||
                           grid == Grid::equispaced || grid == Grid::fourier || grid == Grid::sinc;
  // A Gauss node takes a Taylor series, whose length grows with the digits up to the degree.
  const double steps = closed_form ? 2 : std::min(2 * n, 50 + digits / 2);
  return n * steps * NumberLength::decimals(digits).step();
}

}  // namespace fdw::cli
