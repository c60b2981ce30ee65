// From the averages over cells to a value or a derivative at a point. n + 1 edges bound n cells,
// and must strictly ascend or strictly descend.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/schemes/leading_error.hpp>
#include <fdweights/schemes/scheme.hpp>
#include <fdweights/weights/options.hpp>
#include <span>
#include <vector>

namespace fdw {

/// The most cells in one stencil.
inline constexpr std::size_t max_cells = 2'000;

/// The choices of cell_weights and cell_error.
template <SchemeScalar T = double>
struct CellOptions {
  T at = T(0);                             ///< where the derivative is wanted, in a cell or not
  Rounding rounding = Rounding::standard;  ///< Rounding::correct is for double only
};

namespace detail {

FDW_API std::vector<double> cell_stencil(std::span<const double> edges, int order,
                                         const CellOptions<double>& options);
FDW_API std::vector<Mpfr> cell_stencil(std::span<const Mpfr> edges, int order,
                                       const CellOptions<Mpfr>& options);
FDW_API std::vector<Rational> cell_stencil(std::span<const Rational> edges, int order,
                                           const CellOptions<Rational>& options);
FDW_API LeadingError<double> cell_stencil_error(std::span<const double> edges, int order,
                                                const double& at);
FDW_API LeadingError<Mpfr> cell_stencil_error(std::span<const Mpfr> edges, int order,
                                              const Mpfr& at);
FDW_API LeadingError<Rational> cell_stencil_error(std::span<const Rational> edges, int order,
                                                  const Rational& at);

}  // namespace detail

/// One weight for each cell: the sum of weight j times the average of f between edges[j] and
/// edges[j + 1] approximates the derivative of f of this order at options.at. Order 0 is the value.
/// Throws if edges repeat or turn back, or if there are no more cells than the order.
template <SchemeScalar T>
std::vector<T> cell_weights(const std::vector<T>& edges, int order,
                            const CellOptions<T>& options = {}) {
  return detail::cell_stencil(edges, order, options);
}

/// The true order of accuracy of cell_weights with these arguments, and its leading error term.
template <SchemeScalar T>
LeadingError<T> cell_error(const std::vector<T>& edges, int order,
                           const CellOptions<T>& options = {}) {
  return detail::cell_stencil_error(edges, order, options.at);
}

}  // namespace fdw
