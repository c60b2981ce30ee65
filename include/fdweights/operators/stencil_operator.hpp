// A derivative on a one-dimensional grid, as one short stencil a row. This header takes spans and
// views; fdw::StencilOperator adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/waves/wave_weights.hpp>
#include <fdweights/weights/options.hpp>
#include <optional>
#include <span>
#include <utility>

namespace fdw {

/// The most nodes in one row of a stencil operator.
inline constexpr int max_width = 256;

/// How a stencil operator chooses the nodes of its rows, and their weights.
struct StencilOptions {
  /// The number of nodes in every row. Give this or the accuracy; with neither, the accuracy is 2.
  std::optional<int> width = std::nullopt;
  /// The order of accuracy that every row must reach, on as few nodes as will do.
  std::optional<int> accuracy = std::nullopt;
  /// Leans each stencil this many steps towards greater x. Upwind of a positive velocity is -1.
  int bias = 0;
  /// One point for each row, in any order; the nodes themselves if left out.
  OptionalValues<double> at = std::nullopt;
  /// Makes the grid periodic. The nodes cover one period, without the repeated end.
  std::optional<double> period = std::nullopt;
  /// Rounding::correct makes each weight the double nearest the exact one.
  Rounding rounding = Rounding::standard;
  /// Closure::sbp takes orders 1 and 2 at accuracy 2, 4, 6 or 8, which is then the accuracy inside.
  /// At order 1, a bias of -1 and of 1 give its upwind pair.
  Closure closure = Closure::one_sided;
  /// Smooths: each row differentiates the polynomial of this degree that fits its `width` nodes
  /// best, by least squares. It needs a width above the degree, and the one-sided closure.
  std::optional<int> degree = std::nullopt;
  /// Designs the inner stencil by least squares up to this wavenumber times the spacing, as
  /// wave_weights() does. A design needs evenly spaced nodes and a `width`, beside which `accuracy`
  /// is the formal one to keep. Closure::sbp then takes order 1 only.
  std::optional<double> band = std::nullopt;
  /// Or designs it for the widest band in which the speed's relative error stays within this.
  std::optional<double> tolerance = std::nullopt;
  /// The speed that the tolerance is for.
  Speed speed = Speed::phase;
};

namespace detail {
struct StencilAccess;
}  // namespace detail

/// A derivative as one short stencil a row. Time and memory are linear in the nodes.
class FDW_API BasicStencilOperator : public BasicAxisOperator {
 public:
  /// The derivative of this order, on nodes that strictly ascend or strictly descend. Throws an
  /// Error if they do not, or are too few for the options.
  BasicStencilOperator(std::span<const double> nodes, int order,
                       const StencilOptions& options = {});
  /// All inner rows share one stencil, and every weight is correctly rounded. A period must be
  /// points * |spacing|, and there can be no evaluation points.
  BasicStencilOperator(const Uniform& grid, int order, const StencilOptions& options = {});

  /// Becomes the operator that the same options give on these nodes, of which there must be as many
  /// as before. After an Error it is as it was. A designed or staggered operator cannot move.
  void update(std::span<const double> nodes);
  /// The same, for an operator whose own evaluation points have moved too.
  void update(std::span<const double> nodes, std::span<const double> at);
  /// Gives an operator made by diffusion() a new coefficient, at the nodes or the midpoints, for
  /// the cost of a few applications. After an Error it is as it was.
  void update_coefficient(std::span<const double> coefficient);

  /// Writes the stencil of row i by ascending column, zero weights included, and returns its
  /// length. Both spans need room for width() entries.
  std::size_t row(std::span<std::size_t> indices, std::span<double> weights, std::size_t i) const;

 private:
  friend struct detail::StencilAccess;
  explicit BasicStencilOperator(BasicAxisOperator rows) : BasicAxisOperator(std::move(rows)) {}
};

/// (a u')' in conservative form, for a finite coefficient a >= 0. It sums by parts whatever
/// options.closure says, and with a = 1 at the nodes it is that closure's second derivative.
///
/// The coefficient has a value for each of the n nodes, or for each of the n - 1 midpoints between
/// them, where layers come out exactly at accuracy 2. A periodic grid takes n + 1 midpoints, from
/// the one before the first node to the one after the last, and those two must be equal.
FDW_API BasicStencilOperator diffusion(std::span<const double> nodes,
                                       std::span<const double> coefficient,
                                       const StencilOptions& options = {});
/// The same on a Uniform grid.
FDW_API BasicStencilOperator diffusion(const Uniform& grid, std::span<const double> coefficient,
                                       const StencilOptions& options = {});

}  // namespace fdw
