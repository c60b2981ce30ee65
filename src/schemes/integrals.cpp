#include "schemes/integrals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace fdw::detail::schemes {

// On the Bernstein ellipse of size rho, Chebyshev's series errs by at most 2 max|g| rho^-degree.
double degree_to_match(double slope, double curvature, long bits) {
  double least = std::numeric_limits<double>::infinity();
  for (int doublings = 1; doublings < 20; ++doublings) {
    const double radius = (std::ldexp(1, doublings) + std::ldexp(1, -doublings)) / 2;
    const double growth = slope * (radius + 1) + curvature * (radius * radius / 2 + 1);
    const double lost_bits = growth / std::numbers::ln2 + 3;
    least = std::min(least, (static_cast<double>(bits) + lost_bits) / doublings);
  }
  return std::ceil(least);
}

void require_affordable_integrals(double terms, Precision precision) {
  const bool hardware = precision.bits() <= std::numeric_limits<double>::digits;
  const double most = hardware ? 5e9 : 1e8 / (1 + static_cast<double>(precision.bits()) / 512);
  if (!(terms <= most)) {
    fail(ErrorCode::limit_exceeded, "these integrals take ", terms, " terms of ", precision.bits(),
         " bits, past the limit of ", std::floor(most),
         "; use fewer nodes, rows or digits, or limits nearer the nodes");
  }
}

void require_integrals_in_range(double largest) {
  if (std::isnormal(largest)) return;
  fail(ErrorCode::out_of_range, "the weights of an integral ",
       largest < 1 ? "underflow" : "overflow",
       "; rescale the nodes, use fewer of them, or work in multiple precision");
}

void store_integrals(MatrixView<double> row, std::span<const Mpfr> values, Precision /*target*/) {
  double largest = 0;
  for (std::size_t j = 0; j < values.size(); ++j) {
    row(0, j) = to_double(values[j]) + 0.0;
    largest = std::max(largest, std::abs(row(0, j)));
  }
  if (std::ranges::any_of(values, [](const Mpfr& value) { return value != 0; })) {
    require_integrals_in_range(largest);
  }
}

void store_integrals(MatrixView<Mpfr> row, std::span<const Mpfr> values, Precision target) {
  for (std::size_t j = 0; j < values.size(); ++j) {
    row(0, j) = values[j] == 0 ? Mpfr(0, target) : Mpfr(values[j], target);
  }
}

}  // namespace fdw::detail::schemes
