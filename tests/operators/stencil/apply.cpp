// Applying a stencil operator, against its sparse matrix.
#include <fdweights/armadillo/operators.hpp>

#include "operators/support.hpp"
#include "support/allocations.hpp"

namespace fdw::test {
namespace {

using Complex = std::complex<double>;

std::vector<StencilOperator> assorted_operators(std::size_t n) {
  const Nodes x = uneven_nodes(n);
  return {StencilOperator(even_nodes(n, 0.1), 1), StencilOperator(x, 1, {.width = 5}),
          StencilOperator(x, 2, {.width = 9, .period = x.back() - x[0] + 1}),
          StencilOperator(x, 1, {.at = midpoints(x)}),
          StencilOperator(x, 0, {.at = Nodes{9, 2, 4.5}})};
}

template <class T>
std::vector<T> random_values(std::size_t count) {
  std::mt19937 random(7);
  std::vector<T> values(count);
  for (T& value : values) {
    value = std::ldexp(random(), -32);
    if constexpr (std::same_as<T, Complex>) value.imag(std::ldexp(random(), -32));
  }
  return values;
}

/// The largest distance of `result` from the product written out, with `inner` entries a step.
template <class T>
double product_error(const StencilOperator& d, const T* result, const std::vector<T>& values,
                     std::size_t inner) {
  const Csr<> rows = d.csr();
  double total = 0;
  for (std::size_t e = 0; e < values.size() / d.columns() * d.rows(); ++e) {
    const std::size_t i = e / inner % d.rows();
    const T* line = &values[e % inner + e / (inner * d.rows()) * inner * d.columns()];
    T sum = 0;
    for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
      sum += rows.values[k] * line[rows.columns[k] * inner];
    }
    total += std::norm(sum - result[e]);
  }
  return std::sqrt(total);
}

TEMPLATE_TEST_CASE("an operator acts along any axis of a cube", "", double, Complex) {
  const std::size_t axis = GENERATE(0, 1, 2);
  const std::size_t other = GENERATE(1, 3, 11);
  std::array<std::size_t, 3> sizes{other, other, 2};
  sizes[axis] = 29;
  const auto values = random_values<TestType>(sizes[0] * sizes[1] * sizes[2]);
  const arma::Cube<TestType> cube(values.data(), sizes[0], sizes[1], sizes[2]);
  const std::size_t inner = std::array<std::size_t, 3>{1, other, other * other}[axis];
  CAPTURE(axis, other);
  for (const StencilOperator& d : assorted_operators(29)) {
    arma::Cube<TestType> result = cube;
    d.apply(result, result, axis);
    CHECK(std::array{result.n_rows, result.n_cols, result.n_slices}[axis] == d.rows());
    CHECK(product_error(d, result.memptr(), values, inner) < 1e-12);
    on_every_target([&] {
      result.zeros();
      CHECK(allocations_in([&] { d.apply(result, cube, axis); }) == 0);
      CHECK(product_error(d, result.memptr(), values, inner) < 1e-12);
    });
  }
}

TEST_CASE("rows longer than a strip are covered") {
  const StencilOperator d(uneven_nodes(4), 1);
  const Nodes values = random_values<double>(4 * std::size_t{2100});
  Nodes result(values.size());
  d.apply(result, values, {2100, 4}, 1);
  CHECK(product_error(d, result.data(), values, 2100) < 1e-12);
}

TEST_CASE("vectors, matrices and expressions give the sparse product") {
  const Nodes values = random_values<double>(120);
  const arma::mat f(values.data(), 40, 3);
  const arma::vec column = f.col(1);
  for (const StencilOperator& d : assorted_operators(40)) {
    const arma::mat expected = d.sparse() * f;
    const auto near = [](const arma::mat& a, const arma::mat& b) {
      return arma::approx_equal(a, b, "absdiff", 1e-13);
    };
    CHECK(near(d * f, expected));
    CHECK(near(d * (2 * column), 2 * expected.col(1)));
    arma::mat across;
    d.apply(across, f.t(), 1);
    CHECK(near(across, expected.t()));
    arma::rowvec row;
    d.apply(row, column.t());
    CHECK(near(row, expected.col(1).t()));
    arma::vec g(d.rows());
    const double* storage = g.memptr();
    CHECK(allocations_in([&] { d.apply(g, column); }) == 0);
    CHECK(g.memptr() == storage);
    CHECK(near(g, expected.col(1)));
  }
}

TEST_CASE("overlapping and strided storage gives the right answer") {
  const StencilOperator d(uneven_nodes(40), 2);
  const Nodes values = random_values<double>(40);
  for (const std::size_t shift : {0, 3}) {
    Nodes storage = values;
    storage.resize(43);
    d.apply(std::span(storage).subspan(shift, 40), std::span(storage).first(40));
    CHECK(product_error(d, &storage[shift], values, 1) < 1e-13);
  }
  Nodes pairs(80);
  for (std::size_t j = 0; j < 40; ++j) pairs[2 * j] = values[j];
  d.apply(MatrixView<double>{&pairs[1], 40, 1, 2}, MatrixView<double>{pairs.data(), 40, 1, 2});
  Nodes result(40);
  for (std::size_t j = 0; j < 40; ++j) result[j] = pairs[2 * j + 1];
  CHECK(product_error(d, result.data(), values, 1) < 1e-13);
}

TEST_CASE("an update reuses the operator's storage") {
  const arma::vec x = uneven_nodes(500);
  const arma::vec y = uneven_nodes(500, 1, 2);
  StencilOperator d(x + 1, 2, {.width = 5});
  d.update(x);
  CHECK(allocations_in([&] { d.update(y); }) == 0);
}

TEST_CASE("data of the wrong shape are refused") {
  using enum ErrorCode;
  const StencilOperator d(even_nodes(10), 1);
  arma::vec g(3);
  Nodes ten(10);
  Nodes nine(9);
  check_refused(shape_mismatch, "9 values along axis 0", [&] { d.apply(g, arma::vec(9)); });
  check_refused(shape_mismatch, "pass a matrix", [&] { d.apply(g, arma::mat(10, 2)); });
  check_refused(invalid_argument, "no axis 3", [&] { d.apply(g, arma::vec(10), 3); });
  CHECK(g.n_elem == 3);
  check_refused(shape_mismatch, "make it 10 x 1", [&] { d.apply(nine, ten); });
  check_refused(shape_mismatch, "make that 10 x 2", [&] { d.apply(ten, ten, {10, 2}, 0); });
  check_refused(shape_mismatch, "vector", [] { return StencilOperator(arma::mat(4, 4), 1); });
}

}  // namespace
}  // namespace fdw::test
