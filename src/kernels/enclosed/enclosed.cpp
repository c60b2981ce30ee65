// The hybrid method in balls, for a tile of rows, one row a lane. Distances are scaled for each
// row, and every exponent is carried apart until an entry is rounded.
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/enclosed/enclosed.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "kernels/enclosed/far_product-inl.hpp"
#include "kernels/enclosed/product_tree-inl.hpp"
#include "kernels/enclosed/tiles.hpp"
#include "numbers/double_word.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// A step of Horner's rule, v s + c, where |v s| + |c| is at most `size`.
class HornerStep {
 public:
  HWY_INLINE void prepare(const DoubleWords& c, Vector size) {
    base_ = size * splat(4);
    const DoubleWords highs = DoubleWords::sum(base_, c.high);
    based_ = {highs.high, highs.low + c.low};
  }

  HWY_INLINE DoubleWords operator()(const DoubleWords& v, const DoubleWords& s) const {
    const DoubleWords step = product_on(based_.high, v.high, s.high);
    return {step.high - base_,
            step.low + hn::MulAdd(v.low, s.high, hn::MulAdd(v.high, s.low, based_.low))};
  }

 private:
  Vector base_;
  DoubleWords based_;  ///< the base plus c
};

class TileFiller {
 public:
  HWY_INLINE TileFiller(const EnclosedNodes& nodes, const TileRequest& request,
                        std::size_t most_near, Memory memory)
      : nodes_(nodes),
        request_(request),
        factorial_(request.order),
        common_error_(as_double(320 * nodes.nodes.size() + 4 * request.order + 40) * u_squared),
        far_(nodes.nodes.size(), request.order, memory),
        near_(most_near, request.order, memory),
        whole_(request.order + 1, memory),
        steps_(request.order, memory) {}

  void fill(Tile& tile) {
    const std::span<const double> x = nodes_.nodes;
    const std::size_t order = request_.order;
    tile_ = &tile;
    tile.unusual = {};
    tile.slack = {};
    const Vector exponent = hn::LoadU(tag, tile.exponents.data());
    const Vector scale = power_of(exponent);
    const Vector z = hn::LoadU(tag, tile.points.data()) * scale;
    // Each distance in a numerator has this row's scale, and each in a p_j that of the nodes.
    const double factors = as_double(x.size() - 1);
    const Vector row_exponent =
        exponent * splat(as_double(order) - factors) +
        splat(factors * nodes_.weights.node_exponent + static_cast<double>(factorial_.exponent));

    far_.start();
    far_.take(z, scale, x.data(), 0, tile.first, tile.period);
    far_.take(z, scale, x.data(), tile.end, x.size(), tile.period);
    const BallSeries g =
        far_.series({splat(factorial_.value.high), splat(factorial_.value.low)}, row_exponent);
    const BallSeries& near = near_.build(z, scale, x.subspan(tile.first, tile.end - tile.first));
    near_.cofactors(g, [&](std::size_t k, const Ball& ball, Vector ball_exponent)
                           HWY_ATTR { store_near(tile.first + k, ball, ball_exponent); });

    if (tile.end - tile.first < x.size()) {
      BallSeries f = multiply(whole_.data(), g, near, 0, order);
      f.normalise();
      // From here on the radii cover the deflation's roundings too. The sign is that of 1 / d = -s.
      const Vector rounding =
          splat(35 * as_double((order + 2) * (order + 2)) * u_squared + common_error_);
      for (Ball& ball : std::span(f.c, f.terms)) {
        ball = {ball.value.scaled(splat(-1)),
                hn::MulAdd(hn::Abs(ball.value.high), rounding, ball.radius) * splat(safety)};
      }
      deflate_range(f, 0, tile.first);
      deflate_range(f, tile.end, x.size());
    }
    if (request_.tolerant) sum_rows();
  }

 private:
  /// Covers the roundings in the radii themselves, and every factor 1 + O(nu) of the proof.
  static constexpr double safety = 1 + 0x1p-10;

  /// What a store needs, as a copy that the compiler knows no store to change.
  struct Output {
    const double *high, *low, *exponent;
    const std::size_t* columns;
    double* entries;
    std::size_t stride;
    Vector least;  ///< entries up to this size are stored a lane at a time

