#include "analysis/exact_nodes.hpp"

#include <algorithm>
#include <cmath>

namespace fdw::detail {
namespace {

/// The width of a fixed-point format that holds every value, and any difference of two.
Precision fixed_point_width(std::span<const double> nodes, std::span<const double> points,
                            const std::optional<double>& period) {
  const std::span<const double> periods(period ? &*period : nullptr, period ? 1 : 0);
  long highest = -1074;
  long lowest = 1024;
  for (const std::span<const double> values : {nodes, points, periods}) {
    for (const double value : values) {
      if (value == 0) continue;
      const Mpfr exact(value, Precision::from_bits(53));
      const long exponent = mpfr_get_exp(exact.get());
      highest = std::max(highest, exponent);
      lowest = std::min(lowest, exponent - mpfr_min_prec(exact.get()));
    }
  }
  return Precision::from_bits(std::max(highest - lowest, 1L) + (period ? 3 : 1));
}

}  // namespace

ExactNodes::ExactNodes(std::span<const double> nodes, std::span<const double> points,
                       std::optional<double> period)
    : precision_(fixed_point_width(nodes, points, period)) {
  nodes_.reserve(nodes.size());
  for (const double node : nodes) {
    nodes_.emplace_back(node, precision_);
    if (!period) continue;
    const double turns = std::round((points[0] - node) / *period);
    nodes_.back() += Mpfr(turns, precision_) * Mpfr(*period, precision_);
  }
}

std::vector<Mpfr> ExactNodes::offsets(const Mpfr& z) const {
  std::vector<Mpfr> d(size(), Mpfr(z, precision_));
  for (std::size_t k = 0; k < size(); ++k) d[k] -= nodes_[k];
  return d;
}

Precision reference_precision(double bits) {
  if (bits > Precision::max_bits) {
    fail(ErrorCode::limit_exceeded,
         "measuring errors on these nodes would take more than the limit", " of ",
         Precision::max_bits, " bits; use fewer nodes, or spacings that vary less");
  }
  return Precision::from_bits(std::lround(std::ceil(bits)));
}

}  // namespace fdw::detail
