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

/// Horner's rule for one far node, F_m + s (F_{m-1} + ... s F_0), and the same on the radii.
struct Bracket {
  HWY_INLINE Bracket(const Ball& lowest, const DoubleWords& reciprocal)
      : s(reciprocal), value(lowest.value), radius(lowest.radius) {}

  HWY_INLINE void raise_order(const Ball& coefficient) {
    value = mul_add(value, s, coefficient.value);
    radius = hn::MulAdd(radius, hn::Abs(s.high), coefficient.radius);
  }

  DoubleWords s, value;
  Vector radius;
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
        whole_(request.order + 1, memory) {}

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
          splat(8 * as_double((order + 4) * (order + 4)) * u_squared + common_error_);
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
    bool by_lanes;

    [[nodiscard]] HWY_INLINE DoubleWords weight(std::size_t rank) const {
      return {splat(high[rank]), splat(low[rank])};
    }
    [[nodiscard]] HWY_INLINE double* column(std::size_t rank) const {
      return entries + columns[rank] * stride;
    }
  };

  [[nodiscard]] HWY_INLINE Output output() const {
    const Barycentric& weights = nodes_.weights;
    return {weights.high.data(),           weights.low.data(), weights.exponent.data(),
            nodes_.column.data(),          tile_->entries,     tile_->stride,
            request_.enclosures != nullptr};
  }

  HWY_INLINE void store_near(std::size_t rank, const Ball& ball, Vector exponent) {
    const Vector rounding = splat(common_error_ + 12 * u_squared);
    const Vector radius = hn::MulAdd(hn::Abs(ball.value.high), rounding, ball.radius);
    // The weight is at most 1 in size.
    store(output(), rank, ball.value * output().weight(rank), radius * splat(safety), exponent);
  }

  // Two nodes at a time, so that neither waits for its own last step. The last may be done twice.
  HWY_NOINLINE void deflate_range(const BallSeries& f, std::size_t first, std::size_t end) {
    // At a node F_0 is exactly zero.
    const Ball* const lowest = f.c + (tile_->on_nodes && f.terms > 1 ? 1 : 0);
    const Ball* const past_highest = f.c + f.terms;
    const DoubleWords* const reciprocals = far_.reciprocals();
    const Output output = this->output();
    const Vector exponent = f.exponent;
    for (std::size_t a = first; a < end; a += 2) {
      const std::size_t b = std::min(a + 1, end - 1);
      Bracket one(*lowest, reciprocals[a]);
      Bracket other(*lowest, reciprocals[b]);
      for (const Ball* coefficient = lowest + 1; coefficient != past_highest; ++coefficient) {
        one.raise_order(*coefficient);
        other.raise_order(*coefficient);
      }
      store_far(output, a, one, exponent);
      store_far(output, b, other, exponent);
    }
  }

  HWY_INLINE void store_far(const Output& output, std::size_t rank, const Bracket& bracket,
                            Vector exponent) {
    const DoubleWords factor = bracket.s * output.weight(rank);
    store(output, rank, bracket.value * factor,
          hn::MulAdd(bracket.radius, hn::Abs(factor.high), splat(underflow_floor)), exponent);
  }

  /// Rounding is monotone, so where both ends of an enclosure round alike, all of it does.
  HWY_INLINE void store(const Output& output, std::size_t rank, const DoubleWords& value,
                        Vector radius, Vector exponent) {
    exponent = exponent + splat(output.exponent[rank]);
    const Vector upper = value.high + (value.low + radius);
    const Vector lower = value.high + (value.low - radius);
    const Vector entry = upper * power_of(exponent);
    const Vector size = hn::Abs(entry);
    const auto normal = hn::And(size > splat(0x1p-1022), size <= splat(largest_double));
    double* const place = output.column(rank);
    hn::StoreU(entry, tag, place);
    __builtin_prefetch(place + lookahead * output.stride + lanes - 1, 1, 3);
    if (!hn::AllTrue(tag, hn::And(upper == lower, normal)) || output.by_lanes) [[unlikely]] {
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
