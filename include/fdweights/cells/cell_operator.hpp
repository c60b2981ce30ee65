// The weights for cell averages all along a grid, as a banded operator.
#pragma once

#include <fdweights/export.h>

#include <concepts>
#include <fdweights/operators/stencil_operator.hpp>
#include <span>

namespace fdw {
namespace detail {

FDW_API BasicStencilOperator uniform_cell_operator(const Uniform& edges, int order,
                                                   const StencilOptions& options);

}  // namespace detail

/// From the averages over the cells to the derivative of this order at each of the edges, or at
/// options.at. It has a column for each cell, and options.width counts cells. If the edges span
/// less than options.period, one more cell closes it. Throws if edges repeat or turn back, if the
/// cells are too few, or if the options ask for anything but a polynomial through the averages.
FDW_API BasicStencilOperator cell_operator(std::span<const double> edges, int order,
                                           const StencilOptions& options = {});

/// The same on evenly spaced edges, whose inner rows share one stencil. Every weight is correctly
/// rounded, and there can be no options.at.
template <std::same_as<Uniform> Edges>
BasicStencilOperator cell_operator(const Edges& edges, int order,
                                   const StencilOptions& options = {}) {
  return detail::uniform_cell_operator(edges, order, options);
}

}  // namespace fdw
