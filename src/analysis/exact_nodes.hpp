// What the exact weights and the exact interpolant share.
#pragma once

#include <cstddef>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <optional>
#include <span>
#include <vector>

#include "analysis/magnitude.hpp"

namespace fdw::detail {

template <class T>
concept MpfrOrMagnitude = std::same_as<T, Mpfr> || std::same_as<T, Magnitude>;

/// series *= t + d, keeping its length. In place, since an Mpfr costs more to make than to
/// multiply.
template <MpfrOrMagnitude T>
void multiply_in_place(std::vector<T>& series, const T& d) {
  for (std::size_t k = series.size() - 1; k > 0; --k) (series[k] *= d) += series[k - 1];
  series[0] *= d;
}

/// Nodes in just enough bits that their distances from each other and from the points are exact.
class ExactNodes {
 public:
  /// With a period, each node moves by whole periods to lie nearest the first point.
  ExactNodes(std::span<const double> nodes, std::span<const double> points,
             std::optional<double> period = {});

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] Precision precision() const { return precision_; }
  [[nodiscard]] const std::vector<Mpfr>& values() const { return nodes_; }
  /// d_k = z - x_k, where z is a node or one of the points.
  [[nodiscard]] std::vector<Mpfr> offsets(const Mpfr& z) const;
  [[nodiscard]] std::vector<Mpfr> offsets(double z) const { return offsets(Mpfr(z, precision_)); }

 private:
  Precision precision_;
  std::vector<Mpfr> nodes_;
};

/// Refuses a precision past the limit, in terms of the nodes that call for it.
Precision reference_precision(double bits);

}  // namespace fdw::detail
