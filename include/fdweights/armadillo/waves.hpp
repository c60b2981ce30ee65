// Stencils for waves in Armadillo's types. The meanings are those of <fdweights/waves.hpp>.
#pragma once

#include <armadillo>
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

/// The accuracy of a stencil with one weight for each node, and how well it carries waves.
template <class Nodes, class Weights>
Judgement judge(const arma::Base<double, Nodes>& nodes, const arma::Base<double, Weights>& weights,
                int order, const JudgeOptions& options = {}) {
  return detail::with_span(nodes, [&](std::span<const double> x) {
    return detail::with_span(
        weights, [&](std::span<const double> w) { return judge(x, w, order, options); });
  });
}

}  // namespace fdw
