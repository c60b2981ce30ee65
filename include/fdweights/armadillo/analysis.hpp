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

/// The errors of an Armadillo matrix from anywhere, with a column for each node.
inline Errors audit(const arma::mat& matrix, const arma::vec& nodes, int order,
                    const AuditOptions& options = {}) {
  return audit(view(matrix), {nodes.memptr(), nodes.n_elem}, order, options);
}

/// The eigenvalues and stable steps of u' = matrix u, or with time_order 2 of u'' = matrix u. The
/// matrix is square, with at most max_spectrum_nodes rows.
inline Spectrum spectrum(const arma::mat& matrix, int time_order = 1) {
  return spectrum(view(matrix), time_order);
}

/// The same for a sparse matrix, which is made dense first.
inline Spectrum spectrum(const arma::sp_mat& matrix, int time_order = 1) {
  detail::require_spectrum_shape(matrix.n_rows, matrix.n_cols);
  return spectrum(arma::mat(matrix), time_order);
}

/// The spectrum of a model problem, with these stencils on these nodes.
template <class Nodes>
Spectrum spectrum(const arma::Base<double, Nodes>& nodes, const StencilOptions& stencil,
                  const ModelProblem& problem) {
  return detail::with_span(
      nodes, [&](std::span<const double> x) { return spectrum(x, stencil, problem); });
}

}  // namespace fdw
