// A sparse matrix of one dimension, in the form that sweeps read: a band, and loose rows around it.
#pragma once

#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/support/csr.hpp>
#include <functional>
#include <span>
#include <vector>

#include "kernels/grid/window.hpp"

namespace fdw::detail {

/// One row. Only a band whose weights vary can have zeros among them.
struct RowTaps {
  std::size_t row;
  std::span<const std::ptrdiff_t> offsets;
  const double* weights;
  std::size_t stride;
  /// Whether the weights sum to zero. The first tap is then a heavy one, fit to be the pivot.
  bool balanced;

  [[nodiscard]] std::size_t size() const { return offsets.size(); }
  [[nodiscard]] double weight(std::size_t t) const { return weights[t * stride]; }
  [[nodiscard]] std::size_t column(std::size_t t) const {
    return row + static_cast<std::size_t>(offsets[t]);
  }
};

/// Offsets count from the diagonal. The band is the longest run of rows with the same offsets.
class AxisStencil {
 public:
  /// For a kind of operator whose rows are local.
  explicit AxisStencil(const BasicAxisOperator& d);
  /// Refuses a matrix that is malformed or not finite.
  AxisStencil(const Csr<>& matrix, std::size_t columns);

  bool operator==(const AxisStencil&) const = default;

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  /// The most taps in a row.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// The taps in all the rows.
  [[nodiscard]] std::size_t entries() const {
    return band().size() * band_offsets_.size() + loose_weights_.size();
  }
  [[nodiscard]] std::size_t stored_weights() const {
    return band_weights_.size() + loose_weights_.size();
  }
  /// The size of the largest weight.
  [[nodiscard]] double largest() const { return largest_; }
  /// How far a tap can be from its row's own place on the axis, the short way round.
  [[nodiscard]] std::size_t spread() const { return spread_; }
  /// The largest size of an offset in the band.
  [[nodiscard]] std::size_t band_reach() const { return band_reach_; }
  /// Whether every row's weights sum to zero.
  [[nodiscard]] bool balanced() const { return balanced_; }
  /// Whether the matrix is square, and its band constant and symmetric.
  [[nodiscard]] bool symmetric() const { return symmetric_; }

  [[nodiscard]] IndexRange band() const { return {band_begin_, band_end_}; }
  [[nodiscard]] bool in_band(std::size_t row) const { return band().holds(row); }
  /// Whether the band's rows all have the same weights too. If not, they are kept by diagonals.
  [[nodiscard]] bool constant() const { return constant_; }
  [[nodiscard]] bool band_has_zeros() const { return band_has_zeros_; }

  [[nodiscard]] RowTaps row(std::size_t i) const {
    if (in_band(i)) {
      return {i, band_offsets_, band_weights_.data() + (constant_ ? 0 : i - band_begin_),
              constant_ ? 1 : band().size(), band_balanced_};
    }
    const std::size_t k = i < band_begin_ ? i : i - band().size();
    const std::size_t first = loose_starts_[k];
    return {i,
            {loose_offsets_.data() + first, loose_starts_[k + 1] - first},
            loose_weights_.data() + first,
            1,
            loose_balanced_[k]};
  }

  /// A window on the columns that these rows read.
  [[nodiscard]] AxisWindow reach(const AxisWindow& rows) const;

 private:
  struct Tap {
    std::ptrdiff_t offset;
    double weight;
  };
  using Taps = std::vector<Tap>;
  /// Sets the taps of a row, by ascending offset.
  using RowSource = std::function<void(Taps& taps, std::size_t row)>;

  /// The rows in `alike` are known to have the same taps, and only one of them is read.
  AxisStencil(std::size_t rows, std::size_t columns, const RowSource& source, IndexRange alike);

  static RowSource checked_rows(const Csr<>& matrix, std::size_t columns);
  static bool sums_to_zero(const Taps& taps);
  void find_band(const RowSource& source, IndexRange alike);
  void fill_band(const RowSource& source);
  void add_loose_row(Taps& taps);
  void measure(const Taps& taps, std::size_t row);

  std::size_t rows_;
  std::size_t columns_;
  std::size_t width_ = 0;
  double largest_ = 0;
  std::size_t spread_ = 0;
  bool balanced_ = true;

  std::size_t band_begin_ = 0;
  std::size_t band_end_ = 0;
  std::size_t band_reach_ = 0;
  bool constant_ = true;
  bool symmetric_ = false;
  bool band_balanced_ = false;
  bool band_has_zeros_ = false;
  std::vector<std::ptrdiff_t> band_offsets_;
  std::vector<double> band_weights_;

  std::vector<std::size_t> loose_starts_{0};
  std::vector<std::ptrdiff_t> loose_offsets_;
  std::vector<double> loose_weights_;
  std::vector<bool> loose_balanced_;
};

}  // namespace fdw::detail
