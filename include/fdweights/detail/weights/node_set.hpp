// Nodes that have been checked, with their ranks and their symmetry.
#pragma once

#include <fdweights/export.h>

#include <algorithm>
#include <cstddef>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/methods/common.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace fdw::detail {

/// a + b as its rounded value and the error of that rounding (Knuth's two-sum).
template <Scalar T>
[[gnu::always_inline]] inline std::pair<T, T> sum_and_error(const T& a, const T& b) {
  const T sum = a + b;
  const T b_part = sum - a;
  return {sum, T((a - (sum - b_part)) + (b - b_part))};
}

/// Compiled, because a caller's -ffast-math would take the error for zero.
FDW_API bool compiled_sums_equal(double a, double b, double c, double d);
FDW_API bool compiled_sums_equal(long double a, long double b, long double c, long double d);

/// Whether a + b = c + d, without rounding.
template <Scalar T>
bool sums_equal(const T& a, const T& b, const T& c, const T& d) {
  if constexpr (std::floating_point<T>) {
    return compiled_sums_equal(a, b, c, d);
  } else if constexpr (is_std_complex<T>) {
    return sums_equal(a.real(), b.real(), c.real(), d.real()) &&
           sums_equal(a.imag(), b.imag(), c.imag(), d.imag());
  } else {
    return sum_and_error(a, b) == sum_and_error(c, d);
  }
}

/// The order of the real line; complex numbers go by real part, then by imaginary part.
template <Scalar T>
bool precedes(const T& a, const T& b) {
  if constexpr (Real<T>) {
    return a < b;
  } else {
    return a.real() < b.real() || (a.real() == b.real() && a.imag() < b.imag());
  }
}

template <Scalar T>
class NodeSet {
 public:
  NodeSet(std::span<const T> nodes, Memory memory) : values_(memory), ascending_(memory) {
    require_node_count(nodes.size());
    require_finite(nodes, "node");
    values_.assign(nodes.begin(), nodes.end());
    ascending_.resize(nodes.size());
    std::iota(ascending_.begin(), ascending_.end(), std::size_t{0});
    const auto out_of_order = [](const T& a, const T& b) { return !precedes(a, b); };
    if (std::adjacent_find(nodes.begin(), nodes.end(), out_of_order) != nodes.end()) sort();
    for (std::size_t rank = 1; symmetric_ && 2 * rank < size(); ++rank) {
      symmetric_ = are_mirrored(ranked(rank), ranked(size() - 1 - rank));
    }
  }

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] std::span<const T> values() const { return values_; }
  /// The nodes' indices, from the lowest node to the highest.
  [[nodiscard]] std::span<const std::size_t> ascending() const { return ascending_; }
  [[nodiscard]] const T& ranked(std::size_t rank) const { return values_[ascending_[rank]]; }

  /// Whether reflection in the centre takes the nodes exactly onto themselves.
  [[nodiscard]] bool symmetric() const { return symmetric_; }
  [[nodiscard]] bool is_centre(const T& z) const { return symmetric_ && are_mirrored(z, z); }
  /// The point opposite z. It is exact only if are_mirrored says so.
  [[nodiscard]] T reflected(const T& z) const { return (ranked(0) + ranked(size() - 1)) - z; }
  [[nodiscard]] bool are_mirrored(const T& a, const T& b) const {
    return sums_equal(a, b, ranked(0), ranked(size() - 1));
  }

 private:
  void sort() {
    std::sort(ascending_.begin(), ascending_.end(),
              [&](std::size_t a, std::size_t b) { return precedes(values_[a], values_[b]); });
    for (std::size_t rank = 1; rank < size(); ++rank) {
      if (ranked(rank - 1) == ranked(rank)) {
        const auto [first, second] = std::minmax(ascending_[rank - 1], ascending_[rank]);
        fail(ErrorCode::duplicate_nodes, "the nodes at indices ", first, " and ", second,
             " are both ", describe(values_[first]), "; remove one, since nodes must be distinct");
      }
    }
  }

  Scratch<T> values_;
  Scratch<std::size_t> ascending_;
  bool symmetric_ = true;
};

}  // namespace fdw::detail
