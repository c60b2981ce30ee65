// Weights on scattered nodes, in Armadillo's types.
#pragma once

#include <armadillo>
#include <fdweights/armadillo/views.hpp>
#include <fdweights/scattered.hpp>
#include <span>
#include <utility>
#include <vector>

namespace fdw {

/// One stencil, with a weight for each row of `nodes`, which has one to three columns. Throws
/// ErrorCode::singular, naming the degree that they do give, if the nodes cannot give this one.
inline arma::vec scattered_weights(const arma::mat& nodes, const Partials& derivative,
                                   const ScatteredOptions<double>& options = {}) {
  return {scattered_weights(view(nodes), derivative, options)};
}

/// The highest degree to which these weights, one for each row of `nodes`, give the derivative `at`
/// a point, to within rounding. It is -1 if even constants fail.
inline int scattered_degree(const arma::mat& nodes, const arma::vec& weights,
                            const Partials& derivative, const KeptValues<double>& at = {}) {
  return scattered_degree(view(nodes), std::span(weights.memptr(), weights.n_elem), derivative, at);
}

/// Sparse differentiation matrices on any nodes in one to three dimensions. Each has a column for
/// every node, and a row for every node unless `rows` says otherwise. Errors are those of csr().
class Cloud : public BasicCloud {
 public:
  /// `nodes` has a row for each node and a column for each axis. They are copied.
  explicit Cloud(const arma::mat& nodes, const CloudOptions& options = {})
      : BasicCloud(view(nodes), options) {}

  /// One derivative, as text such as "xx + 2*yy", or by its order along each axis: {1, 1} is
  /// d2/dxdy, and {0, 0} interpolates.
  [[nodiscard]] arma::sp_mat derivative(const Partials& partials,
                                        const CloudRows& rows = {}) const {
    return sparse(std::move(compute({partials}, rows).front()));
  }

  /// The sum of the second derivatives along all the axes.
  [[nodiscard]] arma::sp_mat laplacian(const CloudRows& rows = {}) const {
    return derivative(Partials::laplacian(dimensions()), rows);
  }

  /// Several derivatives, which share neighbours and factorisations.
  [[nodiscard]] std::vector<arma::sp_mat> matrices(const std::vector<Partials>& derivatives,
                                                   const CloudRows& rows = {}) const {
    std::vector<arma::sp_mat> result;
    result.reserve(derivatives.size());
    for (detail::CloudMatrix& matrix : compute(derivatives, rows)) {
      result.push_back(sparse(std::move(matrix)));
    }
    return result;
  }

 private:
  // Armadillo's constructors would each copy the entries once more.
  static arma::sp_mat sparse(detail::CloudMatrix&& given) {
    detail::CloudMatrix matrix = std::move(given);
    matrix.require_index<arma::uword>();
    matrix.pack();
    arma::sp_mat result(matrix.lengths.size(), matrix.columns);
    result.mem_resize(matrix.entries());
    matrix.write_columns(arma::access::rwp(result.col_ptrs), arma::access::rwp(result.row_indices),
                         arma::access::rwp(result.values));
    return result;
  }
};

}  // namespace fdw
