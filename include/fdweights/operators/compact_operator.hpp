// A compact (Pade) derivative along a one-dimensional grid: g solves the banded system A g = B f.
// This header takes spans and views; fdw::CompactOperator adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/matrix.hpp>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace fdw {

inline constexpr int max_compact_width = 33;
inline constexpr int max_coupling = 4;
/// The most points of a Uniform grid. Each takes a few hundred bytes.
inline constexpr std::size_t max_compact_points = 10'000'000;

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

namespace detail {
struct CompactSystem;
}  // namespace detail

/// Building it and applying it take linear time. Threads may share one, and copies are cheap.
class FDW_API BasicCompactOperator {
 public:
  using Complex = std::complex<double>;

  /// The nodes must strictly ascend or strictly descend. The order is 1 or more.
  BasicCompactOperator(std::span<const double> nodes, int order,
                       const CompactOptions& options = {});
  /// All inner rows are alike, and exactly symmetric. A period must be points * |spacing|.
  BasicCompactOperator(const Uniform& grid, int order, const CompactOptions& options = {});

  /// The number of nodes.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::size_t rows() const { return size(); }
  [[nodiscard]] std::size_t columns() const { return size(); }
  [[nodiscard]] int order() const;
  /// The order of accuracy of the least accurate row.
  [[nodiscard]] int accuracy() const;
  /// The order of accuracy away from the ends.
  [[nodiscard]] int inner_accuracy() const;
  [[nodiscard]] std::optional<double> period() const;
  [[nodiscard]] Closure closure() const;
  /// The diagonal of H, for Closure::sbp: positive quadrature weights. On ascending nodes
  /// D = A^-1 B has H D + (H D)^T = diag(-1, 0, ..., 0, 1).
  [[nodiscard]] std::vector<double> norm() const;

  /// A, whose diagonal is 1.
  [[nodiscard]] const Csr<>& left_csr() const;
  /// B.
  [[nodiscard]] const Csr<>& right_csr() const;

  /// result = A^-1 B values. The two may overlap.
  void apply(std::span<double> result, std::span<const double> values) const;
  void apply(std::span<Complex> result, std::span<const Complex> values) const;
  /// Down each column. To go along each row, pass both views transposed().
  void apply(MatrixView<double> result, MatrixView<const double> values) const;
  void apply(MatrixView<Complex> result, MatrixView<const Complex> values) const;
  /// Along axis 0, 1 or 2 of values with these extents.
  void apply(std::span<double> result, std::span<const double> values, const Extents& extents,
             std::size_t axis) const;
  void apply(std::span<Complex> result, std::span<const Complex> values, const Extents& extents,
             std::size_t axis) const;

 private:
  std::shared_ptr<const detail::CompactSystem> system_;
};

}  // namespace fdw
