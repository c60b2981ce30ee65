// Stencils for waves in Armadillo's types. The meanings are those of <fdweights/waves.hpp>.
#pragma once

#include <armadillo>
#include <fdweights/analysis/step_limit.hpp>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/armadillo/weights.hpp>
#include <fdweights/waves.hpp>
#include <span>

namespace fdw {

/// One weight for each node, designed for a band or a tolerance.
template <class Nodes>
arma::vec wave_weights(const arma::Base<double, Nodes>& nodes, int order,
                       const WaveOptions& options) {
  return detail::with_span(
      nodes, [&](std::span<const double> x) { return wave_weights(x, order, options); });
}

/// The same, into `result`.
template <class Nodes>
void wave_weights(arma::vec& result, const arma::Base<double, Nodes>& nodes, int order,
                  const WaveOptions& options) {
  result = wave_weights(nodes, order, options);
}

/// The accuracy of a stencil with one weight for each node, and how well it carries waves.
template <class Nodes, class Weights>
Judgement judge(const arma::Base<double, Nodes>& nodes, const arma::Base<double, Weights>& weights,
                int order, const JudgeOptions& options = {}) {
  return detail::with_span(nodes, [&](std::span<const double> x) {
    return detail::with_span(
        weights, [&](std::span<const double> w) { return judge(x, w, order, options); });
  });
}

/// The pair between the nodes of a grid and its midpoints, as basic_staggered() describes it.
inline StaggeredPair<StencilOperator> staggered(const Uniform& grid,
                                                const StencilOptions& options = {}) {
  const auto [up, down] = basic_staggered(grid, options);
  return {StencilOperator(up), StencilOperator(down)};
}

/// The same on smoothly stretched nodes.
inline StaggeredPair<StencilOperator> staggered(std::span<const double> nodes,
                                                const StencilOptions& options = {}) {
  const auto [up, down] = basic_staggered(nodes, options);
  return {StencilOperator(up), StencilOperator(down)};
}

/// The same for a vector or an expression.
template <class Nodes>
StaggeredPair<StencilOperator> staggered(const arma::Base<double, Nodes>& nodes,
                                         const StencilOptions& options = {}) {
  return detail::with_span(nodes, [&](std::span<const double> x) { return staggered(x, options); });
}

/// Where the pair with these options has its midpoints.
template <class Nodes>
arma::vec midpoints(const arma::Base<double, Nodes>& nodes, const StencilOptions& options = {}) {
  return detail::with_span(nodes, [&](std::span<const double> x) { return midpoints(x, options); });
}

/// An operator that removes the shortest waves, as basic_filter() describes it.
inline StencilOperator filter(const Uniform& grid, const FilterOptions& options = {}) {
  return StencilOperator(basic_filter(grid, options));
}

/// The same on smoothly stretched nodes.
inline StencilOperator filter(std::span<const double> nodes, const FilterOptions& options = {}) {
  return StencilOperator(basic_filter(nodes, options));
}

/// The same for a vector or an expression.
template <class Nodes>
StencilOperator filter(const arma::Base<double, Nodes>& nodes, const FilterOptions& options = {}) {
  return detail::with_span(nodes, [&](std::span<const double> x) { return filter(x, options); });
}

}  // namespace fdw
