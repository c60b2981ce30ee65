// Weights for integrals: on any nodes, and the classical rules of the named grids.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/grids.hpp>
#include <fdweights/schemes/scheme.hpp>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

namespace fdw {

/// The most points in the rule of the equispaced grid, whose weights grow like 2^points.
inline constexpr std::size_t max_newton_cotes_points = 1'000;

/// What the samples that meet a rule are samples of.
enum class Integrand {
  plain,  ///< the whole function to be integrated, with any decay left in
  /// Its factor beside the classical weight function, as in printed tables: exp(-x^2) on hermite,
  /// exp(-x) on laguerre, 1 / sqrt(1 - t^2) on the Chebyshev grids, and otherwise 1.
  weighted,
};

namespace detail {

FDW_API void quadrature_row(std::span<double> result, std::span<const double> nodes,
                            const std::optional<Interval<double>>& interval);
FDW_API void quadrature_row(std::span<Mpfr> result, std::span<const Mpfr> nodes,
                            const std::optional<Interval<Mpfr>>& interval);
FDW_API void quadrature_row(std::span<Rational> result, std::span<const Rational> nodes,
                            const std::optional<Interval<Rational>>& interval);

}  // namespace detail

/// sum_j result[j] f(nodes[j]) is the integral of the polynomial through the samples, from the
/// lowest node to the highest.
template <SchemeScalar T, std::size_t Extent>
void quadrature(std::span<T, Extent> result, Values<T> nodes) {
  detail::quadrature_row(std::span<T>(result), nodes, std::nullopt);
}

/// The same over any interval.
template <SchemeScalar T, std::size_t Extent>
void quadrature(std::span<T, Extent> result, Values<T> nodes,
                const std::type_identity_t<Interval<T>>& interval) {
  detail::quadrature_row(std::span<T>(result), nodes, interval);
}

/// The weights for the integral from the lowest node to the highest, returned.
template <SchemeScalar T>
std::vector<T> quadrature(const std::vector<T>& nodes) {
  std::vector<T> result(nodes.size(), T(0));
  quadrature(std::span(result), nodes);
  return result;
}

/// The weights for the integral over any interval, returned.
template <SchemeScalar T>
std::vector<T> quadrature(const std::vector<T>& nodes,
                          const std::type_identity_t<Interval<T>>& interval) {
  std::vector<T> result(nodes.size(), T(0));
  quadrature(std::span(result), nodes, interval);
  return result;
}

/// The classical rule over the whole domain of a named grid: the weights of its true nodes, each
/// rounded once. They go with grid_nodes(grid, points, interval).
FDW_API std::vector<double> grid_weights(Grid grid, std::size_t points,
                                         const std::optional<Interval<>>& interval = {},
                                         Integrand integrand = Integrand::plain);
/// The same weights, rounded to `precision`.
FDW_API std::vector<Mpfr> grid_weights(Grid grid, std::size_t points, Precision precision,
                                       const std::optional<Interval<Rational>>& interval = {},
                                       Integrand integrand = Integrand::plain);
/// The same weights as fractions, for the grids that exact_grid_nodes gives.
FDW_API std::vector<Rational> exact_grid_weights(
    Grid grid, std::size_t points, const std::optional<Interval<Rational>>& interval = {});

}  // namespace fdw
