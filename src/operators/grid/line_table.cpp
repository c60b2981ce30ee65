#include "operators/grid/line_table.hpp"

#include <algorithm>

#include "kernels/grid/star.hpp"

namespace fdw::detail {
namespace {

/// Whether a row's own column has a weight, or lies between two that have, maybe round a period.
bool surrounds_own_column(const RowTaps& taps, std::size_t columns) {
  const auto has = [&](std::size_t column) {
    const auto offset = static_cast<std::ptrdiff_t>(column % columns - taps.row);
    return std::ranges::count(taps.offsets, offset) > 0;
  };
  return taps.row < columns &&
         (has(taps.row) || (has(taps.row + columns - 1) && has(taps.row + 1)));
}

}  // namespace

std::size_t star_radius(const AxisStencil& stencil) {
  return stencil.symmetric() && stencil.band_reach() <= max_star_radius ? stencil.band_reach() : 0;
}

template <std::floating_point T>
LineTable<T>::LineTable(const AxisStencil& stencil, std::size_t parts)
    : matrix_{stencil.rows() * parts} {
  const BlockLattice<T> lattice(matrix_.rows);
  matrix_.band = lattice.blocks_within({stencil.band().first * parts, stencil.band().last * parts});
  if (matrix_.band.size() > 0) fill_band(stencil, parts);

  for (const IndexRange loose :
       {IndexRange{0, matrix_.band.first}, IndexRange{matrix_.band.last, matrix_.rows}}) {
    for (std::size_t row = loose.first; row < loose.last; row = lattice.block_of(row).last) {
      add_block(stencil, parts, lattice.block_of(row));
    }
  }
  for (std::size_t b = 0; b < blocks_.size(); ++b) {
    blocks_[b].columns = contents_[b].columns;
    blocks_[b].weights = contents_[b].weights.data();
  }
  const std::size_t head = lattice.index(matrix_.band.first);
  matrix_.head = std::span(blocks_).first(head);
  matrix_.tail = std::span(blocks_).subspan(head);
}

template <std::floating_point T>
void LineTable<T>::fill_band(const AxisStencil& stencil, std::size_t parts) {
  const RowTaps first = stencil.row(matrix_.band.first / parts);
  for (const std::ptrdiff_t offset : first.offsets) {
    offsets_.push_back(offset * static_cast<std::ptrdiff_t>(parts));
  }
  matrix_.offsets = offsets_;
  matrix_.differences = first.balanced;
  if constexpr (std::same_as<T, double>) {
    if (parts == 1) {
      matrix_.weights = first.weights;
      matrix_.diagonal_length = stencil.constant() ? 0 : first.stride;
      return;
    }
  }
  const std::size_t length = stencil.constant() ? 1 : matrix_.band.size();
  band_.resize(length * first.size());
  for (std::size_t i = 0; i < length; ++i) {
    const RowTaps taps = stencil.row((matrix_.band.first + i) / parts);
    for (std::size_t t = 0; t < taps.size(); ++t) {
      band_[t * length + i] = static_cast<T>(taps.weight(t));
    }
  }
  matrix_.weights = band_.data();
  matrix_.diagonal_length = stencil.constant() ? 0 : length;
}

template <std::floating_point T>
void LineTable<T>::add_block(const AxisStencil& stencil, std::size_t parts, IndexRange rows) {
  const std::size_t first = rows.first;
  const std::size_t height = rows.size();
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
  const std::size_t width =
      radius > 0 && stencil.columns() >= block_rows<T> + radius ? block_rows<T> + radius : 0;
  const std::size_t start =
      std::min(first - std::min(first, radius), stencil.columns() * parts - width);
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
    const bool own = taps.balanced && surrounds_own_column(taps, stencil.columns());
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
