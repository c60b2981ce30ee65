// Grid operators as a solver uses them: Armadillo's types, ownership and refusals.
#include <fdweights/armadillo/tensor_grid.hpp>

#include "operators/grid/formulas.hpp"
#include "support/allocations.hpp"

namespace fdw::test::grid {
namespace {

/// f(x, y, z) at the whole numbers from 0.
template <class Function>
arma::cube sampled_cube(const Extents& shape, Function f) {
  arma::cube values(shape[0], shape[1], shape[2]);
  for (std::size_t p = 0; p < values.n_elem; ++p) {
    const Extents at{p % shape[0], p / shape[0] % shape[1], p / shape[0] / shape[1]};
    values[p] =
        f(static_cast<double>(at[0]), static_cast<double>(at[1]), static_cast<double>(at[2]));
  }
  return values;
}

template <class Array>
bool nearly(const Array& a, const Array& b, double tolerance = 1e-9) {
  return size(a) == size(b) && std::equal(a.begin(), a.end(), b.begin(), [&](auto p, auto q) {
           return std::abs(p - q) <= tolerance;
         });
}

constexpr Extents box{13, 6, 7};
double cubic(double x, double y, double z) { return x * x * x + x * y * y + y * z * z; }

}  // namespace

TEST_CASE("formulas differentiate a polynomial exactly") {
  const arma::cube f = sampled_cube(box, cubic);
  const arma::cube c = sampled_cube(box, [](double x, double, double z) { return x - z; });
  const GridOperator dx = along(0, uniform_stencil(box[0], 1, {.accuracy = 4}));
  const GridOperator dy = along(1, BasicDenseOperator(even_nodes(box[1]), 1));
  const auto check = [&](const GridOperator& op, auto exact) {
    CHECK(nearly(op(f), sampled_cube(box, exact)));
  };
  check(uniform_laplacian(box, 2), [](double x, double y, double) { return 8 * x + 2 * y; });
  check(dx * dy, [](double, double y, double) { return 2 * y; });
  check(c * dy / 2, [](double x, double y, double z) { return (x - z) * (x * y + z * z / 2); });
  check(dx * c * dx,
        [](double x, double y, double z) { return 3 * x * x + y * y + (x - z) * 6 * x; });
  check(1 - dx * 2 + (c + 1) - -dx, [](double x, double y, double z) {
    return (2 + x - z) * cubic(x, y, z) - 3 * x * x - y * y;
  });
  check(GridOperator(), [](double, double, double) { return 0; });
}

TEST_CASE("the sparse matrix is that of a tensor grid") {
  const arma::vec x(uneven_nodes(7));
  const arma::vec y(uneven_nodes(5, 2));
  const StencilOperator dxx(x, 2);
  const StencilOperator dyy(y, 2);
  const arma::mat wanted(TensorGrid(x, y).laplacian());
  const arma::mat dense(dyy.sparse());
  for (const GridOperator& last : {along(1, dyy), along(1, dyy.sparse()), along(1, dense)}) {
    CHECK(nearly(arma::mat((along(0, dxx) + last).sparse({7, 5})), wanted, 1e-13));
  }

  const Complex i(0, 1);
  const GridOperator rotated = i * along(0, dxx) + along(1, arma::cx_mat(0 * dense, dense));
  const arma::cx_mat matrix(rotated.sparse<Complex>({7, 5}));
  CHECK(nearly(matrix, arma::cx_mat(0 * wanted, wanted), 1e-13));
  CHECK((along(0, dxx) - along(0, dxx)).csr({7, 5}).values.empty());
}

TEST_CASE("vectors, matrices and expressions are taken, in any precision") {
  const GridOperator d = along(0, uniform_stencil(4, 1));
  const arma::vec x{0, 1, 2, 3};
  const arma::vec slope = d(square(x));
  CHECK(nearly(slope, arma::vec{0, 2, 4, 6}));
  CHECK(nearly(d(arma::fmat{{0, 1}, {1, 3}, {2, 5}, {3, 7}}),
               arma::fmat{{1, 2}, {1, 2}, {1, 2}, {1, 2}}, 1e-6));

  arma::cx_vec wave(x, x);
  (Complex(0, 1) * d).apply(wave, wave, {.keep = 1});
  CHECK(nearly(wave, arma::cx_vec(x - 1, x + 1)));

  // A list of extents is no list of options, and one column of coefficients fits any shape.
  const arma::vec flat{0, 1, 2, 3, 0, 2, 4, 6};
  arma::vec result(8);
  (flat * d).apply(result, flat, {4, 2});
  CHECK(nearly(result, arma::vec{0, 1, 2, 3, 0, 4, 8, 12}));
}

TEST_CASE("the result may be the values, or overlap them") {
  const GridOperator op = 2.0 + uniform_laplacian(box, 4);
  const arma::cube f = sampled_cube(box, cubic);
  const arma::cube wanted = op(f);
  arma::cube same = f;
  op.apply(same, same, {.keep = -1});
  CHECK(nearly(same, arma::cube(wanted - f)));

  std::vector<double> both(f.begin(), f.end());
  both.resize(both.size() + 5);
  op.apply(std::span(both).last(f.n_elem), std::span(both).first(f.n_elem), box);
  CHECK(std::equal(wanted.begin(), wanted.end(), both.begin() + 5));

  const Nodes x = even_nodes(4);
  arma::vec shrinking{0, 1, 4, 9};
  along(0, BasicStencilOperator(x, 1, {.at = midpoints(x)})).apply(shrinking, shrinking);
  CHECK(nearly(shrinking, arma::vec{1, 3, 5}));
}

TEST_CASE("a grid operator owns its parts") {
  GridOperator op;
  {
    BasicStencilOperator d(even_nodes(9), 1);
    arma::vec c(9, arma::fill::value(3));
    op = c * along(0, d) + along(0, BasicCompactOperator(even_nodes(9), 1));
    d.update(even_nodes(9, 5));
    c.zeros();
  }
  CHECK(nearly(op(arma::vec(even_nodes(9))), arma::vec(9, arma::fill::value(4))));
}

TEST_CASE("a sum of stencils allocates nothing, even the first time") {
  const arma::cube f = sampled_cube(box, cubic);
  const GridOperator op =
      2.0 + f * uniform_laplacian(box, 4) - along(0, BasicStencilOperator(uneven_nodes(box[0]), 1));
  arma::cube g = f;
  const double* storage = g.memptr();
  const std::vector<std::complex<float>> narrow(f.n_elem);
  std::vector<std::complex<float>> result(f.n_elem);
  CHECK(allocations_in([&] {
          op.apply(g, f, {.scale = 0.5, .keep = 1});
          op.apply(result, narrow, box);
        }) == 0);
  CHECK(g.memptr() == storage);
}

TEST_CASE("nor does one on a cube whose faces are taken across its planes") {
  const int accuracy = GENERATE(2, 4, 8, 12);
  const Extents shape{20, 20, 20};
  const arma::cube f = sampled_cube(shape, cubic);
  GridOperator op = uniform_laplacian(shape, accuracy);
  for (const std::size_t axis : {0, 1, 2}) {
    op += f * along(axis, uniform_stencil(shape[axis], 1, {.accuracy = accuracy}));
  }
  arma::cube g = f;
  CHECK(allocations_in([&] { op.apply(g, f, {.keep = 1}); }) == 0);
}

TEST_CASE("a uniform axis of any length takes little memory") {
  const std::size_t points = 10'000'000;
  const GridOperator d = along(0, uniform_stencil(points, 2, {.accuracy = 8}));
  CHECK(detail::GridAccess::formula(d).results[0][0].stencil->stored_weights() <= 8 * 10 + 9);
  CHECK(d.result_extents({points}).rows == points);
}

TEST_CASE("what does not fit is refused, and the result is left as it was") {
  const BasicStencilOperator d = uniform_stencil(4, 1);
  const GridOperator dx = along(0, d);
  const arma::mat f(4, 3, arma::fill::ones);
  const arma::mat before(2, 2, arma::fill::value(7));
  arma::mat g = before;
  const auto refused = [&](ErrorCode code, std::string_view words, const GridOperator& op,
                           const ApplyOptions& options = {}) {
    check_refused(code, words, [&] { op.apply(g, f, options); });
    CHECK(nearly(g, before, 0));
  };
  const Nodes x = even_nodes(4);
  const GridOperator staggered = along(0, BasicStencilOperator(x, 1, {.at = midpoints(x)}));
  const double infinity = std::numeric_limits<double>::infinity();
  refused(ErrorCode::shape_mismatch, "3 values along axis 1", dx + along(1, d));
  refused(ErrorCode::shape_mismatch, "along axis 2", dx + dx * along(2, d));
  refused(ErrorCode::shape_mismatch, "a coefficient is 3 x 4", f.t() * dx);
  refused(ErrorCode::shape_mismatch, "a coefficient is 4 x 1", f.col(0) * dx);
  refused(ErrorCode::shape_mismatch, "the same points", 1 + staggered);
  refused(ErrorCode::shape_mismatch, "is to be kept", dx, {.keep = 1});
  refused(ErrorCode::invalid_argument, "complex coefficients", Complex(0, 1) * dx);
  refused(ErrorCode::invalid_argument, "scale is complex", dx, {.scale = Complex(0, 1)});
  refused(ErrorCode::not_finite, "keep is inf", dx, {.keep = infinity});
  refused(ErrorCode::out_of_range, "overflow", 1e200 * (1e200 * dx));

  arma::vec column;
  check_refused(ErrorCode::shape_mismatch, "cannot be resized", [&] { dx.apply(column, f); });
  std::vector<double> four(4);
  std::vector<float> narrow(4);
  check_refused(ErrorCode::shape_mismatch, "in the values", [&] { dx.apply(four, x, {4, 2}); });
  check_refused(ErrorCode::shape_mismatch, "in the result", [&] { staggered.apply(four, x, {4}); });
  check_refused(ErrorCode::out_of_range, "float", [&] { (1e50 * dx).apply(narrow, narrow, {4}); });
}

TEST_CASE("a formula that has no meaning is refused as it is written") {
  const BasicStencilOperator d = uniform_stencil(4, 1);
  const GridOperator dx = along(0, d);
  arma::mat c(4, 3, arma::fill::ones);
  const auto refused = [](ErrorCode code, std::string_view words, auto build) {
    check_refused(code, words, [&] { static_cast<void>(build()); });
  };
  refused(ErrorCode::invalid_argument, "no axis 3", [&] { return along(3, d); });
  refused(ErrorCode::invalid_argument, "no axis 3", [&] { return along(3, c); });
  refused(ErrorCode::invalid_argument, "divided by zero", [&] { return dx / 0; });
  refused(ErrorCode::shape_mismatch, "same shape", [&] { return c.t() * (c * dx); });
  refused(ErrorCode::shape_mismatch, "in the coefficient",
          [&] { return coefficient(Nodes(5), {4}); });
  refused(ErrorCode::not_finite, "nan", [&] { return std::nan("") * dx; });
  c(2, 1) = std::nan("");
  refused(ErrorCode::not_finite, "(2, 1, 0)", [&] { return c * dx; });

  refused(ErrorCode::invalid_argument, "fit together", [] { return along(0, Csr<>{}, 3); });
  refused(ErrorCode::invalid_argument, "column 3", [] { return along(0, {{0, 1}, {3}, {1}}, 3); });
  refused(ErrorCode::invalid_argument, "complex", [&] { return (Complex(0, 1) * dx).csr({4}); });
  refused(ErrorCode::limit_exceeded, "use apply()", [&] { return dx.csr({4, 100'000, 2000}); });
}

}  // namespace fdw::test::grid
