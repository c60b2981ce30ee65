// The derivative of samples at a spacing or at time stamps, and of many columns at once, in
// Armadillo's types. <fdweights/schemes/sampled_data.hpp> describes the options and the errors.
#pragma once

#include <armadillo>
#include <fdweights/armadillo/schemes.hpp>
#include <fdweights/schemes/sampled_data.hpp>
#include <span>
#include <vector>

namespace fdw {
namespace detail {

inline arma::mat derivative_of_columns(const SamplePositions& x, const arma::mat& y, int order,
                                       const DifferentiateOptions& options) {
  arma::mat result(y.n_rows, y.n_cols, arma::fill::none);
  differentiate_series({result.memptr(), result.n_elem}, x, {y.memptr(), y.n_elem},
                       {.samples = y.n_rows, .outer = y.n_cols}, order, options);
  return result;
}

}  // namespace detail

/// The derivative of each column of y, whose rows are `spacing` apart. It has the shape of y.
inline arma::mat differentiate_columns(double spacing, const arma::mat& y, int order,
                                       const DifferentiateOptions& options = {}) {
  return detail::derivative_of_columns(spacing, y, order, options);
}

/// The derivative of each column of y against x, which has an entry for each row. The columns share
/// their weights. Where gaps are skipped, a column with too few samples left is NaN throughout.
template <class X>
arma::mat differentiate_columns(const arma::Base<double, X>& x, const arma::mat& y, int order,
                                const DifferentiateOptions& options = {}) {
  const std::vector<double> nodes = detail::listed(x);
  return detail::derivative_of_columns(std::span<const double>(nodes), y, order, options);
}

/// The same against time stamps, one for each row of y.
inline arma::mat differentiate_columns(const TimeStamps& x, const arma::mat& y, int order,
                                       const DifferentiateOptions& options = {}) {
  return detail::derivative_of_columns(x, y, order, options);
}

/// The derivative of the vector y, whose samples are `spacing` apart.
template <class Y>
arma::vec differentiate(double spacing, const arma::Base<double, Y>& y, int order,
                        const DifferentiateOptions& options = {}) {
  return differentiate_columns(spacing, detail::column(y), order, options);
}

/// The derivative of the vector y at each time stamp.
template <class Y>
arma::vec differentiate(const TimeStamps& x, const arma::Base<double, Y>& y, int order,
                        const DifferentiateOptions& options = {}) {
  return differentiate_columns(x, detail::column(y), order, options);
}

}  // namespace fdw
