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

  [[nodiscard]] HWY_INLINE DoubleWords weight(std::size_t rank) const {
    return {splat(nodes_.weights.high[rank]), splat(nodes_.weights.low[rank])};
  }
  [[nodiscard]] HWY_INLINE double* column(std::size_t rank) const {
    return tile_->entries + nodes_.column[rank] * tile_->stride;
  }

  HWY_INLINE void store_near(std::size_t rank, const Ball& ball, Vector exponent) {
    const Vector rounding = splat(common_error_ + 12 * u_squared);
    const Vector radius = hn::MulAdd(hn::Abs(ball.value.high), rounding, ball.radius);
    // The weight is at most 1 in size.
    store(rank, ball.value * weight(rank), radius * splat(safety), exponent);
  }

  HWY_NOINLINE void deflate_range(const BallSeries& f, std::size_t first, std::size_t end) {
    for (; first + 2 <= end; first += 2) deflate<2>(f, first);
    if (first < end) deflate<1>(f, first);
  }

  template <std::size_t Count>
  HWY_INLINE void deflate(const BallSeries& f, std::size_t first) {
    const DoubleWords* const s = far_.reciprocals() + first;
    // At a node F_0 is exactly zero.
    const Ball* coefficient = f.c + (tile_->on_nodes && f.terms > 1 ? 1 : 0);
    std::array<Ball, Count> bracket;
#pragma GCC unroll 2
    for (Ball& ball : bracket) ball = *coefficient;
    while (++coefficient != f.c + f.terms) {
#pragma GCC unroll 2
      for (std::size_t g = 0; g < Count; ++g) {
        bracket[g] = {mul_add(bracket[g].value, s[g], coefficient->value),
                      hn::MulAdd(bracket[g].radius, hn::Abs(s[g].high), coefficient->radius)};
      }
    }
#pragma GCC unroll 2
    for (std::size_t g = 0; g < Count; ++g) {
      const DoubleWords factor = s[g] * weight(first + g);
      store(first + g, bracket[g].value * factor,
            hn::MulAdd(bracket[g].radius, hn::Abs(factor.high), splat(underflow_floor)),
            f.exponent);
    }
  }

  /// Rounding is monotone, so where both ends of an enclosure round alike, all of it does.
  HWY_INLINE void store(std::size_t rank, DoubleWords value, Vector radius, Vector exponent) {
    exponent = exponent + splat(nodes_.weights.exponent[rank]);
    const Vector upper = value.high + (value.low + radius);
    const Vector lower = value.high + (value.low - radius);
    const Vector entry = upper * power_of(exponent);
    const Vector size = hn::Abs(entry);
    const auto normal = hn::And(size > splat(0x1p-1022), size <= splat(largest_double));
    double* const place = column(rank);
    hn::StoreU(entry, tag, place);
    __builtin_prefetch(place + lookahead * tile_->stride + lanes - 1, 1, 3);
    if (!hn::AllTrue(tag, hn::And(upper == lower, normal)) || request_.enclosures != nullptr)
        [[unlikely]] {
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
      column(rank)[lane] = entry;
    }
  }

  void sum_rows() {
    DoubleWords sum{splat(0), splat(0)};
    Vector largest = splat(0);
    Vector largest_rank = splat(0);
    for (std::size_t rank = 0; rank < nodes_.nodes.size(); ++rank) {
      const Vector entry = hn::LoadU(tag, column(rank));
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
