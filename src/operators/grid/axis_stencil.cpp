#include "operators/grid/axis_stencil.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fdweights/support/error.hpp>

namespace fdw::detail {
namespace {

Tap<double> tap_at(std::size_t row, std::size_t column, double weight) {
  return {static_cast<std::ptrdiff_t>(column) - static_cast<std::ptrdiff_t>(row), weight};
}

/// Follows runs of rows, and remembers the longest.
struct LongestRun {
  void take(std::size_t row, std::size_t count, bool continues) {
    current = continues ? RowRange{current.first, current.count + count} : RowRange{row, count};
    if (current.count > longest.count) longest = current;
  }

  RowRange current;
  RowRange longest;
};

AxisStencil::RowSource checked_rows(const Csr<>& matrix, std::size_t columns) {
  if (matrix.starts.empty() || matrix.starts.front() != 0 ||
      !std::ranges::is_sorted(matrix.starts) || matrix.starts.back() != matrix.values.size() ||
      matrix.columns.size() != matrix.values.size()) {
    fail(ErrorCode::invalid_argument,
         "the compressed rows do not fit together; their starts must ascend from 0 to the number "
         "of values, and each value needs a column");
  }
  return [&matrix, columns](AxisStencil::Taps& taps, std::size_t row) {
    const std::size_t first = matrix.starts[row];
    if (const std::size_t width = matrix.starts[row + 1] - first; width > max_width) {
      fail(ErrorCode::limit_exceeded, "row ", row, " has ", width, " entries, past the limit of ",
           max_width, "; use a dense matrix");
    }
    for (std::size_t k = first; k < matrix.starts[row + 1]; ++k) {
      const std::size_t column = matrix.columns[k];
      if (column >= columns || (k > first && column <= matrix.columns[k - 1])) {
        fail(ErrorCode::invalid_argument, "column ", column, " is out of place in row ", row,
             "; a row's columns must ascend and stay below ", columns);
      }
      if (!std::isfinite(matrix.values[k])) {
        fail(ErrorCode::not_finite, "the entry in row ", row, " and column ", column, " is ",
             matrix.values[k], "; give finite entries");
      }
      taps.push_back(tap_at(row, column, matrix.values[k]));
    }
  };
}

}  // namespace

AxisStencil::AxisStencil(std::size_t rows, std::size_t columns, const RowSource& source,
                         RowRange alike)
    : rows_(rows), columns_(columns) {
  if (rows == 0 || columns == 0) {
    fail(ErrorCode::shape_mismatch, "the operator is ", rows, " x ", columns,
         "; give it at least one row and one column");
  }
  const bool constant = find_band(source, alike);
  const auto drop_zeros = [](Taps& taps) {
    std::erase_if(taps, [](const Tap<double>& tap) { return tap.weight == 0; });
  };
  source(band_taps_, band_begin_);
  if (constant) drop_zeros(band_taps_);
  Taps taps;
  for (std::size_t row = 0; row < rows; ++row) {
    if (constant && row == band_begin_) row = band_end_;
    if (row == rows) break;
    taps.clear();
    source(taps, row);
    if (in_band(row)) {
      for (const Tap<double>& tap : taps) diagonals_.push_back(tap.weight);
    } else {
      drop_zeros(taps);
      loose_.insert(loose_.end(), taps.begin(), taps.end());
      loose_starts_.push_back(loose_.size());
    }
  }
  if (constant && rows == columns) find_radius();
}

AxisStencil::AxisStencil(const BasicStencilOperator& d)
    : AxisStencil(
          d.rows(), d.columns(),
          [&d](Taps& taps, std::size_t row) {
            std::array<std::size_t, max_width> columns;
            std::array<double, max_width> weights;
            const std::size_t count = d.row(columns, weights, row);
            for (std::size_t k = 0; k < count; ++k) {
              taps.push_back(tap_at(row, columns[k], weights[k]));
            }
          },
          shared_rows(d)) {}

AxisStencil::AxisStencil(const Csr<>& matrix, std::size_t columns)
    : AxisStencil(matrix.starts.size() - 1, columns, checked_rows(matrix, columns)) {}

bool AxisStencil::find_band(const RowSource& source, RowRange alike) {
  LongestRun sliding;
  LongestRun equal;
  Taps previous;
  Taps taps;
  for (std::size_t row = 0; row < rows_;) {
    taps.clear();
    source(taps, row);
    width_ = std::max(width_, taps.size());
    for (const Tap<double>& tap : taps) largest_ = std::max(largest_, std::abs(tap.weight));
    const auto agree_in = [&](auto member) {
      return row > 0 && std::ranges::equal(taps, previous, {}, member, member);
    };
    const bool slides = agree_in(&Tap<double>::offset);
    const std::size_t count = row == alike.first ? std::max<std::size_t>(alike.count, 1) : 1;
    sliding.take(row, count, slides);
    equal.take(row, count, slides && agree_in(&Tap<double>::weight));
    std::swap(taps, previous);
    row += count;
  }
  // A few more loose rows are a small price for one stencil throughout.
  const bool constant = equal.longest.count >= sliding.longest.count - sliding.longest.count / 8;
  const RowRange band = constant ? equal.longest : sliding.longest;
  band_begin_ = band.first;
  band_end_ = band.first + band.count;
  return constant;
}

void AxisStencil::find_radius() {
  const auto mirrors = [](const Tap<double>& a, const Tap<double>& b) {
    return a.offset == -b.offset && a.weight == b.weight;
  };
  if (band_taps_.empty() ||
      band_taps_.back().offset > static_cast<std::ptrdiff_t>(max_star_radius) ||
      !std::equal(band_taps_.begin(), band_taps_.end(), band_taps_.rbegin(), mirrors)) {
    return;
  }
  radius_ = static_cast<std::size_t>(band_taps_.back().offset);
  for (const Tap<double>& tap : band_taps_) arms_[std::abs(tap.offset)] = tap.weight;
}

}  // namespace fdw::detail
