// A caller's program: the main job, and what must hold whatever its compiler flags.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <fdweights/fdweights.hpp>
#include <functional>
#include <iostream>
#include <vector>

namespace {

bool differentiates() {
  const arma::vec x = -arma::cos(arma::linspace(0, arma::datum::pi, 9));
  const arma::mat d2 = fdw::diffmat(x, 2);
  const arma::vec second = d2 * pow(x, 3);  // a product that reaches BLAS
  const double corner = (8.0 * 8 * 8 * 8 - 1) / 15;
  return std::abs(d2(0, 0) - corner) < 1e-11 && arma::abs(second - 6 * x).max() < 1e-11;
}

bool rounds_correctly() {
  const arma::vec x{0.1, 0.25, 0.7, 1.3, 1.9, 2.3, 3.1};
  // The doubles nearest the exact rational weights.
  const arma::vec exact{0x1.bcb6bbe7dd859p+3, -0x1.f5045b3254ab9p+3, -0x1.a9ed097b425f6p+0,
                        0x1.51c71c71c71c9p+2, -0x1.6a4a20c113d36p+1, 0x1.0637a0a37a0a6p+0,
                        -0x1.8cb9a32e68cb5p-5};
  return arma::all(fdw::weights(x, 2, {.at = 0.4, .rounding = fdw::Rounding::correct}) == exact);
}

template <class Call>
bool refused_as_not_finite(Call call) {
  try {
    call();
  } catch (const fdw::Error& error) {
    return error.code() == fdw::ErrorCode::not_finite;
  }
  return false;
}

bool refuses_nan() {
  const volatile std::uint64_t bits = 0x7ff8'0000'0000'0000;  // out of the optimiser's sight
  const auto nan = std::bit_cast<double>(std::uint64_t{bits});
  const arma::vec good{0.0, 1.0, 2.0};
  const arma::vec bad{0.0, nan, 2.0};
  return refused_as_not_finite([&] { fdw::weights(bad, 1); }) &&
         refused_as_not_finite([&] { fdw::weights(good, 1, {.at = nan}); }) &&
         refused_as_not_finite([&] { fdw::diffmat(bad, 1); });
}

// The last coefficient is subnormal, and -ffast-math has the CPU flush those to zero.
bool bounds_a_series() {
  const std::vector b{3.0, 1e-30, 7e-62, 1e-310};
  const auto found = fdw::inversion_bounds(b, 12);
  return std::ranges::equal(found.error, found.rounding, std::less_equal()) &&
         std::bit_cast<std::uint64_t>(fdw::to_double_upward(found.rounding[11])) != 0;
}

bool report(const char* claim, bool holds) {
  if (!holds) std::cerr << "false: " << claim << '\n';
  return holds;
}

}  // namespace

int main() {
  const bool passed = report("the matrix differentiates", differentiates()) &&
                      report("weights are correctly rounded", rounds_correctly()) &&
                      report("NaN is refused", refuses_nan()) &&
                      report("series bounds hold", bounds_a_series());
  return passed ? 0 : 1;
}
