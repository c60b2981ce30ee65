// An operator that removes the shortest waves of a grid, and never adds energy.
#pragma once

#include <fdweights/export.h>

#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/kept_values.hpp>
#include <optional>
#include <span>

namespace fdw {

/// The options of filter(). Inside a uniform grid it multiplies a wave of wavenumber k by
/// 1 - strength * sin(k * spacing / 2)^accuracy.
struct FilterOptions {
  /// Even, from 2 to 32. Near the ends of a grid the filter has half of it.
  int accuracy = 8;
  /// The share of the shortest wave that one application removes, from 0 to 1.
  double strength = 1;
  /// Makes the grid periodic. The nodes cover one period, without the repeated end.
  std::optional<double> period = std::nullopt;
  /// The norm in which it adds no energy: the norm() of the operator that you step with. If left
  /// out, it is that of a StencilOperator with Closure::sbp at this accuracy, or at 8 above that.
  OptionalValues<double> norm = std::nullopt;
};

/// An operator of order 0, which also keeps the sum of the values under the norm; fdw::filter gives
/// it with Armadillo's types. Throws an Error for options out of range, and for too few nodes.
FDW_API BasicStencilOperator basic_filter(const Uniform& grid, const FilterOptions& options = {});
/// The same on smoothly stretched nodes, which ascend or descend.
FDW_API BasicStencilOperator basic_filter(std::span<const double> nodes,
                                          const FilterOptions& options = {});

}  // namespace fdw
