// What describes a stencil beyond its nodes and its order: derivative data, or implicit points.
#pragma once

#include <fdweights/export.h>

#include <concepts>
#include <cstddef>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <vector>

namespace fdw {

/// The most data in a Hermite or compact stencil: the sum of the nodes' multiplicities.
inline constexpr std::size_t max_scheme_data = 2'000;
/// The most points that one compact stencil couples.
inline constexpr std::size_t max_implicit_points = 32;

/// The number types that the schemes are compiled for.
template <class T>
concept SchemeScalar =
    std::same_as<T, double> || std::same_as<T, Mpfr> || std::same_as<T, Rational>;

/// A plain stencil by default. Multiplicities and implicit points cannot be combined.
template <SchemeScalar T = double>
struct SchemeOptions {
  T at = T(0);  ///< where the derivative is wanted, on or off the nodes
  /// K means that the value and K - 1 derivatives are known. One K for all nodes, or one for each.
  std::vector<int> multiplicities = {};
  /// The points other than `at` whose derivatives a compact scheme couples.
  std::vector<T> implicit = {};
};

namespace detail {

/// Checks the multiplicities, and gives one for each node.
FDW_API std::vector<std::size_t> multiplicity_of_each(const std::vector<int>& multiplicities,
                                                      std::size_t nodes);

}  // namespace detail
}  // namespace fdw
