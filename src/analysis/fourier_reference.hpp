// The exact derivative of the trigonometric interpolant, for auditing a Fourier matrix.
#pragma once

#include <cstddef>
#include <vector>

#include "analysis/reference.hpp"
#include "operators/mesh.hpp"

namespace fdw::detail {

/// Like a Fourier matrix, it belongs to the ideal nodes: the first, plus j / n of the period.
class FourierReference {
 public:
  /// Refuses a mesh that is not even. `trial` is not copied.
  FourierReference(const Mesh& mesh, int order, const Trial& trial);

  /// The row must not outlive this object.
  [[nodiscard]] ReferenceRow row(std::size_t i) const;

 private:
  const Trial* trial_;
  Samples samples_;
  std::vector<Mpfr> weights_;  ///< entry (i, j) is weights_[(i - j) mod n]
  std::vector<ReferenceWeight> split_;
  std::vector<Mpfr> values_;
  std::vector<Mpfr> derivatives_;
};

}  // namespace fdw::detail
