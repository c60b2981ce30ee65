// Compact (Pade) schemes on any nodes. With z = options.at and y = options.implicit,
//
//   f^(m)(z) + sum_k implicit[k] f^(m)(y_k)  ~  sum_j weights[j] f(x_j)
//
// holds for every polynomial with as many coefficients as there are nodes and implicit points.
#pragma once

#include <fdweights/export.h>

#include <fdweights/schemes/scheme.hpp>
#include <span>
#include <vector>

namespace fdw {

/// The two sides of a compact scheme. The derivative at options.at has the coefficient 1.
template <std::movable Vector>
struct CompactWeights {
  Vector weights;   ///< one for each node
  Vector implicit;  ///< one for each implicit point
};

namespace detail {

FDW_API CompactWeights<std::vector<double>> compact_stencil(std::span<const double> nodes,
                                                            int order,
                                                            const SchemeOptions<double>& options);
FDW_API CompactWeights<std::vector<Mpfr>> compact_stencil(std::span<const Mpfr> nodes, int order,
                                                          const SchemeOptions<Mpfr>& options);
FDW_API CompactWeights<std::vector<Rational>> compact_stencil(
    std::span<const Rational> nodes, int order, const SchemeOptions<Rational>& options);

}  // namespace detail

/// The compact scheme that couples the derivative at options.at to those at options.implicit.
/// Throws singular if the scheme is not unique, or is so only by the rounding of the points.
template <SchemeScalar T>
CompactWeights<std::vector<T>> compact_weights(const std::vector<T>& nodes, int order,
                                               const SchemeOptions<T>& options = {}) {
  return detail::compact_stencil(std::span<const T>(nodes), order, options);
}

}  // namespace fdw
