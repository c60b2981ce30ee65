#include "operators/grid/line_table.hpp"

#include <algorithm>

namespace fdw::detail {

template <std::floating_point T>
LineTable<T>::LineTable(const AxisStencil& stencil, std::size_t parts) {
  constexpr std::size_t height = block_rows<T>;
  const std::size_t rows = matrix_.rows = stencil.rows() * parts;
  matrix_.columns = stencil.columns() * parts;
  const auto whole_blocks = [](std::size_t count) {
    return (count + height - 1) / height * height;
  };
  std::size_t head = whole_blocks(stencil.band_begin() * parts);
  std::size_t tail = whole_blocks(rows - stencil.band_end() * parts);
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
  for (const auto& [offset, weight] : stencil.band_taps()) {
    taps_.push_back({offset * static_cast<std::ptrdiff_t>(parts), static_cast<T>(weight)});
  }
  matrix_.taps = taps_;
  if (stencil.constant()) return;
  const std::size_t length = matrix_.band_end - matrix_.band_begin;
  diagonals_.resize(length * taps_.size());
  for (std::size_t i = 0; i < length; ++i) {
    std::size_t t = 0;
    stencil.for_each_tap((matrix_.band_begin + i) / parts, [&](std::ptrdiff_t, double weight) {
      diagonals_[t++ * length + i] = static_cast<T>(weight);
    });
  }
  matrix_.diagonals = diagonals_.data();
}

template <std::floating_point T>
void LineTable<T>::add_block(const AxisStencil& stencil, std::size_t parts, std::size_t first) {
  const auto for_each_entry = [&](auto visit) {
    for (std::size_t row = first; row < std::min(first + block_rows<T>, matrix_.rows); ++row) {
      stencil.for_each_tap(row / parts, [&](std::ptrdiff_t offset, double weight) {
        visit(row - first, row + static_cast<std::size_t>(offset) * parts, weight);
      });
    }
  };
  Block& block = contents_.emplace_back();
  std::vector<std::size_t>& columns = block.columns;
  for_each_entry([&](std::size_t, std::size_t column, double) { columns.push_back(column); });
  // The star kernel takes a window of consecutive columns first, whether or not all have weights.
  const std::size_t radius = stencil.radius();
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
  blocks_.push_back({first, {}, nullptr});
}

template class LineTable<double>;
template class LineTable<float>;

void TabledStencil::prepare() const {
  constexpr std::size_t most_weights_built_early = std::size_t{1} << 18;
  if (stored_weights() > most_weights_built_early) return;
  for (const std::size_t parts : {1, 2}) {
    static_cast<void>(line_matrix<double>(parts));
    static_cast<void>(line_matrix<float>(parts));
  }
}

}  // namespace fdw::detail
