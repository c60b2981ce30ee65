// The tuned twin of the general kernels, for the usual star: a symmetric stencil of one radius
// along each of two or three axes, as in a Laplacian on a uniform grid.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>

#include "kernels/grid/lines.hpp"

namespace fdw::detail {

inline constexpr std::size_t max_star_radius = 4;

/// How a sum is stored: result = coefficient * sum + shift * values + keep * result.
/// The arrays start at the first point in hand.
template <std::floating_point T>
struct Destination {
  T* result = nullptr;
  const T* coefficient = nullptr;  ///< null for 1
  const T* values = nullptr;
  T shift = 0;
  T keep = 0;  ///< if 0, the result is not read
};

/// Consecutive whole lines, far enough from the faces to have all their neighbours.
template <std::floating_point T>
struct StarLines {
  Destination<T> to;  ///< with a shift only beside a coefficient: otherwise it is in the centre
  std::size_t count = 0;
  std::size_t plane = 0;  ///< the points in a plane, or 0 for a star in two dimensions
  std::size_t radius = 0;
  /// weights[axis][r - 1] belongs to both points at the distance r.
  std::array<std::array<T, max_star_radius>, 3> weights{};
  T centre = 0;  ///< in single precision the arms take differences, and add nothing to this

  /// At the ends of a line, the first axis contributes end_weight times this matrix's blocks.
  /// It has some at both ends, and the first block_rows + radius columns of each are consecutive.
  const LineMatrix<T>* ends = nullptr;
  T end_weight = 0;
  T end_centre = 0;  ///< what is left of the centre without that axis

  bool stream = false;  ///< whether to write past the caches, where the alignment allows it
};

/// False if the CPU has no such kernel, or the lines are too short for it, and nothing was done.
bool apply_star(const StarLines<double>& lines);
bool apply_star(const StarLines<float>& lines);

}  // namespace fdw::detail
