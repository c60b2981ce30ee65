// Least squares on a band (Tam and Webb, "Dispersion-relation-preserving finite difference schemes
// for computational acoustics"). The weights minimise
//
//   the integral from 0 to the band of |sum_j w_j exp(i k x_j) - (i k)^order|^2 dk,
//
// with a Lagrange multiplier for each constraint. On a narrow band these equations lose hundreds of
// digits, so they are solved in as many as it takes.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fdweights/methods/compact.hpp>
#include <optional>
#include <utility>
#include <vector>

#include "schemes/settle.hpp"
#include "waves/design.hpp"

namespace fdw::detail {
namespace {

/// The integral of the real part of exp(-i k x) (i k)^power, for a power of 0, 1 or 2.
Mpfr band_overlap(const Mpfr& band, const Mpfr& x, int power) {
  if (x == 0) return power == 0 ? band : power == 1 ? x : -band * band * band / 3;
  const Mpfr sine = sin(band * x);
  if (power == 0) return sine / x;
  const Mpfr first = (sine / x - band * cos(band * x)) / x;
  return power == 1 ? first : (2 * first - band * band * sine) / x;
}

std::vector<Mpfr> solve_band(const Design& design, const Mpfr& band) {
  const Precision precision = band.precision();
  const std::size_t unknowns = design.unknowns();
  const std::size_t constraints = design.constraints();
  const std::size_t size = unknowns + constraints;
  std::vector<Mpfr> overlaps;  // of two nodes, by their distance
  for (int gap = 0; std::cmp_less(gap, design.width()); ++gap) {
    overlaps.push_back(band_overlap(band, Mpfr(gap, precision), 0));
  }

  Matrix<Mpfr> system(size, size + 1);
  design.constrain(system, size, precision);
  for (std::size_t i = 0; i < unknowns; ++i) {
    const std::size_t row = constraints + i;
    for (std::size_t j = 0; j < unknowns; ++j) {
      system(row, j) = overlaps[std::max(i, j) - std::min(i, j)];
      if (design.copies(j) == 1) continue;
      system(row, j) +=
          design.parity() * overlaps[design.node(i) + design.node(j) + 1 - design.width()];
    }
    for (std::size_t c = 0; c < constraints; ++c) {
      system(row, unknowns + c) = system(c, i) / design.copies(i);
    }
    system(row, size) = band_overlap(band, design.offset(i, precision), design.order());
  }
  // Entries that are plain ints would be divided by each other in 32 bits.
  for (std::size_t j = 0; j <= size; ++j) {
    for (std::size_t i = 0; i < size; ++i) system(i, j) = Mpfr(system(i, j), precision);
  }
  if (eliminate(system.view()) == 0) return {};
  return {&system(0, size), &system(0, size) + unknowns};
}

}  // namespace

std::vector<Mpfr> fit_band(const Design& design, Precision target) {
  // The weights differ from Taylor's by the square of the band, which below this no double shows.
  const double band = std::max(design.options().band.value_or(1), 0x1p-34);
  const auto lost_bits =
      std::lround(2.0 * static_cast<double>(design.width()) * std::log2(4 / band));
  std::optional<std::vector<Mpfr>> found = schemes::settle(
      [&](Precision precision) { return solve_band(design, Mpfr(band, precision)); }, target,
      lost_bits);
  if (!found) fail_to_converge(design);
  return std::move(*found);
}

}  // namespace fdw::detail
