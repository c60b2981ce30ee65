// Compact and dense operators along each axis of an array, in every layout.
#include <omp.h>

#include <fdweights/armadillo/compact_operator.hpp>
#include <fdweights/armadillo/dense_operator.hpp>

#include "operators/compact/banded_lu.hpp"
#include "operators/support.hpp"

namespace fdw::test {
namespace {

template <class T>
std::vector<T> seeded_samples(std::size_t count) {
  std::mt19937 random(7);
  std::vector<T> samples(count);
  for (double& part : std::span(reinterpret_cast<double*>(samples.data()), count * sizeof(T) / 8)) {
    part = std::ldexp(random(), -31) - 1;
  }
  return samples;
}

/// The generic solve of one line, which the kernel is tuned from.
template <class T>
std::vector<T> generic_line(const Csr<>& right, const detail::BandedLu& lu,
                            const std::vector<T>& f) {
  std::vector<T> x(f.size());
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (std::size_t k = right.starts[i]; k < right.starts[i + 1]; ++k) {
      x[lu.position(i)] += right.values[k] * f[right.columns[k]];
    }
  }
  lu.solve<T>(x);
  std::vector<T> g(f.size());
  for (std::size_t i = 0; i < f.size(); ++i) g[i] = x[lu.position(i)];
  return g;
}

/// Applies d along each axis of arrays of many shapes, and `line` to each of their lines.
template <class T, class Operator, class Line>
void check_every_axis(const Operator& d, Line line) {
  using Others = std::pair<std::size_t, std::size_t>;
  for (const auto& [a, b] : {Others{1, 1}, Others{3, 2}, Others{9, 5}, Others{23, 1}}) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const std::size_t n = d.columns();
      const Extents extents = std::array<Extents, 3>{{{n, a, b}, {a, n, b}, {a, b, n}}}[axis];
      const std::size_t inner = std::array{std::size_t{1}, a, a * b}[axis];
      const auto f = seeded_samples<T>(n * a * b);
      std::vector<T> expected(d.rows() * a * b);
      for (std::size_t l = 0; l < a * b; ++l) {
        const auto place = [&](std::size_t i, std::size_t length) {
          return l % inner + inner * (i + length * (l / inner));
        };
        std::vector<T> samples(n);
        for (std::size_t i = 0; i < n; ++i) samples[i] = f[place(i, n)];
        const std::vector<T> g = line(samples);
        for (std::size_t i = 0; i < g.size(); ++i) expected[place(i, g.size())] = g[i];
      }
      on_every_target([&, lines = a * b] {
        std::vector<T> found(expected.size(), T(1e9));
        d.apply(std::span(found), std::span(f), extents, axis);
        CAPTURE(axis, inner, lines);
        CHECK(
            std::ranges::equal(found, expected, [](T x, T y) { return std::abs(x - y) < 1e-10; }));
      });
    }
  }
}

}  // namespace

TEMPLATE_TEST_CASE("the compact kernel agrees with the generic solve", "", double,
                   std::complex<double>) {
  const Nodes x = uneven_nodes(19);
  // The closures of the second make the elimination exchange rows.
  for (const CompactOptions& options :
       {CompactOptions{.accuracy = 6}, CompactOptions{.accuracy = 6, .closure_coupling = 1},
        CompactOptions{.width = 5, .coupling = 2, .period = x.back() - x[0] + 1},
        CompactOptions{.period = x.back() - x[0] + 1}, CompactOptions{.width = 7},
        CompactOptions{.width = 9}}) {
    const BasicCompactOperator d(x, 1, options);
    const detail::BandedLu lu(d.left_csr(), static_cast<std::size_t>(options.coupling),
                              options.period.has_value());
    check_every_axis<TestType>(d,
                               [&](const auto& f) { return generic_line(d.right_csr(), lu, f); });
  }
}

