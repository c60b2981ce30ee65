// Inversion of a power series, against the plain dot-product loop.
#include <fmt/format.h>

#include <cmath>
#include <fdweights/series/inversion.hpp>
#include <utility>
#include <vector>

#include "inversion_baselines.hpp"
#include "timing.hpp"

namespace {

/// 1 - w_1 x - w_2 x^2 - ..., where the w are positive and sum to 1. The inverse then tends to a
/// constant, and never overflows or slows down in subnormals.
std::vector<double> steady_series(std::size_t length) {
  std::vector<double> series(length, 1);
  const auto n = static_cast<double>(length);
  for (std::size_t k = 1; k < length; ++k) series[k] = -2 * static_cast<double>(k) / (n * (n - 1));
  return series;
}

}  // namespace

int main() {
  fmt::print("| Terms | Degree | Dot products (ms) | `invert` (ms) | Speed-up |\n");
  fmt::print("| ---: | ---: | ---: | ---: | ---: |\n");
  constexpr std::pair<std::size_t, std::size_t> sizes[] = {
      {100, 100}, {1'000, 1'000}, {10'000, 10'000}, {100'000, 3}, {100'000, 101}};
  for (const auto& [terms, length] : sizes) {
    const std::vector<double> series = steady_series(length);
    std::vector<double> plain(terms), found(terms);
    const auto [baseline, ours] =
        fdw::bench::best_seconds([&] { fdw::bench::invert_by_dot_products(plain, series); },
                                 [&] { fdw::invert(std::span(found), series); });
    if (!(std::abs(found.back() / plain.back() - 1) < 1e-9)) {
      fmt::print(stderr, "the two inverses of {} terms differ\n", terms);
      return 1;
    }
    fmt::print("| {} | {} | {:.3g} | {:.3g} | {:.1f} |\n", terms, length - 1, 1e3 * baseline,
               1e3 * ours, baseline / ours);
  }
}
