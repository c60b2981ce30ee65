#include "operators/grid/line_table.hpp"

#include <algorithm>

#include "kernels/grid/star.hpp"

namespace fdw::detail {
namespace {

/// Whether a row's own column has a weight, or lies between two that have.
bool surrounds_own_column(const RowTaps& taps) {
  const auto has = [&](std::ptrdiff_t offset) { return std::ranges::count(taps.offsets, offset); };
  return has(0) || (has(-1) && has(1));
}

}  // namespace

std::size_t star_radius(const AxisStencil& stencil) {
  return stencil.symmetric() && stencil.band_reach() <= max_star_radius ? stencil.band_reach() : 0;
}

template <std::floating_point T>
LineTable<T>::LineTable(const AxisStencil& stencil, std::size_t parts) {
  constexpr std::size_t height = block_rows<T>;
  const std::size_t rows = matrix_.rows = stencil.rows() * parts;
  matrix_.columns = stencil.columns() * parts;
  const auto whole_blocks = [](std::size_t count) {
    return (count + height - 1) / height * height;
  };
  std::size_t head = whole_blocks(stencil.band().first * parts);
  std::size_t tail = whole_blocks(rows - stencil.band().last * parts);
  if (head + tail < rows) {
    matrix_.band_begin = head;
    matrix_.band_end = rows - tail;
    fill_band(stencil, parts);
  } else {
    head = rows;
    tail = 0;
  }

  // With no band, the last block overlaps the one before it.
  const std::size_t last = rows - std::min(rows, height);
  for (std::size_t row = 0; row < head; row += height)
    add_block(stencil, parts, std::min(row, last));
  const std::size_t head_blocks = blocks_.size();
  for (std::size_t row = rows - tail; row < rows; row += height) add_block(stencil, parts, row);
  for (std::size_t b = 0; b < blocks_.size(); ++b) {
    blocks_[b].columns = contents_[b].columns;
    blocks_[b].weights = contents_[b].weights.data();
  }
  matrix_.head = std::span(blocks_).first(head_blocks);
  matrix_.tail = std::span(blocks_).subspan(head_blocks);
}

template <std::floating_point T>
void LineTable<T>::fill_band(const AxisStencil& stencil, std::size_t parts) {
  const RowTaps first = stencil.row(matrix_.band_begin / parts);
  for (const std::ptrdiff_t offset : first.offsets) {
    offsets_.push_back(offset * static_cast<std::ptrdiff_t>(parts));
  }
  matrix_.offsets = offsets_;
  matrix_.differences = first.balanced;
  matrix_.has_zeros = stencil.band_has_zeros();
  if constexpr (std::same_as<T, double>) {
    if (parts == 1) {
      matrix_.weights = first.weights;
      matrix_.diagonal_length = stencil.constant() ? 0 : first.stride;
      return;
    }
  }
  const std::size_t length = stencil.constant() ? 1 : matrix_.band_end - matrix_.band_begin;
  band_.resize(length * first.size());
  for (std::size_t i = 0; i < length; ++i) {
    const RowTaps taps = stencil.row((matrix_.band_begin + i) / parts);
    for (std::size_t t = 0; t < taps.size(); ++t) {
      band_[t * length + i] = static_cast<T>(taps.weight(t));
    }
  }
  matrix_.weights = band_.data();
  matrix_.diagonal_length = stencil.constant() ? 0 : length;
}

template <std::floating_point T>
void LineTable<T>::add_block(const AxisStencil& stencil, std::size_t parts, std::size_t first) {
  const std::size_t height = std::min(block_rows<T>, matrix_.rows - first);
  const auto for_each_entry = [&](auto visit) {
    for (std::size_t row = first; row < first + height; ++row) {
      const RowTaps taps = stencil.row(row / parts);
      for (std::size_t t = 0; t < taps.size(); ++t) {
        visit(row - first, taps.column(t) * parts + row % parts, taps.weight(t));
      }
    }
  };
  Block& block = contents_.emplace_back();
  std::vector<std::size_t>& columns = block.columns;
  for_each_entry([&](std::size_t, std::size_t column, double) { columns.push_back(column); });
  // The star kernel takes a window of consecutive columns first, whether or not all have weights.
  const std::size_t radius = parts == 1 ? star_radius(stencil) : 0;
  const std::size_t width = radius > 0 && matrix_.band_end > 0 ? block_rows<T> + radius : 0;
  const std::size_t start = std::min(first - std::min(first, radius), matrix_.columns - width);
  for (std::size_t c = 0; c < width; ++c) columns.push_back(start + c);
  // Columns before the start wrap round, and so come last.
  const auto precedes = [&](std::size_t a, std::size_t b) { return a - start < b - start; };
  std::sort(columns.begin(), columns.end(), precedes);
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());

  block.weights.resize(columns.size() * block_rows<T>);
  for_each_entry([&](std::size_t lane, std::size_t column, double weight) {
    const auto place =
        std::lower_bound(columns.begin(), columns.end(), column, precedes) - columns.begin();
    block.weights[static_cast<std::size_t>(place) * block_rows<T> + lane] = static_cast<T>(weight);
  });

  RowBlock<T> added{.row = first, .columns = {}, .weights = nullptr};
  added.own_pivots = height == block_rows<T>;
  for (std::size_t lane = 0; lane < height; ++lane) {
    const std::size_t row = first + lane;
    const RowTaps taps = stencil.row(row / parts);
    const bool own = taps.balanced && surrounds_own_column(taps);
    added.own_pivots = added.own_pivots && own;
    if (!taps.balanced) continue;
    added.pivots[lane] = own ? row : taps.column(0) * parts + row % parts;
    added.pivot_factors[lane] = 1;
  }
  blocks_.push_back(added);
}

template class LineTable<double>;
template class LineTable<float>;

void TabledStencil::prepare() const {
  constexpr std::size_t most_weights_built_early = std::size_t{1} << 14;
  static_cast<void>(line_matrix<double>(1));
  if (stored_weights() > most_weights_built_early) return;
  static_cast<void>(line_matrix<double>(2));
  for (const std::size_t parts : {1, 2}) static_cast<void>(line_matrix<float>(parts));
}

}  // namespace fdw::detail
