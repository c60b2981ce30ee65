// An Armadillo result may hold its own nodes.
#include <armadillo>
#include <fdweights/armadillo/weights.hpp>

#include "support/testing.hpp"

namespace fdw::test {

TEST_CASE("diffmat reads nodes that lie in the result before it overwrites them") {
  const arma::mat expected{{-1.5, 2, -0.5}, {-0.5, 0, 0.5}, {0.5, -2, 1.5}};
  arma::mat whole = arma::vec{0, 1, 2};
  diffmat(whole, whole, 1);
  CHECK(arma::approx_equal(whole, expected, "absdiff", 0));

  arma::mat holder{{9, 0, 9}, {9, 1, 9}, {9, 2, 9}};
  diffmat(holder, holder.unsafe_col(1), 1);
  CHECK(arma::approx_equal(holder, expected, "absdiff", 0));

  diffmat(holder, arma::vec{0, 2, 4} / 2, 1);
  CHECK(arma::approx_equal(holder, expected, "absdiff", 0));
}

}  // namespace fdw::test
