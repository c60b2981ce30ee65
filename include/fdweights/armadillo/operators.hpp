// Stencil operators and Fourier matrices in Armadillo's types. The meanings are those of
// <fdweights/operators.hpp>.
#pragma once

#include <armadillo>
#include <cstddef>
#include <fdweights/armadillo/axis_verbs.hpp>
#include <fdweights/armadillo/views.hpp>
#include <fdweights/armadillo/weights.hpp>
#include <fdweights/operators.hpp>
#include <span>
#include <utility>
#include <vector>

namespace fdw {

namespace detail {

template <class T, class Source>
arma::Col<T> converted(const std::vector<Source>& values) {
  arma::Col<T> result(values.size(), arma::fill::none);
  std::copy(values.begin(), values.end(), result.begin());
  return result;
}

/// Compressed rows are the compressed columns of the transpose.
template <Sample T, class Index>
arma::SpMat<T> sparse_matrix(const Csr<Index>& rows, std::size_t columns) {
  return arma::SpMat<T>(converted<arma::uword>(rows.columns), converted<arma::uword>(rows.starts),
                        converted<T>(rows.values), columns, rows.starts.size() - 1)
      .st();
}

/// Calls use(values) with a span over a vector or vector expression, copying only an expression.
template <class Expression, class Use>
auto with_span(const arma::Base<double, Expression>& values, Use use) {
  const arma::mat& matrix = values.get_ref();
  require_vector(matrix);
  return use(std::span<const double>(matrix.memptr(), matrix.n_elem));
}

}  // namespace detail

class StencilOperator : public BasicStencilOperator, public detail::AxisVerbs<StencilOperator> {
 public:
  using AxisVerbs::apply;
  using BasicStencilOperator::apply;
  using BasicStencilOperator::BasicStencilOperator;
  using BasicStencilOperator::update;

  template <class Nodes>
  StencilOperator(const arma::Base<double, Nodes>& nodes, int order,
                  const StencilOptions& options = {})
      : BasicStencilOperator(detail::with_span(nodes, [&](std::span<const double> x) {
          return BasicStencilOperator(x, order, options);
        })) {}

  explicit StencilOperator(BasicStencilOperator basic) : BasicStencilOperator(std::move(basic)) {}

  [[nodiscard]] arma::vec norm() const { return BasicStencilOperator::norm(); }

  template <class Nodes>
  void update(const arma::Base<double, Nodes>& nodes) {
    detail::with_span(nodes, [&](std::span<const double> x) { update(x); });
  }

  template <class Nodes, class Points>
  void update(const arma::Base<double, Nodes>& nodes, const arma::Base<double, Points>& at) {
    detail::with_span(nodes, [&](std::span<const double> x) {
      detail::with_span(at, [&](std::span<const double> z) { update(x, z); });
    });
  }

  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> sparse() const {
    return detail::sparse_matrix<T>(csr<arma::uword>(), columns());
  }
};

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

template <class Coefficient>
StencilOperator diffusion(const Uniform& grid, const arma::Base<double, Coefficient>& coefficient,
                          const StencilOptions& options = {}) {
  return detail::with_span(coefficient, [&](std::span<const double> a) {
    return StencilOperator(diffusion(grid, a, options));
  });
}

inline void fourier_diffmat(arma::mat& result, std::size_t points, int order,
                            FourierOptions options = {}) {
  detail::require_fourier(points, order);
  std::vector<double> at;
  if (options.at) options.at = at = {options.at->begin(), options.at->end()};
  result.set_size(options.at ? at.size() : points, points);
  fourier_diffmat(view(result), order, options);
}

inline arma::mat fourier_diffmat(std::size_t points, int order,
                                 const FourierOptions& options = {}) {
  arma::mat result;
  fourier_diffmat(result, points, order, options);
  return result;
}

}  // namespace fdw
