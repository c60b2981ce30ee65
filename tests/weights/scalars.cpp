// Every method in every kind of scalar.
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <complex>
#include <fdweights/weights.hpp>
#include <numbers>
#include <vector>

#include "support/exact_weights.hpp"
#include "support/testing.hpp"

namespace {

using fdw::Rational;
using BoostFloat = boost::multiprecision::cpp_bin_float_50;

const std::vector<double> uneven{0.5, -1.25, 2, 0, -0.375, 1.125};

template <class T>
void check_every_method(double tolerance) {
  const fdw::test::ExactWeights oracle(uneven);
  const std::vector<T> nodes(uneven.begin(), uneven.end());
  for (const fdw::Method method : fdw::all_methods) {
    for (const double at : {0.5, 0.25, -1.5}) {
      const auto table = fdw::weights_up_to(nodes, 4, {.at = T(at), .method = method});
      for (int order = 0; order <= 4; ++order) {
        CAPTURE(fdw::name(method), at, order);
        const std::vector<Rational> exact = oracle.exact(at, order);
        T error = 0;
        T size = 0;
        for (std::size_t j = 0; j < nodes.size(); ++j) {
          const T weight = T(exact[j].get_num().get_si()) / T(exact[j].get_den().get_si());
          error += fdw::detail::magnitude<T>(table(order, j) - weight);
          size += fdw::detail::magnitude(weight);
        }
        CHECK(static_cast<double>(T(error / size)) <= tolerance);
      }
    }
  }
}

}  // namespace

TEST_CASE("every method works in every real scalar") {
  check_every_method<float>(2e-4);
  check_every_method<double>(4e-13);
  check_every_method<long double>(2e-16);
  check_every_method<BoostFloat>(1e-46);
}

TEST_CASE("every method is exact in rationals") {
  const std::vector<Rational> nodes{0, Rational(1, 10), Rational(1, 3), 1, Rational(5, 2), -2};
  const fdw::test::ExactWeights oracle(nodes);
  for (const fdw::Method method : fdw::all_methods) {
    for (const Rational& at : {Rational(1, 3), Rational(2, 7)}) {
      for (int order = 0; order <= 5; ++order) {
        CHECK(fdw::weights(nodes, order, {.at = at, .method = method}) == oracle.exact(at, order));
      }
    }
  }
}

TEST_CASE("the hybrid method is exact in rationals where it deflates, and where it hands over") {
  std::vector<Rational> nodes(58);
  for (unsigned j = 0; j < nodes.size(); ++j) nodes[j] = j * j;
  const fdw::test::ExactWeights oracle(nodes);
  for (const Rational& at : {Rational(4), Rational(5001, 2)}) {
    const auto table = fdw::weights_up_to(nodes, 18, {.at = at});
    for (const int order : {0, 3, 16, 17}) {
      std::vector<Rational> row;
      for (std::size_t j = 0; j < nodes.size(); ++j) row.push_back(table(order, j));
      CHECK(row == oracle.exact(at, order));
    }
  }
}

TEST_CASE("every method works at the highest precision among the Mpfr nodes") {
  const auto precision = fdw::Precision::from_digits(60);
  const std::vector<Rational> exact_nodes{0, 1, 3, Rational(1, 3), 7};
  const std::vector<fdw::Mpfr> nodes{0, 1, 3, fdw::Mpfr(exact_nodes[3], precision), 7};
  const auto exact = fdw::test::ExactWeights(exact_nodes).exact(2, 3);
  for (const fdw::Method method : fdw::all_methods) {
    const auto found = fdw::weights(nodes, 3, {.at = 2, .method = method});
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      CHECK(fdw::to_double(abs(found[j] - fdw::Mpfr(exact[j], precision))) < 1e-57);
    }
  }
}

TEST_CASE("roots of unity give the trapezoidal rule for Cauchy's integral") {
  using Complex = std::complex<double>;
  const auto method = GENERATE(from_range(fdw::all_methods));
  const int n = fdw::detail::is_stable(method) ? 1500 : 8;
  std::vector<Complex> nodes(n);
  for (int j = 0; j < n; ++j) nodes[j] = std::polar(1.0, 2 * std::numbers::pi * j / n);
  const auto found = fdw::weights(nodes, 3, {.method = method});
  double error = 0;
  for (int j = 0; j < n; ++j) {
    error = std::max(error, std::abs(found[j] * (n / 6.0) - 1.0 / nodes[3 * j % n]));
  }
  CHECK(error < 40 * n * fdw::test::unit_roundoff);
}

TEST_CASE("float keeps its range on a grid whose products leave it") {
  std::vector<float> nodes(60);
  for (int j = 0; j < 60; ++j) nodes[j] = static_cast<float>(j) * 0x1p-30F;
  const std::vector<double> doubles(nodes.begin(), nodes.end());
  const auto found = fdw::weights(nodes, 2, {.at = nodes[30]});
  CHECK(fdw::test::row_error(std::vector<double>(found.begin(), found.end()),
                             fdw::test::ExactWeights(doubles).rounded(doubles[30], 2)) <
        60 * 0x1p29);
}
