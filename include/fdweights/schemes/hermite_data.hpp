// Weights for values and derivatives at the nodes.
#pragma once

#include <fdweights/export.h>

#include <algorithm>
#include <fdweights/schemes/scheme.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>
#include <vector>

namespace fdw {
namespace detail {

FDW_API void hermite_stencil(MatrixView<double> result, std::span<const double> nodes, int order,
                             const SchemeOptions<double>& options);
FDW_API void hermite_stencil(MatrixView<Mpfr> result, std::span<const Mpfr> nodes, int order,
                             const SchemeOptions<Mpfr>& options);
FDW_API void hermite_stencil(MatrixView<Rational> result, std::span<const Rational> nodes,
                             int order, const SchemeOptions<Rational>& options);

inline std::size_t highest_multiplicity(const std::vector<int>& multiplicities, std::size_t nodes) {
  return std::ranges::max(multiplicity_of_each(multiplicities, nodes));
}

}  // namespace detail

/// The sum of result(k, j) times the k-th derivative at node j approximates the derivative at
/// options.at. There are as many rows as the highest multiplicity; data not given have weight 0.
template <SchemeScalar T>
void hermite_weights(MatrixView<T> result, Values<T> nodes, int order,
                     const SchemeOptions<T>& options = {}) {
  detail::hermite_stencil(result, nodes, order, options);
}

/// The same, returned. Throws limit_exceeded past max_scheme_data values and derivatives.
template <SchemeScalar T>
Matrix<T> hermite_weights(const std::vector<T>& nodes, int order,
                          const SchemeOptions<T>& options = {}) {
  Matrix<T> result(detail::highest_multiplicity(options.multiplicities, nodes.size()),
                   nodes.size());
  hermite_weights(result.view(), nodes, order, options);
  return result;
}

}  // namespace fdw
