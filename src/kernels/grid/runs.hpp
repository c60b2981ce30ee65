// The kernel of a grid operator: any sum of stencils times coefficients, on runs of consecutive
// points. A weight of zero takes no part in a sum, so a NaN reaches just the points that the matrix
// says it does.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/grid/lines.hpp"
#include "kernels/grid/lookahead.hpp"
#include "kernels/grid/window.hpp"

namespace fdw::detail {

/// Each point has a sum and a total, which start at zero. A step changes them by its operand.
/// The kinds are compared by their order: what adds to the sum, what multiplies it, and what ends
/// it.
enum class StepKind : std::uint8_t {
  tap,                  ///< sum += weight * operand
  tap_by_plane,         ///< a tap whose weight is set to scale * *line_weights in each plane
  shared_tap,           ///< a tap, and total += scale * operand
  tap_by_line,          ///< a tap with scale * line_weights[l] for its weight on line l
  sparse_tap_by_line,   ///< likewise, where some of those may be zero
  tap_by_point,         ///< a tap with weight * point_weights[i] for its weight at point i
  sparse_tap_by_point,  ///< likewise, where some of those may be zero
  stencil,              ///< sum += weight * (the matrix times the operand's line); only at the ends
  pivot,                ///< in single precision, the taps that follow subtract this operand, if any
  multiply,             ///< sum *= operand
  multiply_level,       ///< likewise, by the operand's first point on each line
  add_product,          ///< total += sum * operand, and the sum starts again
  add,                  ///< total += sum, and the sum starts again
  end,                  ///< result = total + sum
};

/// How many times a step takes its turn to serve the lookahead.
constexpr std::size_t fetches_of(StepKind kind) {
  if (kind == StepKind::shared_tap) return 2;
  return kind < StepKind::stencil || kind == StepKind::add_product ? 1 : 0;
}

/// At point i of line l of a run, data[l * line + i]. For a stencil, `data` is at the first column
/// in its window.
template <std::floating_point T>
struct Operand {
  const T* data;
  std::size_t line;
  std::size_t plane;
  bool buffered;  ///< whether it is in a buffer, which each segment fills afresh

  bool operator==(const Operand&) const = default;
};

template <std::floating_point T>
struct Step {
  StepKind kind;
  T weight;
  Operand<T> operand;
  union {
    const T* point_weights;
    const double* line_weights;
    const LineMatrix<T>* matrix;
  };
  union {
    double scale;
    const AxisWindow* window;  ///< the columns that each line of a stencil's operand holds
  };
};

/// Some of a run's points, with their steps.
template <std::floating_point T>
struct RunPart {
  const Step<T>* steps = nullptr;
  IndexRange points;
};

/// Sets the points on each of `lines` lines. A tap may be the result's own point, but no other of
/// its points. No digit depends on the number of lines, or on where the arrays start.
template <std::floating_point T>
struct StepRun {
  T* result;  ///< at the first of the points
  std::size_t line;
  std::size_t lines;
  IndexRange points;
  RunPart<T> middle;  ///< where every stencil is regular
  std::span<const RunPart<T>> ends;
  BlockLattice<T> lattice;
  const T* anchor;  ///< the middle's loads are aligned with this, whose lines are like the result's
  bool joinable;    ///< whether its lines are alike, and follow one another in every operand
  bool keeps;       ///< whether the result is an operand
  Lookahead& lookahead;
};

void run_steps(const StepRun<double>& run);
void run_steps(const StepRun<float>& run);

}  // namespace fdw::detail
