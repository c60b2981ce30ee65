// The audit of <fdweights/analysis/errors.hpp> and the spectra of
// <fdweights/analysis/spectrum.hpp>, for Armadillo's types.
#pragma once

#include <armadillo>
#include <fdweights/analysis/errors.hpp>
#include <fdweights/analysis/spectrum.hpp>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/armadillo/views.hpp>
#include <span>

namespace fdw {

inline Errors audit(const arma::mat& matrix, const arma::vec& nodes, int order,
                    const AuditOptions& options = {}) {
  return audit(view(matrix), {nodes.memptr(), nodes.n_elem}, order, options);
}

inline Spectrum spectrum(const arma::mat& matrix, int time_order = 1) {
  return spectrum(view(matrix), time_order);
}

inline Spectrum spectrum(const arma::sp_mat& matrix, int time_order = 1) {
  detail::require_spectrum_shape(matrix.n_rows, matrix.n_cols);
  return spectrum(arma::mat(matrix), time_order);
}

template <class Nodes>
Spectrum spectrum(const arma::Base<double, Nodes>& nodes, const StencilOptions& stencil,
                  const ModelProblem& problem) {
  return detail::with_span(
      nodes, [&](std::span<const double> x) { return spectrum(x, stencil, problem); });
}

}  // namespace fdw
