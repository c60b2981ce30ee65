// What all kinds of operator along an axis have in common.
#include <fdweights/fdweights.hpp>
#include <vector>

#include "operators/stencil/stencil_rows.hpp"
#include "support/testing.hpp"

using namespace fdw;

TEST_CASE("every kind of axis operator differentiates a cubic through the same verbs") {
  const arma::vec x = sinh(equispaced(70, {0.0, 1.0}));
  const std::vector<AxisOperator> kinds{
      StencilOperator(x, 1, {.accuracy = 4}), CompactOperator(x, 1, {.accuracy = 4}),
      DenseOperator(arma::mat(StencilOperator(x, 1, {.accuracy = 3}).sparse()), {.order = 1})};
  const arma::vec f = pow(x, 3), slope = 3 * square(x);
  for (const AxisOperator& d : kinds) {
    CHECK(d.order() == 1);
    CHECK(d.rows() == 70);
    CHECK(arma::abs(d * f - slope).max() < 1e-10);
    CHECK(arma::abs(d.sparse() * f - slope).max() < 1e-10);
    CHECK(arma::abs(d.dense() * f - slope).max() < 1e-10);
    const Csr<int> some = d.csr<int>(66, 3);
    REQUIRE(some.rows() == 3);
    double last = 0;
    for (int k = some.starts[2]; k < some.starts[3]; ++k)
      last += some.values[k] * f[some.columns[k]];
    CHECK(std::abs(last - slope[68]) < 1e-10);
    CHECK_THROWS_AS(d.norm(), Error);
  }
}

TEST_CASE("an update leaves the copies of an operator as they were") {
  StencilOperator d(arma::vec{0, 1, 2}, 1);
  const AxisOperator copy = d;
  d.update(arma::vec{0, 2, 4});
  const arma::vec f{0, 1, 2};
  CHECK(arma::accu(copy * f == 1) == 3);
  CHECK(arma::accu(d * f == 0.5) == 3);
}

TEST_CASE("an operator of given rows wraps round and stores a shared row once") {
  const std::size_t n = GENERATE(3, 40, 1'000'000'000);
  StencilOperator d(detail::stencil_operator(
      {.facts = {.rows = n, .columns = n, .order = 1, .period = 1.0, .shared_rows = {0, n - 1}},
       .footprint =
           [](std::size_t row) {
             return detail::Footprint{static_cast<long>(row), 2};
           },
       .formula = [](std::span<double> w, std::size_t,
                     detail::Footprint) { w[0] = -1, w[1] = 1; }}));
  const Csr<> ends = d.csr(n - 2, 2);
  CHECK(ends.columns == std::vector<std::size_t>{n - 2, n - 1, 0, n - 1});
  CHECK(ends.values == std::vector<double>{-1, 1, 1, -1});
  CHECK_THROWS_AS(d.update(arma::vec{0, 1, 2}), Error);
  CHECK_THROWS_AS(d.update_coefficient(arma::vec{1, 1, 1}), Error);
}

TEST_CASE("a value that is not finite reaches only the rows that weigh it") {
  const StencilOperator d(Uniform{40, 1}, 1);
  arma::mat f(40, 6, arma::fill::ones);
  f.row(20).fill(arma::datum::nan);
  test::on_every_target([&] {
    arma::mat across;
    d.apply(across, f.t(), 1);
    for (const arma::mat& g : {arma::mat(d * f), arma::mat(across.t())}) {
      const arma::uvec reached = find_nonfinite(g.col(3));
      CHECK(arma::conv_to<std::vector<arma::uword>>::from(reached) ==
            std::vector<arma::uword>{19, 21});
    }
  });
}
