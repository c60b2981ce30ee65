// What the exact matrix makes of exact samples: the derivatives of the interpolating polynomial.
#pragma once

#include <fdweights/analysis/test_functions.hpp>
#include <span>
#include <vector>

#include "analysis/exact_nodes.hpp"

namespace fdw::detail {

class Interpolant {
 public:
  /// Its derivatives of order m at the points will be within 2^log2_tolerances[m] of the truth.
  Interpolant(std::span<const double> nodes, std::span<const double> points, TestFunction function,
              std::span<const double> log2_tolerances, std::optional<double> period);

  /// At one of the points, for as many orders as there are tolerances.
  [[nodiscard]] std::vector<Mpfr> derivatives(double z) const;

 private:
  ExactNodes nodes_;
  std::size_t terms_;
  std::vector<Mpfr> differences_;
};

}  // namespace fdw::detail
