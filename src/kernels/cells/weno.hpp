// The kernel of WENO, with one cell in each vector lane.
//
// It works on the differences between neighbouring averages, so a constant is reproduced exactly
// and adds nothing to the rounding of the indicators.
#pragma once

#include <concepts>
#include <cstddef>

namespace fdw::detail {

/// The most stencils in a blend.
inline constexpr std::size_t max_weno_stencils = 9;
/// From this many stencils on, WENO-Z squares what it multiplies the ideal weights by. The outer
/// ideal weights are then so small that a rough middle stencil would still outweigh them.
inline constexpr std::size_t steep_weno_stencils = 6;
/// The most cells in a vector. The kernel may read this far past a run's last coefficient.
inline constexpr std::size_t weno_lanes = 16;

/// Where each of a cell's coefficients lies, for k stencils of k - 1 differences each.
struct WenoSlots {
  std::size_t k;

  /// Stencil r's indicator is the sum over l of the squares of sum_{j >= l} square(r, l, j) d_j.
  [[nodiscard]] constexpr std::size_t square(std::size_t r, std::size_t l, std::size_t j) const {
    return r * k * (k - 1) / 2 + j * (j + 1) / 2 + l;
  }
  /// The factor of that indicator in WENO-Z's contrast: 1, 0 or -1.
  [[nodiscard]] constexpr std::size_t contrast(std::size_t r) const { return square(k, 0, 0) + r; }
  /// The slots from here on serve the cell's first edge. Those of its last lie per_edge() further.
  [[nodiscard]] constexpr std::size_t ideal(std::size_t r) const { return contrast(k) + r; }
  /// The weight of difference j in the step from the cell's average to stencil r's value,
  /// times that stencil's ideal weight.
  [[nodiscard]] constexpr std::size_t step(std::size_t r, std::size_t j) const {
    return ideal(k) + r * (k - 1) + j;
  }
  [[nodiscard]] constexpr std::size_t per_edge() const { return k * k; }
  [[nodiscard]] constexpr std::size_t size() const { return ideal(0) + 2 * per_edge(); }
};

/// What all the runs of one reconstruction share.
template <std::floating_point T>
struct WenoRule {
  std::size_t k = 0;
  std::size_t stride = 0;  ///< between a cell's coefficients
  bool last_edge = true;
  bool z = true;  ///< WENO-Z, or else Jiang and Shu's blend
  T epsilon = 0;  ///< zero if the result must not depend on the data's units
};

/// Cell i, for i below `count`, has the 2k - 1 averages window[0][i], window[1][i], and so on.
template <std::floating_point T>
struct WenoRun {
  T* result;
  const T* const* window;
  std::size_t count;
  const T* coefficients;  ///< of the first cell
  bool shared;            ///< whether those serve every cell; if not, the next cell's follow them
};

void blend_run(const WenoRun<double>& run, const WenoRule<double>& rule);
void blend_run(const WenoRun<float>& run, const WenoRule<float>& rule);

}  // namespace fdw::detail
