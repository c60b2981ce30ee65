// A sparse matrix of one dimension, in the form that sweeps read: a band, and loose rows around it.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <functional>
#include <span>
#include <vector>

#include "kernels/grid/lines.hpp"
#include "kernels/grid/star.hpp"
#include "operators/axis_kind.hpp"

namespace fdw::detail {

/// Offsets count from the diagonal. The band is the longest run of rows with the same offsets.
class AxisStencil {
 public:
  using Taps = std::vector<Tap<double>>;
  /// Appends the taps of a row, by ascending offset.
  using RowSource = std::function<void(Taps& taps, std::size_t row)>;

  /// The rows in `alike` are known to have the same taps, and only one of them is read.
  AxisStencil(std::size_t rows, std::size_t columns, const RowSource& source, RowRange alike = {});
  explicit AxisStencil(const BasicStencilOperator& d);
  /// Refuses a matrix that is malformed, not finite or too wide.
  AxisStencil(const Csr<>& matrix, std::size_t columns);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  /// The most taps in a row.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// The size of the largest weight.
  [[nodiscard]] double largest() const { return largest_; }
  [[nodiscard]] std::size_t stored_weights() const { return diagonals_.size() + loose_.size(); }

  [[nodiscard]] std::size_t band_begin() const { return band_begin_; }
  [[nodiscard]] std::size_t band_end() const { return band_end_; }
  [[nodiscard]] bool in_band(std::size_t row) const {
    return row >= band_begin_ && row < band_end_;
  }
  /// Whether the band's rows all have the same weights too.
  [[nodiscard]] bool constant() const { return diagonals_.empty(); }
  /// The taps of the band's first row.
  [[nodiscard]] std::span<const Tap<double>> band_taps() const { return band_taps_; }

  /// If the matrix is square and its band is constant, symmetric and narrow enough for a star, the
  /// band's radius. Otherwise 0.
  [[nodiscard]] std::size_t radius() const { return radius_; }
  /// That band's weight at the distance r.
  [[nodiscard]] double arm(std::size_t r) const { return arms_[r]; }

  /// Calls visit(offset, weight) for each tap of a row. A sweep may do so for every line.
  template <std::invocable<std::ptrdiff_t, double> Visit>
  [[gnu::always_inline]] void for_each_tap(std::size_t row, Visit visit) const {
    std::span<const Tap<double>> taps = band_taps_;
    if (!in_band(row)) {
      const std::size_t k = row < band_begin_ ? row : row - (band_end_ - band_begin_);
      taps = std::span(loose_).subspan(loose_starts_[k], loose_starts_[k + 1] - loose_starts_[k]);
    } else if (!constant()) {
      const double* weight = &diagonals_[(row - band_begin_) * taps.size()];
      for (const Tap<double>& tap : taps) visit(tap.offset, *weight++);
      return;
    }
    for (const Tap<double>& tap : taps) visit(tap.offset, tap.weight);
  }

 private:
  /// Sets the band's rows, and says whether they are all alike.
  bool find_band(const RowSource& source, RowRange alike);
  void find_radius();

  std::size_t rows_;
  std::size_t columns_;
  std::size_t width_ = 0;
  double largest_ = 0;

  std::size_t band_begin_ = 0;
  std::size_t band_end_ = 0;
  Taps band_taps_;
  std::vector<double> diagonals_;  ///< row by row
  std::size_t radius_ = 0;
  std::array<double, max_star_radius + 1> arms_{};

  Taps loose_;
  std::vector<std::size_t> loose_starts_{0};
};

}  // namespace fdw::detail
