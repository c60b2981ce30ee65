// Saad and Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric
// linear systems", with restarts.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

inline constexpr std::size_t max_gmres_steps = 600;

/// result = A values.
template <MatrixEntry T>
using LinearAction = std::function<void(std::span<T> result, std::span<const T> values)>;

struct GmresOutcome {
  bool converged;
  std::size_t steps;
};

/// Turns x from b into the solution of A x = b, whose residual is `reduction` times as long as b.
/// It gives up as soon as it is clear that max_gmres_steps will not do.
template <MatrixEntry T>
GmresOutcome gmres(const LinearAction<T>& a, std::span<T> x, double reduction);

}  // namespace fdw::detail
