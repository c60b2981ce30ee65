// Matrices that integrate the interpolant of the samples from one point up to each of many.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/grids.hpp>
#include <fdweights/schemes/scheme.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/support/matrix.hpp>
#include <optional>
#include <span>
#include <vector>

namespace fdw {

/// The most that rows * nodes may be in one matrix.
inline constexpr std::size_t max_antiderivative_entries = 100'000'000;
/// The most that rows * nodes^2 may be in fractions.
inline constexpr std::size_t max_exact_integral_work = 1'000'000;

/// The function that is passed through the samples. Only a polynomial has exact fractions.
enum class Interpolant {
  polynomial,     ///< of degree below the number of nodes
  trigonometric,  ///< on evenly spaced nodes that cover one period, without the repeated end
  sinc,           ///< on evenly spaced nodes, as for sinc_diffmat
  hermite,        ///< exp(-(scale x)^2 / 2) times a polynomial, as for weighted_diffmat
  laguerre,       ///< exp(-scale x / 2) times a polynomial
};

/// The interpolant that the grid is made for.
FDW_API Interpolant interpolant_on(Grid grid);

/// The limits of the integrals, and what is integrated.
template <SchemeScalar T = double>
struct AntiderivativeOptions {
  /// The upper limit of each row; the nodes themselves if left out.
  OptionalValues<T> at = std::nullopt;
  /// The lower limit of every row; the first node if left out.
  std::optional<T> from = std::nullopt;
  /// The function through the samples; interpolant_on gives the one for a named grid.
  Interpolant interpolant = Interpolant::polynomial;
  T scale = T(1);  ///< for hermite and laguerre: positive; divide the grid's nodes by it
};

namespace detail {

/// Refuses a matrix past max_antiderivative_entries, or with no nodes or too many.
FDW_API void require_antiderivative_size(std::size_t rows, std::size_t nodes);

FDW_API void integral_rows(MatrixView<double> result, std::span<const double> nodes,
                           const AntiderivativeOptions<double>& options);
FDW_API void integral_rows(MatrixView<Mpfr> result, std::span<const Mpfr> nodes,
                           const AntiderivativeOptions<Mpfr>& options);
FDW_API void integral_rows(MatrixView<Rational> result, std::span<const Rational> nodes,
                           const AntiderivativeOptions<Rational>& options);

}  // namespace detail

/// result * f approximates the integral of f from options.from to each of options.at. The result
/// has a row for each of those limits, and a column for each node.
template <SchemeScalar T>
void antiderivative(MatrixView<T> result, Values<T> nodes,
                    const AntiderivativeOptions<T>& options = {}) {
  detail::integral_rows(result, nodes, options);
}

/// The same, returned. Throws limit_exceeded past max_antiderivative_entries.
template <SchemeScalar T>
Matrix<T> antiderivative(const std::vector<T>& nodes,
                         const AntiderivativeOptions<T>& options = {}) {
  const std::size_t rows = options.at.value_or(nodes).size();
  detail::require_antiderivative_size(rows, nodes.size());
  Matrix<T> result(rows, nodes.size());
  antiderivative(result.view(), nodes, options);
  return result;
}

}  // namespace fdw
