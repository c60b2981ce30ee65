// Coefficients that change or vary along one axis, and numbers at the edges of their types.
#include "operators/grid/random_formulas.hpp"

namespace fdw::test::grid {
namespace {

template <class... Arguments>
concept MayChange = requires(Arguments&&... given) { changing(std::forward<Arguments>(given)...); };

static_assert(MayChange<arma::mat&> && MayChange<const arma::fcube&>);
static_assert(!MayChange<arma::mat> && !MayChange<const arma::mat>);
static_assert(!MayChange<decltype(2 * std::declval<arma::mat&>())&>);
static_assert(MayChange<std::vector<float>&, Extents> && MayChange<std::span<double>, Extents>);
static_assert(!MayChange<std::vector<float>, Extents>);

/// Stencils on n nodes with every sort of row: shared, stretched, wrapped, staggered and given.
std::vector<BasicAxisOperator> stencils_of_every_sort(std::size_t n) {
  const Nodes x = uneven_nodes(n);
  return {uniform_stencil(n, 2, {.accuracy = 4}, 0.03),
          uniform_stencil(n, 1, {}, 0.03),
          uniform_stencil(n, 1, {.accuracy = 6, .period = 0.25 * static_cast<double>(n)}, 0.25),
          uniform_stencil(n, 1, {.accuracy = 4, .closure = Closure::sbp}, 0.03),
          BasicStencilOperator(x, 2, {.accuracy = 3}),
          BasicStencilOperator(even_nodes(n, 0.1), 1),
          BasicStencilOperator(x, 1, {.width = 4, .at = midpoints(x)})};
}

template <class T>
std::vector<T> grid_result(const GridOperator& op, const std::vector<T>& f, const Extents& shape) {
  std::vector<T> g(op.result_extents(shape).size(), 1);
  op.apply(g, f, shape);
  return g;
}

template <class T>
std::vector<bool> where_nan(const std::vector<T>& values) {
  std::vector<bool> marks;
  marks.reserve(values.size());
  for (const T value : values) marks.push_back(std::isnan(value));
  return marks;
}

}  // namespace

TEST_CASE("a changing coefficient is read afresh, wherever its entries move") {
  const arma::vec x = arma::regspace(0, 5);
  const GridOperator d = along(0, uniform_stencil(6, 1));
  arma::vec a(6, arma::fill::ones);
  std::vector<float> b(6, 1);
  const GridOperator op = changing(a) * d + d * changing(b, {6}) * x;
  CHECK(approx_equal(op(x), 1 + 2 * x, "absdiff", 1e-12));
  a = x;
  b.assign(6, 2);
  CHECK(approx_equal(op(x), 5 * x, "absdiff", 1e-12));
  CHECK(approx_equal(op.sparse({6}) * x, 5 * x, "absdiff", 1e-12));

  arma::vec wide(40, arma::fill::ones), other(40, arma::fill::value(3));
  const GridOperator twice = changing(wide) + changing(other);
  const GridOperator times = changing(wide);
  wide.swap(other);
  CHECK(all(times(other) == 3));
  CHECK(all(twice(other) == 4));
  wide.set_size(7);
  check_refused(ErrorCode::shape_mismatch, "is 7 x 1", [&] { static_cast<void>(times(other)); });
}

TEST_CASE("a profile stores one value for each point of its axis") {
  const arma::vec r{1, 2, 3};
  const GridOperator op = profile(1, 2 * r) * profile(0, std::vector{1.0, -1.0});
  CHECK(approx_equal(op(arma::mat(2, 3, arma::fill::ones)), arma::mat{{2, 4, 6}, {-2, -4, -6}},
                     "absdiff", 0));
  CHECK(op.result_extents({2, 3, 1'000'000'000}).slices == 1'000'000'000);
  const auto refused = [](ErrorCode code, std::string_view words, auto build) {
    check_refused(code, words, [&] { static_cast<void>(build()); });
  };
  refused(ErrorCode::shape_mismatch, "3 values along axis 1", [&] { return op.csr({2, 4}); });
  refused(ErrorCode::shape_mismatch, "give a vector", [&] { return profile(0, r * r.t()); });
  refused(ErrorCode::invalid_argument, "no axis 3", [&] { return profile(3, r); });
  refused(ErrorCode::not_finite, "(0, 0, 2)", [&] {
    return profile(2, arma::vec{1, 2, HUGE_VAL});
  });
}

TEST_CASE("the derivative of constant data in single precision is exactly zero") {
  constexpr std::size_t n = 41;
  const auto is_zero = [](const GridOperator& op, const Extents& shape) {
    const auto real = grid_result(op, std::vector<float>(shape.size(), 101325.3F), shape);
    const auto complex =
        grid_result(op, std::vector(shape.size(), std::complex(0.7F, -101325.0F)), shape);
    return std::ranges::count(real, 0.0F) == std::ssize(real) &&
           std::ranges::count(complex, 0.0F) == std::ssize(real);
  };
  auto operators = stencils_of_every_sort(n);
  operators.push_back(BasicCompactOperator(uneven_nodes(n), 1));
  operators.push_back(BasicDenseOperator(even_nodes(9, 0.03), 2));
  on_every_target([&] {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (const BasicAxisOperator& d : operators) {
        Extents shape{5, 3, 2};
        shape[axis] = d.columns();
        CHECK(is_zero(0.3 * along(axis, d), shape));
      }
    }
    for (const int accuracy : {2, 4, 8}) {
      for (const Extents& shape : {Extents{n, 11}, Extents{n, 11, 11}}) {
        CHECK(is_zero(uniform_laplacian(shape, accuracy) / 0.0009, shape));
      }
    }
  });
}

TEST_CASE("a NaN reaches just the points that have a weight on it") {
  constexpr std::size_t n = 27;
  const auto check = [](const GridOperator& op, const Extents& shape, std::size_t place) {
    const Csr<> matrix = op.csr(shape);
    std::vector<bool> wanted;
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      const auto* columns = matrix.columns.data();
      wanted.push_back(
          std::count(columns + matrix.starts[i], columns + matrix.starts[i + 1], place) > 0);
    }
    std::vector<double> f(shape.size(), 1);
    f[place] = std::nan("");
    on_every_target([&] {
      CHECK(where_nan(grid_result(op, f, shape)) == wanted);
      CHECK(where_nan(grid_result(op, std::vector<float>(f.begin(), f.end()), shape)) == wanted);
    });
    return wanted;
  };
  for (const BasicAxisOperator& d : stencils_of_every_sort(n)) {
    for (const std::size_t place : {0, 1, 3, 6, 13, 24, 26}) {
      std::vector<double> f(n, 1), g(d.rows());
      f[place] = std::nan("");
      d.apply(g, f);
      CHECK(where_nan(g) == check(along(0, d), {n}, place));
      check(along(1, d), {1, n}, place);
      check(along(2, d), {1, 1, n}, place);
    }
  }
  for (const std::size_t i : {1, 2, 5, 38}) check(uniform_laplacian({40, 7}, 2), {40, 7}, 120 + i);
}

TEST_CASE("a coefficient that underflows gives the right answer, or an error") {
  const GridOperator d = along(0, uniform_stencil(4, 1));
  const arma::vec x{0, 1, 2, 3};
  const arma::vec tiny(4, arma::fill::value(1e-200));
  for (const GridOperator& op : {1e-200 * (1e-200 * d), (d * 1e-200) * 1e-200, tiny * (tiny * d)}) {
    CHECK(approx_equal(op(1e300 * x), 1e100 * tiny, "reldiff", 1e-14));
    check_refused(ErrorCode::out_of_range, "underflow", [&] { static_cast<void>(op.csr({4})); });
  }
  arma::vec g;
  check_refused(ErrorCode::out_of_range, "underflow",
                [&] { (1e-200 * d).apply(g, x, {.scale = 1e-200}); });

  const arma::fvec large{0, 1e30F, 2e30F, 3e30F};
  const arma::fvec small = (arma::vec{1, 1, 1e-46, 1} * d)(large);
  CHECK(std::abs(small[2] / 1e-16 - 1) < 1e-6);
  check_refused(ErrorCode::out_of_range, "float",
                [&] { static_cast<void>((arma::vec(1e154 * tiny) * d)(large)); });
}

TEST_CASE("a coefficient between two factors takes no stage of its own") {
  const GridOperator d = along(1, uniform_stencil(5, 1));
  const arma::mat a(3, 5, arma::fill::value(2));
  for (const GridOperator& op : {d * a * d, d * (a * d)}) {
    CHECK(detail::GridAccess::formula(op).nodes.size() == 1);
  }
}

TEST_CASE("a long chain of factors, or one that reaches far, is applied rightly") {
  constexpr std::size_t n = 60;
  Csr<> shift, scatter;
  for (std::size_t i = 0; i < n; ++i) {
    shift.add((i + 1) % n, 1);
    scatter.add(i * 7 % n, 1);
    shift.end_row();
    scatter.end_row();
  }
  const std::size_t axis = GENERATE(0, 1, 2);
  GridOperator op = along(axis, shift, n) * along(axis, scatter, n) * along(axis, shift, n);
  for (int k = 0; k < 100; ++k) op = along(axis, shift, n) * op;
  Extents shape;
  shape[axis] = n;
  const Nodes f = even_nodes(n);
  std::vector<double> g(n);
  const GridResult to(g, shape);
  const GridValues from(f, shape);
  detail::apply_formula(detail::GridAccess::formula(op), {&to, 1}, {&from, 1}, {}, tiny_tiles);
  for (std::size_t i = 0; i < n; ++i) CHECK(g[i] == f[((i + 101) * 7 + 1) % n]);
}

TEST_CASE("the matrix of a product of full operators has only the entries of its lines") {
  const BasicCompactOperator d(even_nodes(30), 1);
  const Extents shape{2, 30, 3};
  const arma::mat once(along(0, d).sparse({30}));
  const arma::sp_mat twice = (along(1, d) * along(1, d)).sparse(shape);
  const arma::mat wanted = kron(arma::eye(3, 3), kron(once * once, arma::eye(2, 2)));
  CHECK(approx_equal(arma::mat(twice), wanted, "absdiff", 1e-11));
  CHECK(twice.n_nonzero <= 30 * shape.size());
}

}  // namespace fdw::test::grid
