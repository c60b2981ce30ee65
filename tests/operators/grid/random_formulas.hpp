// Random grid operators of every kind of part, on random shapes down to a single point.
#pragma once

#include "operators/grid/formulas.hpp"

namespace fdw::test::grid {

/// Tiles of a few lines, cut lines, threads, slabs, lookahead and streaming stores, on grids of any
/// size.
inline constexpr SweepTuning tiny_tiles{.tiles = {.tile_bytes = 0,
                                                  .least_tile_lines = 3,
                                                  .longest_line_bytes = 208,
                                                  .streaming_bytes = 0,
                                                  .threaded_bytes = 0},
                                        .segment_bytes = 0,
                                        .least_segment_bytes = 160,
                                        .lookahead_bytes = 0,
                                        .widest_halo = 16,
                                        .slab_planes = 5};

class RandomFormulas {
 public:
  RandomFormulas(unsigned seed, bool complex) : random_(seed), complex_(complex) {
    const std::size_t dimensions = 1 + below(3);
    const std::size_t most = std::array{70, 22, 9}[dimensions - 1];
    for (std::size_t axis = 0; axis < dimensions; ++axis) shape_[axis] = 1 + below(most);
    if (dimensions > 1) std::swap(shape_[below(3)], shape_[below(3)]);
  }

  [[nodiscard]] const Extents& shape() const { return shape_; }

  Twin formula(int depth) {
    if (depth == 0) return below(6) == 0 ? multiplier() : derivative();
    const std::size_t kind = below(6);
    const Twin left = kind < 2 ? multiplier() : formula(depth - 1);
    const Twin right = formula(depth - 1);
    return kind < 4 ? left * right : left + right;
  }

  ApplyOptions options() {
    const Complex scale = below(2) == 0 ? 1 : number();
    return {.scale = scale, .keep = below(2) == 0 ? 0 : number()};
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  Complex number() { return random_values(random_, 1, complex_ && below(2) == 0)[0]; }

  Twin multiplier() {
    if (below(4) == 0) {
      if (complex_ && below(2) == 0) return profile_twin<Complex>(random_, below(3), shape_);
      return below(2) == 0 ? profile_twin<double>(random_, below(3), shape_)
                           : profile_twin<float>(random_, below(3), shape_);
    }
    const std::size_t kind = below(complex_ ? 6 : 4);
    if (kind < 2) return number_twin(number(), shape_);
    if (kind == 2) return array_twin<double>(random_, shape_);
    if (kind == 3) return array_twin<float>(random_, shape_);
    return kind == 4 ? array_twin<Complex>(random_, shape_)
                     : array_twin<std::complex<float>>(random_, shape_);
  }

  Twin derivative() {
    std::size_t axis = below(3);
    for (int tries = 0; tries < 2 && shape_[axis] == 1; ++tries) axis = (axis + 1) % 3;
    const std::size_t n = shape_[axis];
    const Nodes x = uneven_nodes(n, 1, random_() % 100);
    const int order = static_cast<int>(below(std::min<std::size_t>(n, 3)));
    const int width = order + 1 + static_cast<int>(below(std::min<std::size_t>(n - order, 8)));
    const auto twin = [&](const auto& d) { return axis_twin(axis, d, shape_); };
    const std::size_t kind = below(9);
    if (kind == 0 && n <= 12) return twin(BasicDenseOperator(x, order));
    if (kind == 1 && n >= 8 && n <= 24) return twin(BasicCompactOperator(x, 1));
    if (kind == 2 && n >= 16) {
      return twin(uniform_stencil(n, 1, {.accuracy = 4, .closure = Closure::sbp}));
    }
    StencilOptions options{.width = width, .bias = width > 2 && below(4) == 0 ? -1 : 0};
    const bool even = kind % 2 == 0 && n > 1;
    if (below(3) == 0) options.period = even ? static_cast<double>(n) : x.back() - x.front() + 1;
    return twin(even ? uniform_stencil(n, order, options)
                     : BasicStencilOperator(x, order, options));
  }

  std::mt19937 random_;
  bool complex_;
  Extents shape_{1, 1, 1};
};

}  // namespace fdw::test::grid
