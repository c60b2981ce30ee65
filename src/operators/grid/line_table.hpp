// A stencil along the first axis, laid out for the kernels.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <mutex>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "kernels/grid/lines.hpp"
#include "operators/grid/axis_stencil.hpp"

namespace fdw::detail {

/// The storage behind a LineMatrix. An entry of the data has `parts` numbers, two if it is complex,
/// and the stencil acts on each part alone.
template <std::floating_point T>
class LineTable {
 public:
  LineTable(const AxisStencil& stencil, std::size_t parts);
  LineTable(const LineTable&) = delete;
  LineTable& operator=(const LineTable&) = delete;

  [[nodiscard]] const LineMatrix<T>& matrix() const { return matrix_; }

 private:
  void fill_band(const AxisStencil& stencil, std::size_t parts);
  void add_block(const AxisStencil& stencil, std::size_t parts, IndexRange rows);

  struct Block {
    std::vector<std::size_t> columns;
    std::vector<T> weights;
  };

  LineMatrix<T> matrix_;
  std::vector<std::ptrdiff_t> offsets_;
  std::vector<T> band_;  ///< empty for real doubles, which read the stencil's own
  std::vector<Block> contents_;
  std::vector<RowBlock<T>> blocks_;
};

/// The radius of a stencil that can be an arm of a star, and otherwise 0.
std::size_t star_radius(const AxisStencil& stencil);

/// A stencil with its tables for each type of data.
class TabledStencil : public AxisStencil {
 public:
  explicit TabledStencil(AxisStencil stencil) : AxisStencil(std::move(stencil)) {}

  /// Builds the tables now, to spare apply() any allocation. Large ones still wait to be used,
  /// since the three that copy the band seldom are.
  void prepare() const;

  template <std::floating_point T>
  [[nodiscard]] const LineMatrix<T>& line_matrix(std::size_t parts) const {
    Slot<T>& slot = std::get<Slots<T>>(slots_)[parts - 1];
    std::call_once(slot.built, [&] { slot.table.emplace(*this, parts); });
    return slot.table->matrix();
  }

 private:
  template <class T>
  struct Slot {
    std::once_flag built;
    std::optional<LineTable<T>> table;
  };
  template <class T>
  using Slots = std::array<Slot<T>, 2>;

  mutable std::tuple<Slots<double>, Slots<float>> slots_;
};

}  // namespace fdw::detail