    [[nodiscard]] HWY_INLINE DoubleWords weight(std::size_t rank) const {
      return {splat(high[rank]), splat(low[rank])};
    }
    [[nodiscard]] HWY_INLINE double* column(std::size_t rank) const {
      return entries + columns[rank] * stride;
    }
    HWY_INLINE void put(std::size_t rank, Vector entry) const {
      double* const place = column(rank);
      hn::StoreU(entry, tag, place);
      __builtin_prefetch(place + lookahead * stride + lanes - 1, 1, 3);
    }
  };

  [[nodiscard]] HWY_INLINE Output output() const {
    const Barycentric& weights = nodes_.weights;
    return {weights.high.data(),
            weights.low.data(),
            weights.exponent.data(),
            nodes_.column.data(),
            tile_->entries,
            tile_->stride,
            splat(request_.enclosures != nullptr ? largest_double : 0x1p-1022)};
  }

  HWY_INLINE void store_near(std::size_t rank, const Ball& ball, Vector exponent) {
    const Vector rounding = splat(common_error_ + 12 * u_squared);
    const Vector radius = hn::MulAdd(hn::Abs(ball.value.high), rounding, ball.radius);
    // The weight is at most 1 in size.
    store(output(), rank, ball.value * output().weight(rank), radius * splat(safety), exponent);
  }

  HWY_INLINE void deflate_range(const BallSeries& f, std::size_t first, std::size_t end) {
    // Before its power of two, an entry that is not in doubt lies between 2^-860 and 2^13.
    const bool all_normal =
        request_.enclosures == nullptr &&
        hn::AllTrue(tag, hn::And(f.exponent >= splat(-150 - nodes_.exponents.min),
                                 f.exponent <= splat(1000 - nodes_.exponents.max)));
    for (; first < end; first += far_chunk) {
      const std::size_t stop = std::min(first + far_chunk, end);
      if (!all_normal || !deflate<false>(f, first, stop)) deflate<true>(f, first, stop);
    }
  }

  /// F_m + s (F_{m-1} + ... s F_0). The nodes share one radius, from the nearest of them.
  /// Unless it is Careful, it checks no entry's range, and returns false if any is in doubt.
  template <bool Careful>
  HWY_NOINLINE bool deflate(const BallSeries& f, std::size_t first, std::size_t end) {
    // At a node F_0 is exactly zero.
    const Ball* const lowest = f.c + (tile_->on_nodes && f.terms > 1 ? 1 : 0);
    const DoubleWords* const s = far_.reciprocals();
    const Vector largest = hn::Max(hn::Abs(s[first].high), hn::Abs(s[end - 1].high));
    Vector size = hn::Abs(lowest->value.high);
    Vector radius = lowest->radius;
    HornerStep* const steps = steps_.data();
    HornerStep* last_step = steps;
    for (const Ball* c = lowest + 1; c != f.c + f.terms; ++c) {
      size = hn::MulAdd(size, largest, hn::Abs(c->value.high));
      radius = hn::MulAdd(radius, largest, c->radius);
      (last_step++)->prepare(c->value, size);
    }

    const Output output = this->output();
    const Vector exponent = f.exponent;
    const Vector biased = exponent + splat(exponent_bias);
    Vector widths = splat(0);
    const auto fill = [&]<std::size_t Count>(std::array<DoubleWords, Count> brackets) HWY_ATTR {
#pragma GCC unroll 4
      for (DoubleWords& bracket : brackets) bracket = lowest->value;
      for (const HornerStep* step = steps; step != last_step; ++step) {
#pragma GCC unroll 4
        for (std::size_t g = 0; g < Count; ++g) brackets[g] = (*step)(brackets[g], s[first + g]);
      }
#pragma GCC unroll 4
      for (std::size_t g = 0; g < Count; ++g) {
        const DoubleWords factor = s[first + g] * output.weight(first + g);
        const DoubleWords value = brackets[g] * factor;
        const Vector reach = hn::MulAdd(radius, hn::Abs(factor.high), splat(underflow_floor));
        if constexpr (Careful) {
          store(output, first + g, value, reach, exponent);
        } else {
          const Vector upper = value.high + (value.low + reach);
          widths = widths + (upper - (value.high + (value.low - reach)));
          output.put(first + g,
                     upper * power_of_biased(biased + splat(output.exponent[first + g])));
        }
      }
    };
    // Several nodes at a time, so that none waits for its own last step.
    for (; first + 4 <= end; first += 4) fill(std::array<DoubleWords, 4>{});
    for (; first < end; ++first) fill(std::array<DoubleWords, 1>{});
    return hn::AllTrue(tag, widths == splat(0));
  }

