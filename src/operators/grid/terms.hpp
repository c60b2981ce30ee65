// A formula with all its products multiplied out, for the solvers to inspect.
#pragma once

#include <complex>
#include <cstddef>
#include <fdweights/operators/grid_operator.hpp>
#include <variant>
#include <vector>

namespace fdw::detail {

/// An operator of any kind along an axis, as its matrix.
struct AxisFactor {
  std::size_t axis;
  Csr<> matrix;
  std::size_t columns;
};

/// A coefficient as it is now. An extent of 1 is broadcast. But a single column with an entry for
/// each point of the grid lists those points in order.
struct FieldFactor {
  Extents extents;
  std::vector<double> real;
  std::vector<double> imaginary;  ///< empty if the coefficient is real
};

/// number * factors[0] * factors[1] * ..., of which the last acts first.
struct GridTerm {
  std::complex<double> number;
  std::vector<std::variant<AxisFactor, FieldFactor>> factors;
};

inline constexpr std::size_t max_grid_terms = 4096;

/// Throws ErrorCode::limit_exceeded past max_grid_terms.
std::vector<GridTerm> terms_of(const GridOperator& op);

}  // namespace fdw::detail
