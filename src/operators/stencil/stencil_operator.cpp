#include <concepts>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/error.hpp>

#include "operators/stencil/stencil_table.hpp"
#include "waves/wave_scheme.hpp"

namespace fdw {
namespace {

template <std::copyable Nodes>
BasicAxisOperator stencils_on(const Nodes& grid, int order, const StencilOptions& options) {
  if (detail::asks_for_design(options)) return detail::designed_operator(grid, order, options);
  return detail::AxisAccess::make<detail::StencilTable>(grid, order, options);
}

}  // namespace

BasicStencilOperator::BasicStencilOperator(const Uniform& grid, int order,
                                           const StencilOptions& options)
    : BasicAxisOperator(stencils_on(grid, order, options)) {}

BasicStencilOperator::BasicStencilOperator(std::span<const double> nodes, int order,
                                           const StencilOptions& options)
    : BasicAxisOperator(stencils_on(nodes, order, options)) {}

void BasicStencilOperator::update(std::span<const double> nodes) {
  detail::AxisAccess::own_kind<detail::StencilRows>(*this).update(nodes, std::nullopt);
}

void BasicStencilOperator::update(std::span<const double> nodes, std::span<const double> at) {
  detail::AxisAccess::own_kind<detail::StencilRows>(*this).update(nodes, at);
}

void BasicStencilOperator::update_coefficient(std::span<const double> coefficient) {
  detail::AxisAccess::own_kind<detail::StencilRows>(*this).update_coefficient(coefficient);
}

std::size_t BasicStencilOperator::row(std::span<std::size_t> indices, std::span<double> weights,
                                      std::size_t i) const {
  if (i >= rows()) {
    detail::fail(ErrorCode::invalid_argument, "there is no row ", i, " among ", rows(),
                 "; rows count from 0");
  }
  if (indices.size() < width() || weights.size() < width()) {
    detail::fail(ErrorCode::shape_mismatch, "there is room for ", indices.size(), " indices and ",
                 weights.size(), " weights; make room for ", width(), " of each");
  }
  return detail::AxisAccess::kind<detail::StencilRows>(*this).sorted_row(indices, weights, i);
}

}  // namespace fdw
