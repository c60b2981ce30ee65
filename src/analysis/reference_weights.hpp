// The exact weights, to 96 bits, by a route that is proved rather than trusted.
#pragma once

#include <span>
#include <vector>

#include "analysis/exact_nodes.hpp"

namespace fdw::detail {

/// (high + low) 2^exponent, with 1/2 <= |high| <= 1. A true zero, and nothing else, has high = 0.
struct ReferenceWeight {
  double high = 0;
  double low = 0;
  int exponent = 0;
};

/// Takes `weight` apart, and leaves it changed.
ReferenceWeight split_weight(Mpfr& weight);

class ReferenceWeights {
 public:
  ReferenceWeights(std::span<const double> nodes, std::span<const double> points,
                   std::optional<double> period = {});

  /// result[k][j] is the weight of node j for orders[k], at one of the points.
  [[nodiscard]] std::vector<std::vector<ReferenceWeight>> at(double z,
                                                             std::span<const int> orders) const;

 private:
  ExactNodes nodes_;
  std::vector<Mpfr> barycentric_;
};

}  // namespace fdw::detail
