// A x = B f on many lines at once, one line to a vector lane.
#pragma once

#include <cstddef>
#include <fdweights/support/matrix.hpp>
#include <span>
#include <vector>

namespace fdw::detail {

struct SolveTerm {
  std::size_t node = 0;
  double weight = 0;
};

/// One row of P A = L U, and the row of B that goes with it. Its three runs of terms give
///   forward:   x[node] = sum weight (f[.] - f[centre]) - sum weight x[.]
///   backward:  x[node] = (x[node] - sum weight x[.]) * reciprocal_pivot
/// B's rows sum to zero, so differences will do, and they leave no error on a constant.
struct SolveStep {
  std::size_t node = 0;
  std::size_t centre = 0;
  std::size_t right_begin = 0;
  std::size_t lower_begin = 0;
  std::size_t upper_begin = 0;
  std::size_t end = 0;
  double reciprocal_pivot = 0;
};

/// The steps, in the order of the forward sweep. Row exchanges, the fold of a periodic grid and
/// closures of any shape are all in the node numbers, so one loop serves them all.
struct LineSolve {
  std::vector<SolveStep> steps;
  std::vector<SolveTerm> terms;
};

/// Memory that the caller will use next. The sweeps fetch it into the cache while they compute.
struct Upcoming {
  std::span<const double> during_forward = {};
  std::span<const double> during_backward = {};
};

/// Solves down each column. Rows must be contiguous, and the two must not overlap. A column's
/// digits do not depend on its place or on the other columns.
void solve_side_by_side(const LineSolve& solve, MatrixView<double> result,
                        MatrixView<const double> values, const Upcoming& upcoming = {});

/// result = the transpose of source. In both, columns must be contiguous.
void transpose_into(MatrixView<double> result, MatrixView<const double> source);

}  // namespace fdw::detail