TEMPLATE_TEST_CASE("a dense operator multiplies each line by its matrix", "", double,
                   std::complex<double>) {
  const auto entries = seeded_samples<double>(35);
  const MatrixView<const double> matrix =
      MatrixView<const double>{entries.data(), 7, 5}.transposed();
  check_every_axis<TestType>(BasicDenseOperator(matrix), [&](const auto& f) {
    std::vector<TestType> g(matrix.rows);
    for (std::size_t i = 0; i < matrix.rows; ++i) {
      for (std::size_t j = 0; j < matrix.columns; ++j) g[i] += matrix(i, j) * f[j];
    }
    return g;
  });
}

TEST_CASE("a line's digits depend on neither its axis, its neighbours nor the threads") {
  const CompactOperator d(uneven_nodes(67), 1, {.accuracy = 6});
  const arma::mat f(seeded_samples<double>(std::size_t{67} * 1021).data(), 67, 1021);
  const int threads = omp_get_max_threads();
  omp_set_num_threads(1);
  const arma::mat alone = d * f;
  omp_set_num_threads(3);
  arma::mat across;
  d.apply(across, f.t(), 1);
  const arma::mat together = d * f;
  omp_set_num_threads(threads);
  CHECK(arma::approx_equal(alone, together, "absdiff", 0));
  CHECK(arma::approx_equal(alone, across.t(), "absdiff", 0));
  CHECK(arma::approx_equal(alone.col(40), d * f.col(40), "absdiff", 0));
}

TEMPLATE_TEST_CASE("operators answer to the same verbs", "", StencilOperator, CompactOperator,
                   DenseOperator) {
  const arma::vec x(uneven_nodes(9));
  const TestType d(x, 1);
  CHECK((d.rows() == 9 && d.columns() == 9 && d.order() == 1 && d.accuracy() >= 2));
  const arma::vec f = square(x);
  CHECK(arma::abs(d * f - 2 * x).max() < 1e-11);

  arma::cube u(2, 3, 9);
  for (arma::uword k = 0; k < 9; ++k) u.slice(k).fill(f[k]);
  d.apply(u, u, 2);
  for (arma::uword k = 0; k < 9; ++k) CHECK(std::abs(u(1, 2, k) - 2 * x[k]) < 1e-11);

  // Every other entry of two columns, written over the values themselves.
  std::vector<double> mixed(36, 5);
  for (std::size_t i = 0; i < 18; ++i) mixed[2 * i] = f[i % 9];
  const MatrixView<double> strided{mixed.data(), 9, 2, 2, 18};
  d.apply(strided, strided);
  for (std::size_t i = 0; i < 18; ++i) {
    CHECK((std::abs(mixed[2 * i] - 2 * x[i % 9]) < 1e-11 && mixed[2 * i + 1] == 5));
  }

  arma::cube untouched(1, 1, 1, arma::fill::ones);
  check_refused(ErrorCode::shape_mismatch, "axis 1", [&] { d.apply(untouched, u, 1); });
  check_refused(ErrorCode::invalid_argument, "no axis 3", [&] { d.apply(untouched, u, 3); });
  CHECK((untouched.n_elem == 1 && untouched[0] == 1));
  CHECK((d * arma::mat(9, 0)).n_rows == 9);
}

TEST_CASE("a dense operator reports its matrix, and refuses a bad one") {
  const arma::vec x{0, 1, 2};
  const arma::vec at{0.5};
  const DenseOperator midpoint(x, 1, {.at = at});
  CHECK((midpoint.rows() == 1 && midpoint.columns() == 3 && midpoint.accuracy() == 2));
  CHECK(arma::approx_equal(midpoint.dense(), arma::mat{-1.0, 1.0, 0.0}, "absdiff", 1e-15));
  CHECK(DenseOperator(midpoint.dense(), {.order = 1}).order() == 1);
  check_refused(ErrorCode::not_finite, "column 1", [] {
    return DenseOperator(arma::mat{1.0, arma::datum::nan});
  });
  check_refused(ErrorCode::too_few_nodes, "no columns", [] { return DenseOperator(arma::mat()); });
  check_refused(ErrorCode::invalid_argument, "negative",
                [&] { return DenseOperator(midpoint.dense(), {.order = -1}); });
}

}  // namespace fdw::test