  /// Rounding is monotone, so where both ends of an enclosure round alike, all of it does.
  HWY_INLINE void store(const Output& output, std::size_t rank, const DoubleWords& value,
                        Vector radius, Vector exponent) {
    exponent = exponent + splat(output.exponent[rank]);
    const Vector upper = value.high + (value.low + radius);
    const Vector lower = value.high + (value.low - radius);
    const Vector entry = upper * power_of(exponent);
    const Vector size = hn::Abs(entry);
    const auto normal = hn::And(size > output.least, size <= splat(largest_double));
    output.put(rank, entry);
    if (!hn::AllTrue(tag, hn::And(upper == lower, normal))) [[unlikely]] {
      store_by_lanes(rank, value.high, value.low, radius, exponent);
    }
  }

  HWY_NOINLINE void store_by_lanes(std::size_t rank, Vector high, Vector low, Vector radius,
                                   Vector exponent) {
    const auto highs = lanes_of(high);
    const auto lows = lanes_of(low);
    const auto radii = lanes_of(radius);
    const auto exponents = lanes_of(exponent);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const Enclosure enclosure{highs[lane], lows[lane], radii[lane], exponents[lane]};
      if (lane == 0 && request_.enclosures != nullptr) request_.enclosures[rank] = enclosure;
      double entry = nearest_double(enclosure);
      tile_->unusual[lane] = tile_->unusual[lane] || !std::isnormal(entry);
      if (std::isnan(entry) && request_.tolerant) entry = centre(enclosure, tile_->slack[lane]);
      output().column(rank)[lane] = entry;
    }
  }

  void sum_rows() {
    DoubleWords sum{splat(0), splat(0)};
    Vector largest = splat(0);
    Vector largest_rank = splat(0);
    for (std::size_t rank = 0; rank < nodes_.nodes.size(); ++rank) {
      const Vector entry = hn::LoadU(tag, output().column(rank));
      const DoubleWords highs = DoubleWords::sum(sum.high, entry);
      sum = {highs.high, sum.low + highs.low};
      largest_rank = hn::IfThenElse(hn::Abs(entry) > largest, splat(as_double(rank)), largest_rank);
      largest = hn::Max(largest, hn::Abs(entry));
    }
    hn::StoreU(sum.high + sum.low, tag, tile_->sum.data());
    hn::StoreU(largest_rank, tag, tile_->largest_rank.data());
  }

  static constexpr double largest_double = std::numeric_limits<double>::max();
  /// Columns are far apart, and the processor does not fetch them ahead by itself.
  static constexpr std::size_t lookahead = 8;

  const EnclosedNodes& nodes_;
  TileRequest request_;
  SplitFactorial factorial_;
  double common_error_;  ///< relative, in the factorial, p_j and the far distances' product
  FarProduct far_;
  ProductTree near_;
  Workspace<Ball> whole_;
  Workspace<HornerStep> steps_;
  Tile* tile_ = nullptr;
};

void fill_any_tiles(const EnclosedNodes& nodes, const TileRequest& request, std::span<Tile> tiles,
                    Memory memory) {
  std::size_t most_near = 1;
  for (const Tile& tile : tiles) most_near = std::max(most_near, tile.end - tile.first);
  TileFiller filler(nodes, request, most_near, memory);
  for (Tile& tile : tiles) filler.fill(tile);
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(fill_any_tiles);

void fill_tiles(const EnclosedNodes& nodes, const TileRequest& request, std::span<Tile> tiles,
                Memory memory) {
  HWY_DYNAMIC_DISPATCH(fill_any_tiles)(nodes, request, tiles, memory);
}

}  // namespace fdw::detail
#endif
