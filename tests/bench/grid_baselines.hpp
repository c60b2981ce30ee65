// What grid operators are timed against: plain loops, compiled for this very CPU. They leave out
// the points near the faces.
#pragma once

#include <cstddef>
#include <span>

namespace fdw::bench {

/// A cube of values, and a symmetric stencil from its centre outwards, of radius 1, 2 or 4.
struct CubeProblem {
  std::ptrdiff_t side;
  const double* values;
  std::span<const double> weights;
};

void laplacian_loop(double* result, const CubeProblem& problem);
/// result = 2 values + speeds * their Laplacian - result.
void leapfrog_loop(double* result, const CubeProblem& problem, const double* speeds);

/// The sixth-order compact first derivative, by the Thomas algorithm with the given reciprocal
/// pivots, on `lines` lines that lie side by side: the layout that a compiler can vectorise.
void compact_loop(double* result, const double* values, std::span<const double> pivots,
                  std::size_t lines);

}  // namespace fdw::bench
