#include "operators/grid/axis_stencil.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fdweights/support/error.hpp>

#include "operators/axis_kind.hpp"

namespace fdw::detail {
namespace {

/// Follows runs of rows, and remembers the longest.
struct LongestRun {
  void take(IndexRange rows, bool continues) {
    current = {continues ? current.first : rows.first, rows.last};
    if (current.size() > longest.size()) longest = current;
  }

  IndexRange current;
  IndexRange longest;
};

IndexRange as_index_range(RowRange rows) { return {rows.first, rows.first + rows.count}; }

}  // namespace

AxisStencil::AxisStencil(const BasicAxisOperator& d)
    : AxisStencil(
          d.rows(), d.columns(),
          [&kind = AxisAccess::kind(d)](Taps& taps, std::size_t row) {
            taps.clear();
            kind.visit_rows({row, 1}, [&taps, row](auto columns, auto weights) {
              for (std::size_t k = 0; k < columns.size(); ++k) {
                taps.push_back({static_cast<std::ptrdiff_t>(columns[k] - row), weights[k]});
              }
            });
          },
          as_index_range(facts_of(d).shared_rows)) {}

AxisStencil::AxisStencil(const Csr<>& matrix, std::size_t columns)
    : AxisStencil(matrix.rows(), columns, checked_rows(matrix, columns), {}) {}

AxisStencil::AxisStencil(std::size_t rows, std::size_t columns, const RowSource& source,
                         IndexRange alike)
    : rows_(rows), columns_(columns) {
  if (rows == 0 || columns == 0) {
    fail(ErrorCode::shape_mismatch, "the operator is ", rows, " x ", columns,
         "; give it at least one row and one column");
  }
  find_band(source, alike);
  fill_band(source);
  Taps taps;
  for (const IndexRange loose : {IndexRange{0, band_begin_}, IndexRange{band_end_, rows}}) {
    for (std::size_t row = loose.first; row < loose.last; ++row) {
      source(taps, row);
      add_loose_row(taps);
    }
  }
}

AxisStencil::RowSource AxisStencil::checked_rows(const Csr<>& matrix, std::size_t columns) {
  if (matrix.starts.empty() || matrix.starts.front() != 0 ||
      !std::ranges::is_sorted(matrix.starts) || matrix.starts.back() != matrix.values.size() ||
      matrix.columns.size() != matrix.values.size()) {
    fail(ErrorCode::invalid_argument,
         "the compressed rows do not fit together; their starts must ascend from 0 to the number "
         "of values, and each value needs a column");
  }
  return [&matrix, columns](Taps& taps, std::size_t row) {
    taps.clear();
    const std::size_t first = matrix.starts[row];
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
      taps.push_back({static_cast<std::ptrdiff_t>(column - row), matrix.values[k]});
    }
  };
}

bool AxisStencil::sums_to_zero(const Taps& taps) {
  // Far above the rounding errors of weights in double, and far below what a float can show.
  constexpr double tolerance = 0x1p-36;
  double sum = 0;
  double largest = 0;
  for (const Tap& tap : taps) {
    sum += tap.weight;
    largest = std::max(largest, std::abs(tap.weight));
  }
  return std::abs(sum) <= tolerance * largest;
}

void AxisStencil::measure(const Taps& taps, std::size_t row) {
  width_ = std::max(width_, taps.size());
  const double ratio = static_cast<double>(columns_) / static_cast<double>(rows_);
  const auto own = static_cast<std::ptrdiff_t>(static_cast<double>(row) * ratio);
  for (const Tap& tap : taps) {
    largest_ = std::max(largest_, std::abs(tap.weight));
    const auto distance =
        static_cast<std::size_t>(std::abs(static_cast<std::ptrdiff_t>(row) + tap.offset - own));
    spread_ = std::max(spread_, std::min(distance, columns_ - distance));
  }
}

