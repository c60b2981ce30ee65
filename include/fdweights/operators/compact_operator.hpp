// A compact (Pade) derivative along a one-dimensional grid: g solves the banded system A g = B f.
// This header takes spans and views; fdw::CompactOperator adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <optional>
#include <span>

namespace fdw {

/// The most nodes in a row of B.
inline constexpr int max_compact_width = 33;
/// The most neighbours on each side in a row of A.
inline constexpr int max_coupling = 4;
/// The most points of a Uniform grid. Each takes a few hundred bytes.
inline constexpr std::size_t max_compact_points = 10'000'000;

/// The sizes of A and B, and what a compact operator does at the ends.
struct CompactOptions {
  /// The odd number of nodes in a row of B. Give this or the accuracy; with neither, the least.
  std::optional<int> width = std::nullopt;
  /// The order of accuracy to reach, on as few nodes as will do.
  std::optional<int> accuracy = std::nullopt;
  /// The neighbours on each side whose derivatives are coupled: 1 makes A tridiagonal.
  int coupling = 1;
  /// Makes the grid periodic. The nodes cover one period, without the repeated end.
  std::optional<double> period = std::nullopt;
  /// The number of nodes in rows too near an end to be centred. By default, enough to keep the
  /// accuracy of the other rows.
  std::optional<int> closure_width = std::nullopt;
  /// The coupling of those rows, as far as the grid reaches. By default they are explicit.
  int closure_coupling = 0;
  /// Closure::sbp makes a first derivative that is stable for advection. It takes an accuracy of 4,
  /// 6 or 8, which is then the accuracy inside, and a period, but none of the other options.
  Closure closure = Closure::one_sided;
};

/// A compact (Pade) derivative A^-1 B, with A and B banded. Building it and applying it take linear
/// time.
class FDW_API BasicCompactOperator : public BasicAxisOperator {
 public:
  /// The nodes must strictly ascend or strictly descend. The order is 1 or more. Throws an Error
  /// if the nodes are too few for the options, or if A is singular.
  BasicCompactOperator(std::span<const double> nodes, int order,
                       const CompactOptions& options = {});
  /// All inner rows are alike, and exactly symmetric. A period must be points * |spacing|.
  BasicCompactOperator(const Uniform& grid, int order, const CompactOptions& options = {});

  /// The number of nodes.
  [[nodiscard]] std::size_t size() const { return columns(); }
  /// A, whose diagonal is 1.
  [[nodiscard]] const Csr<>& left_csr() const;
  /// B.
  [[nodiscard]] const Csr<>& right_csr() const;
};

}  // namespace fdw
