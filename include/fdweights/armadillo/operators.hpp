// Stencil operators and Fourier matrices in Armadillo's types. The meanings are those of
// <fdweights/operators.hpp>.
#pragma once

#include <armadillo>
#include <cstddef>
#include <fdweights/armadillo/axis_operator.hpp>
#include <fdweights/armadillo/views.hpp>
#include <fdweights/armadillo/weights.hpp>
#include <fdweights/operators.hpp>
#include <span>
#include <utility>
#include <vector>

namespace fdw {

namespace detail {

/// Calls use(values) with a span over a vector or vector expression, copying only an expression.
template <class Expression, class Use>
auto with_span(const arma::Base<double, Expression>& values, Use use) {
  const arma::mat& matrix = values.get_ref();
  require_vector(matrix);
  return use(std::span<const double>(matrix.memptr(), matrix.n_elem));
}

}  // namespace detail

/// BasicStencilOperator, with Armadillo's types.
class StencilOperator : public WithArmadillo<BasicStencilOperator> {
 public:
  using BasicStencilOperator::update;
  using BasicStencilOperator::update_coefficient;
  using WithArmadillo::WithArmadillo;

  /// The derivative of this order, on a vector of nodes that strictly ascend or descend.
  template <class Nodes>
  StencilOperator(const arma::Base<double, Nodes>& nodes, int order,
                  const StencilOptions& options = {})
      : WithArmadillo(detail::with_span(nodes, [&](std::span<const double> x) {
          return BasicStencilOperator(x, order, options);
        })) {}

  /// The same operator.
  explicit StencilOperator(BasicStencilOperator basic) : WithArmadillo(std::move(basic)) {}

  /// Moves to as many other nodes.
  template <class Nodes>
  void update(const arma::Base<double, Nodes>& nodes) {
    detail::with_span(nodes, [&](std::span<const double> x) { update(x); });
  }

  /// Moves the evaluation points too.
  template <class Nodes, class Points>
  void update(const arma::Base<double, Nodes>& nodes, const arma::Base<double, Points>& at) {
    detail::with_span(nodes, [&](std::span<const double> x) {
      detail::with_span(at, [&](std::span<const double> z) { update(x, z); });
    });
  }

  /// Gives an operator made by diffusion() a new coefficient.
  template <class Coefficient>
  void update_coefficient(const arma::Base<double, Coefficient>& coefficient) {
    detail::with_span(coefficient, [&](std::span<const double> a) { update_coefficient(a); });
  }
};

/// (a u')' in conservative form, for a coefficient at the nodes or at the midpoints between them.
template <class Nodes, class Coefficient>
StencilOperator diffusion(const arma::Base<double, Nodes>& nodes,
                          const arma::Base<double, Coefficient>& coefficient,
                          const StencilOptions& options = {}) {
  return detail::with_span(nodes, [&](std::span<const double> x) {
    return detail::with_span(coefficient, [&](std::span<const double> a) {
      return StencilOperator(diffusion(x, a, options));
    });
  });
}

/// The same on a Uniform grid.
template <class Coefficient>
StencilOperator diffusion(const Uniform& grid, const arma::Base<double, Coefficient>& coefficient,
                          const StencilOptions& options = {}) {
  return detail::with_span(coefficient, [&](std::span<const double> a) {
    return StencilOperator(diffusion(grid, a, options));
  });
}

/// Fills `result` with the Fourier matrix of this order on this many points, resizing it.
inline void fourier_diffmat(arma::mat& result, std::size_t points, int order,
                            FourierOptions options = {}) {
  detail::require_fourier(points, order);
  std::vector<double> at;
  if (options.at) options.at = at = {options.at->begin(), options.at->end()};
  result.set_size(options.at ? at.size() : points, points);
  fourier_diffmat(view(result), order, options);
}

/// The same, as a new matrix.
inline arma::mat fourier_diffmat(std::size_t points, int order,
                                 const FourierOptions& options = {}) {
  arma::mat result;
  fourier_diffmat(result, points, order, options);
  return result;
}

}  // namespace fdw