void AxisStencil::find_band(const RowSource& source, IndexRange alike) {
  LongestRun sliding;
  LongestRun equal;
  Taps previous;
  Taps taps;
  bool was_balanced = false;
  for (std::size_t row = 0; row < rows_;) {
    source(taps, row);
    measure(taps, row);
    const bool balanced = sums_to_zero(taps);
    balanced_ = balanced_ && balanced;
    const auto agree_in = [&](auto member) {
      return row > 0 && std::ranges::equal(taps, previous, {}, member, member);
    };
    const bool slides = balanced == was_balanced && agree_in(&Tap::offset);
    const IndexRange rows{row, row == alike.first ? std::max(alike.last, row + 1) : row + 1};
    sliding.take(rows, slides);
    equal.take(rows, slides && agree_in(&Tap::weight));
    std::swap(taps, previous);
    was_balanced = balanced;
    row = rows.last;
  }
  // A few more loose rows are a small price for one stencil throughout.
  constant_ = equal.longest.size() >= sliding.longest.size() - sliding.longest.size() / 8;
  const IndexRange band = constant_ ? equal.longest : sliding.longest;
  band_begin_ = band.first;
  band_end_ = band.last;
}

void AxisStencil::fill_band(const RowSource& source) {
  Taps taps;
  source(taps, band_begin_);
  const std::size_t length = constant_ ? 1 : band().size();
  band_weights_.resize(taps.size() * length);
  for (std::size_t r = 0; r < length; ++r) {
    source(taps, band_begin_ + r);
    for (std::size_t t = 0; t < taps.size(); ++t) band_weights_[t * length + r] = taps[t].weight;
  }
  const auto mirrors = [](const Tap& a, const Tap& b) {
    return a.offset == -b.offset && a.weight == b.weight;
  };
  symmetric_ = constant_ && rows_ == columns_ &&
               std::equal(taps.begin(), taps.end(), taps.rbegin(), mirrors);

  // Diagonals of zeros go, and the one whose least weight is the largest comes first.
  const auto diagonal = [&](std::size_t t) {
    return std::span(band_weights_).subspan(t * length, length);
  };
  const auto size = [](double weight) { return std::abs(weight); };
  double heaviest = 0;
  for (std::size_t t = 0; t < taps.size(); ++t) {
    const auto [least, largest] = std::ranges::minmax(diagonal(t), {}, size);
    if (largest == 0) continue;
    band_has_zeros_ = band_has_zeros_ || least == 0;
    const std::size_t kept = band_offsets_.size();
    band_offsets_.push_back(taps[t].offset);
    band_reach_ = std::max<std::size_t>(band_reach_, std::abs(taps[t].offset));
    if (kept < t) std::ranges::copy(diagonal(t), diagonal(kept).begin());
    if (size(least) <= heaviest) continue;
    heaviest = size(least);
    std::swap(band_offsets_.front(), band_offsets_.back());
    if (kept > 0) std::ranges::swap_ranges(diagonal(0), diagonal(kept));
  }
  band_weights_.resize(band_offsets_.size() * length);
  band_balanced_ = heaviest > 0 && sums_to_zero(taps);
}

void AxisStencil::add_loose_row(Taps& taps) {
  std::erase_if(taps, [](const Tap& tap) { return tap.weight == 0; });
  loose_balanced_.push_back(!taps.empty() && sums_to_zero(taps));
  if (!taps.empty()) {
    const auto size = [](const Tap& tap) { return std::abs(tap.weight); };
    std::iter_swap(taps.begin(), std::ranges::max_element(taps, {}, size));
  }
  for (const Tap& tap : taps) {
    loose_offsets_.push_back(tap.offset);
    loose_weights_.push_back(tap.weight);
  }
  loose_starts_.push_back(loose_weights_.size());
}

AxisWindow AxisStencil::reach(const AxisWindow& rows) const {
  if (rows.whole()) return {0, columns_, columns_};
  AxisWindow columns{0, 0, columns_};
  for (const IndexRange piece : rows.pieces()) {
    const IndexRange inner = piece.within(band());
    if (inner.size() > 0 && !band_offsets_.empty()) {
      const auto [least, largest] = std::ranges::minmax(band_offsets_);
      columns.include(AxisWindow::on({inner.first + static_cast<std::size_t>(least),
                                      inner.last + static_cast<std::size_t>(largest)},
                                     columns_));
    }
    for (const IndexRange loose :
         {piece.within({0, band_begin_}), piece.within({band_end_, rows_})}) {
      for (std::size_t i = loose.first; i < loose.last; ++i) {
        const RowTaps taps = row(i);
        for (std::size_t t = 0; t < taps.size(); ++t)
          columns.include({taps.column(t), 1, columns_});
      }
    }
  }
  // Rows of zeros read nothing, but no window is left empty.
  if (columns.count == 0 && rows.count > 0) columns.include({0, 1, columns_});
  return columns;
}

}  // namespace fdw::detail
