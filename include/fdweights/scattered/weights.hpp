// One stencil on any nodes. Armadillo's types need <fdweights/fdweights.hpp>.
#pragma once

#include <fdweights/export.h>

#include <concepts>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/scattered/partials.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/support/matrix.hpp>
#include <optional>
#include <span>
#include <vector>

namespace fdw {

/// The highest degree that scattered_degree looks for.
inline constexpr int max_reported_degree = 40;

/// What describes one scattered stencil, beyond its nodes and its derivative.
template <class T = double>
  requires std::same_as<T, double> || std::same_as<T, Rational>
struct ScatteredOptions {
  /// Where the derivative is wanted, with one coordinate for each axis. The origin by default.
  KeptValues<T> at = {};
  /// The weights are exact for polynomials of this total degree, which is at least the order. By
  /// default it is one more than the order, and at least 2.
  std::optional<int> degree = {};
  /// The spline by default. Fractions come by least squares alone.
  Fit fit = std::same_as<T, double> ? Fit::spline : Fit::least_squares;
};

/// One weight for each row of `nodes`, which has one to three columns and at most
/// max_scattered_width rows. The work is done in twice the precision of double.
///
/// Throws ErrorCode::singular, naming the degree that they do give, if the nodes cannot give the
/// derivative to this one, and ErrorCode::duplicate_nodes if two of them coincide.
FDW_API std::vector<double> scattered_weights(MatrixView<const double> nodes,
                                              const Partials& derivative,
                                              const ScatteredOptions<double>& options = {});

/// The least-squares weights in exact fractions. Work that would take more than about a minute
/// throws ErrorCode::limit_exceeded at once.
FDW_API std::vector<Rational> scattered_weights(MatrixView<const Rational> nodes,
                                                const Partials& derivative,
                                                const ScatteredOptions<Rational>& options = {});

/// The highest degree to which a formula, with a weight for each row of `nodes`, gives the
/// derivative `at` a point (the origin by default). Symmetry can make that more than was asked for.
/// It is -1 if even constants fail, and at most max_reported_degree. An error counts as zero if it
/// is below 1e-12 of the weights' sum of sizes, or if the rounding of the nodes accounts for it.
FDW_API int scattered_degree(MatrixView<const double> nodes, std::span<const double> weights,
                             const Partials& derivative, const KeptValues<double>& at = {});

/// The same in fractions, where only zero counts as zero.
FDW_API int scattered_degree(MatrixView<const Rational> nodes, std::span<const Rational> weights,
                             const Partials& derivative, const KeptValues<Rational>& at = {});

}  // namespace fdw
