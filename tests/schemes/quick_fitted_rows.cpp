// The rows of a smoothing stencil, where they are fitted without MPFR.
#include <cmath>
#include <fdweights/schemes/least_squares.hpp>
#include <vector>

#include "operators/stencil/fitted_rows.hpp"
#include "support/testing.hpp"

namespace fdw::test {

TEST_CASE("Fitted rows in hardware are those of exact arithmetic, zeros included") {
  for (const std::vector<double>& x :
       {std::vector{-7.0, -3.0, -1.0, 0.0, 1.0, 3.0, 7.0}, {0, 1e-9, 2e-9, 0.3, 0.5, 0.6, 40}}) {
    const detail::Mesh mesh(x, std::nullopt);
    const detail::RowFormula formula = detail::fitted_rows(mesh, x, 1, 4, Rounding::standard);
    for (std::size_t row = 0; row < x.size(); ++row) {
      std::vector<double> found(x.size());
      formula(found, row, {0, x.size()});
      const std::vector<Rational> exact =
          least_squares_weights(std::vector<Rational>(x.begin(), x.end()), 1, 4, {.at = x[row]});
      double size = 0;
      for (const Rational& weight : exact) size += std::abs(to_double(weight));
      for (std::size_t j = 0; j < x.size(); ++j) {
        CHECK(std::abs(found[j] - to_double(exact[j])) <= (exact[j] == 0 ? 0 : 4e-16 * size));
      }
    }
  }
}

}  // namespace fdw::test
