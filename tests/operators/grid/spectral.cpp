// Dense operators by their even and odd halves, and Fourier operators by the transform.
#include <omp.h>

#include <armadillo>
#include <fdweights/armadillo/dense_operator.hpp>
#include <fdweights/armadillo/fourier_operator.hpp>
#include <fdweights/armadillo/grid_operator.hpp>
#include <fdweights/armadillo/grids.hpp>
#include <numbers>

#include "operators/dense/multiply_lines.hpp"
#include "operators/support.hpp"

namespace fdw::test {
namespace {

/// Compares with the plain product, on lines that lie in each way that an array allows.
template <class Operator>
void check_against_product(const Operator& d, const arma::mat& matrix, std::size_t lines) {
  arma::arma_rng::set_seed(1);
  const arma::mat f(matrix.n_cols, lines, arma::fill::randu);
  const arma::mat wanted = matrix * f;
  const double tolerance = 2e-14 * norm(matrix, "inf");
  arma::mat g;
  d.apply(g, f, 0);
  CHECK(approx_equal(g, wanted, "absdiff", tolerance));
  d.apply(g, arma::mat(f.t()), 1);
  CHECK(approx_equal(g, wanted.t(), "absdiff", tolerance));
  arma::cx_mat z;
  d.apply(z, arma::cx_mat(f, -f), 0);
  CHECK(approx_equal(z, arma::cx_mat(wanted, -wanted), "absdiff", 2 * tolerance));
}

bool goes_by_halves(const arma::mat& matrix) {
  Matrix<double> copy(matrix.n_rows, matrix.n_cols);
  std::copy(matrix.begin(), matrix.end(), copy.view().data);
  return detail::DenseProduct(std::move(copy)).halved();
}

}  // namespace

TEST_CASE("a dense operator on symmetric nodes goes by halves, and gives the same product") {
  const std::size_t n = GENERATE(32, 41, 65);
  const int order = GENERATE(1, 2);
  const arma::vec x = chebyshev(n);
  const arma::mat square = diffmat(x, order);
  const arma::mat upper(n / 2 + 3, n, arma::fill::randn);
  const arma::mat tall = join_cols(upper, (order == 1 ? -1 : 1) * flipud(fliplr(upper)));
  arma::mat lopsided = square;
  lopsided(3, 5) += 1e-3;
  CHECK((goes_by_halves(square) && goes_by_halves(tall) && !goes_by_halves(lopsided)));
  on_every_target([&] {
    for (const arma::mat& matrix : {square, tall, lopsided}) {
      for (const std::size_t lines : {1, 101}) {
        check_against_product(DenseOperator(matrix), matrix, lines);
      }
    }
  });
}

TEST_CASE("a Fourier operator agrees with its matrix on any number of points") {
  const std::size_t n = GENERATE(1, 2, 7, 32, 33, 50, 60, 94, 101, 270, 521);
  for (const int order : {0, 1, 2, 3, 4}) {
    if (n > 200 && order % 3 == 0) continue;
    INFO(n << " points, order " << order);
    const FourierOperator d(n, order, {.period = 3});
    const arma::mat matrix = fourier_diffmat(n, order, {.period = 3});
    CHECK(approx_equal(d.dense(), matrix, "absdiff", 0));
    check_against_product(d, matrix, 3);
    if (order == 1) check_against_product(d, matrix, 11);
  }
}

TEST_CASE("a Fourier operator differentiates long lines, the highest mode included") {
  const std::size_t n = GENERATE(4096, 2 * 1009);
  const auto count = static_cast<double>(n);
  const arma::vec x = 2 * std::numbers::pi / count * arma::regspace(0, count - 1);
  arma::mat f(n, 4);
  f.col(0) = exp(sin(x));
  f.col(1) = round(cos(count / 2 * x));
  f.col(2).fill(std::nan(""));
  f.col(3) = 1e-30 * f.col(0);
  const arma::mat first = FourierOperator(n, 1) * f;
  CHECK(approx_equal(first.col(0), cos(x) % f.col(0), "absdiff", 2e-11));
  CHECK(approx_equal(first.col(3), 1e-30 * cos(x) % f.col(0), "absdiff", 2e-41));
  CHECK(abs(first.col(1)).max() < 1e-10);
  const arma::mat second = along(0, FourierOperator(n, 2))(f);
  CHECK(approx_equal(second.col(1), -count * count / 4 * f.col(1), "reldiff", 1e-13));
}

TEST_CASE("no digit of a Fourier derivative depends on the threads") {
  const FourierOperator d(600, 1);
  const arma::mat f(130, 600, arma::fill::randu);
  const int usual = omp_get_max_threads();
  std::array<arma::mat, 2> results;
  for (const int threads : {1, 3}) {
    omp_set_num_threads(threads);
    d.apply(results[threads / 2], f, 1);
  }
  omp_set_num_threads(usual);
  CHECK(approx_equal(results[0], results[1], "absdiff", 0));
}

TEST_CASE("a Fourier operator takes points of its own, and refuses what has no meaning") {
  const arma::vec x = 2 * std::numbers::pi / 40 * arma::regspace(0, 39), at{0.1, 2.5};
  const FourierOperator d(40, 1, {.at = at});
  CHECK(approx_equal(arma::vec(d * arma::vec(sin(x))), cos(at), "absdiff", 1e-13));
  CHECK(d.period() == 2 * std::numbers::pi);
  const auto refused = [](ErrorCode code, std::string_view words, std::size_t n, int order,
                          double period) {
    check_refused(code, words,
                  [&] { static_cast<void>(FourierOperator(n, order, {.period = period})); });
  };
  refused(ErrorCode::too_few_nodes, "node", 0, 1, 1);
  refused(ErrorCode::invalid_argument, "order", 1024, -1, 1);
  refused(ErrorCode::invalid_argument, "period", 1024, 1, -2);
  refused(ErrorCode::out_of_range, "overflow", 1024, 2, 1e-200);
  refused(ErrorCode::out_of_range, "underflow", 1024, 2, 1e200);
  refused(ErrorCode::limit_exceeded, "past the limit", max_fourier_points + 1, 1, 1);
}

}  // namespace fdw::test
