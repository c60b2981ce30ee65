// Power series in Armadillo's types, and the Toeplitz matrix of a series. The meanings are those of
// <fdweights/series.hpp>, whose bounds and roots take Armadillo's vectors as they are.
#pragma once

#include <armadillo>
#include <cmath>
#include <cstddef>
#include <fdweights/armadillo/weights.hpp>
#include <fdweights/series.hpp>
#include <span>
#include <type_traits>
#include <vector>

namespace fdw {

/// Resizes `product`, and fills it with the first `terms` coefficients of left * right.
template <Scalar T, class Left, class Right>
void multiply(arma::Col<T>& product, const arma::Base<T, Left>& left,
              const arma::Base<T, Right>& right, std::size_t terms) {
  const arma::Col<T> a = detail::column(left), b = detail::column(right);
  detail::require_terms(terms);
  product.set_size(terms);
  multiply(std::span<T>(product), a, b);
}

/// Resizes `quotient`, and fills it with the first `terms` coefficients of numerator / denominator.
/// Throws singular if the denominator's constant term is zero.
template <Scalar T, class Numerator, class Denominator>
void divide(arma::Col<T>& quotient, const arma::Base<T, Numerator>& numerator,
            const arma::Base<T, Denominator>& denominator, std::size_t terms) {
  const arma::Col<T> a = detail::column(numerator), b = detail::column(denominator);
  detail::require_terms(terms);
  quotient.set_size(terms);
  divide(std::span<T>(quotient), a, b);
}

/// Resizes `inverse`, and fills it with the first `terms` coefficients of 1 / series.
template <Scalar T, class Series>
void invert(arma::Col<T>& inverse, const arma::Base<T, Series>& series, std::size_t terms) {
  divide(inverse, arma::Col<T>{T(1)}, series, terms);
}

/// Resizes `quotient`, fills it with polynomial / (x - root), and returns what is left over.
template <Scalar T, class Polynomial>
Remainder<T> deflate(arma::Col<T>& quotient, const arma::Base<T, Polynomial>& polynomial,
                     const std::type_identity_t<T> root, const DeflationOptions& options = {}) {
  const arma::Col<T> b = detail::column(polynomial);
  quotient.set_size(b.is_empty() ? 0 : b.n_elem - 1);
  return deflate(std::span<T>(quotient), b, root, options);
}

/// The first `terms` coefficients of left * right.
template <Scalar T, class Left, class Right>
arma::Col<T> multiply(const arma::Base<T, Left>& left, const arma::Base<T, Right>& right,
                      std::size_t terms) {
  arma::Col<T> product;
  multiply(product, left, right, terms);
  return product;
}

/// The first `terms` coefficients of numerator / denominator.
template <Scalar T, class Numerator, class Denominator>
arma::Col<T> divide(const arma::Base<T, Numerator>& numerator,
                    const arma::Base<T, Denominator>& denominator, std::size_t terms) {
  arma::Col<T> quotient;
  divide(quotient, numerator, denominator, terms);
  return quotient;
}

/// The first `terms` coefficients of 1 / series.
template <Scalar T, class Series>
arma::Col<T> invert(const arma::Base<T, Series>& series, std::size_t terms) {
  return divide(arma::Col<T>{T(1)}, series, terms);
}

/// The quotient and the remainder of polynomial / (x - root).
template <Scalar T, class Polynomial>
Deflation<T, arma::Col<T>> deflate(const arma::Base<T, Polynomial>& polynomial,
                                   const std::type_identity_t<T> root,
                                   const DeflationOptions& options = {}) {
  Deflation<T, arma::Col<T>> result{};
  result.remainder = deflate(result.quotient, polynomial, root, options);
  return result;
}

/// The monic product of the factors (x - root), of which there are at most max_factors.
template <Scalar T, class Roots>
arma::Col<T> polynomial_from_roots(const arma::Base<T, Roots>& roots) {
  const arma::Col<T> values = detail::column(roots);
  return polynomial_from_roots(std::vector<T>(values.begin(), values.end()));
}

/// The most rows in a toeplitz_matrix.
inline constexpr std::size_t max_toeplitz_terms = 10'000;
/// The most terms in a rank_diagnostic.
inline constexpr std::size_t max_diagnostic_terms = 2'000;

/// The lower triangular matrix that multiplies by the series: entry (i, j) is series(i - j). It is
/// resized to terms x terms.
template <Scalar T, class Series>
void toeplitz_matrix(arma::Mat<T>& result, const arma::Base<T, Series>& series, std::size_t terms) {
  const arma::Col<T> b = detail::column(series);
  detail::checked_coefficients<T>(b);
  detail::require_terms(terms, max_toeplitz_terms, "a Toeplitz matrix");
  result.zeros(terms, terms);
  for (std::size_t j = 0; j < terms; ++j) {
    std::copy_n(b.begin(), std::min<std::size_t>(b.n_elem, terms - j), &result.at(j, j));
  }
}

/// The same, returned.
template <Scalar T, class Series>
arma::Mat<T> toeplitz_matrix(const arma::Base<T, Series>& series, std::size_t terms) {
  arma::Mat<T> result;
  toeplitz_matrix(result, series, terms);
  return result;
}

/// Stewart's analysis of the transposed Toeplitz matrix, [R r; 0 delta]. All but beta are least
/// singular values.
struct RankDiagnostic {
  double sigma;           ///< of the whole matrix
  double beta;            ///< sigma / |delta|; the matrix is rank-revealing unless this is tiny
  double rho;             ///< of R
  double rescaled;        ///< of [R r; 0 1]
  double rescaled_bound;  ///< beta rho / sqrt(beta^2 + rho^2), below which `rescaled` cannot fall
};

/// That analysis for the first `terms` coefficients of a series: from 2 to max_diagnostic_terms.
template <Scalar T, class Series>
RankDiagnostic rank_diagnostic(const arma::Base<T, Series>& series, std::size_t terms) {
  if (terms == 1) {
    detail::fail(ErrorCode::invalid_argument, "the diagnostic needs at least 2 terms, not 1");
  }
  detail::require_terms(terms, max_diagnostic_terms, "the rank diagnostic");
  const arma::Col<T> b = detail::column(series);
  // An SVD finds only the greatest singular value to relative accuracy, so it gets the inverse.
  const auto least_of_inverse = [](const arma::Mat<T>& matrix) {
    return 1 / static_cast<double>(arma::svd(matrix)(0));
  };
  arma::Mat<T> inverse = toeplitz_matrix(invert(b, terms), terms);
  const double sigma = least_of_inverse(inverse);
  const double beta = sigma / std::abs(b(0));
  const double rho = least_of_inverse(inverse.submat(0, 0, terms - 2, terms - 2));
  inverse.row(terms - 1) *= b(0);
  return {sigma, beta, rho, least_of_inverse(inverse), beta * (rho / std::hypot(beta, rho))};
}

}  // namespace fdw
