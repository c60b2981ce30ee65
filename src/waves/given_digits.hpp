// How far weights that were copied from print may lie from the ones that were meant.
#pragma once

#include <optional>
#include <span>
#include <vector>

namespace fdw::detail {

/// For each weight, half a unit in the last place of its table, and never less than the rounding
/// that a computed double has. A table keeps either its decimals or its significant digits the
/// same, and drops zeros at the end, so the longest entries show both.
std::vector<double> weight_doubts(std::span<const double> weights, std::optional<int> digits);

}  // namespace fdw::detail
