#include "operators/stencil/band_weights.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <fdweights/methods/factor_order.hpp>
#include <optional>

#include "operators/stencil/row_weights.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

/// The exponent of the power of two that scales the least gap into [1, 2), if no product, quotient
/// or weight can then leave the range of double.
std::optional<int> safe_exponent(const Mesh& mesh, std::size_t width, int order) {
  const int exponent = -std::ilogb(mesh.least_gap());
  const auto nodes = static_cast<double>(width);
  // Every coefficient of prod (t + d) is below prod (1 + |d|), and order! is below width^order.
  const double reach = 1 + nodes * std::ldexp(mesh.greatest_gap(), exponent);
  const double bits = nodes * std::log2(reach) + order * (std::log2(nodes) + std::abs(exponent));
  if (width > max_kernel_width || std::abs(exponent) > 900 || bits > 1000) return std::nullopt;
  return exponent;
}

std::uint64_t panel_hash(const double* panel, std::size_t size) {
  std::uint64_t hash = 0;
  for (std::size_t k = 0; k < size; ++k) {
    hash = std::rotl(hash, 7) + std::bit_cast<std::uint64_t>(panel[k]);
  }
  return hash * 0x9e3779b97f4a7c15;
}

}  // namespace

// The stored nodes of a uniform grid are rounded, so its rows are not all equal. But the roundings
// fall into few patterns, and keeping each panel once lets apply find its weights in the cache.
template <class Fill>
void BandWeights::store_distinct_panels(const Fill& fill) {
  constexpr int slot_bits = 12;
  std::array<std::size_t, 1 << slot_bits> seen{};
  const std::size_t size = shape_.panel_size();
  std::size_t used = 0;
  for (std::size_t panel = 0; panel < shape_.panels(); ++panel) {
    double* fresh = weights_.data() + used;
    fill(fresh, panel, 1);
    std::size_t& slot = seen[panel_hash(fresh, size) >> (64 - slot_bits)];
    if (used == 0 || std::memcmp(fresh, weights_.data() + slot, size * sizeof(double)) != 0) {
      slot = used;
      used += size;
    }
    offsets_[panel] = slot;
  }
  weights_.resize(used);
}

template <class Fill>
void BandWeights::store(BandShape shape, bool repetitive, const Fill& fill) {
  const std::size_t panels = shape.panels();
  offsets_.reserve(panels);
  weights_.resize(panels * shape.panel_size());
  offsets_.resize(panels);
  shape_ = shape;
  if (repetitive) return store_distinct_panels(fill);

  constexpr std::size_t batch = 1024;
  parallel_for((panels + batch - 1) / batch, panels >= 8 * batch, [&](std::size_t k) {
    const FloatingPointScope scope;
    const std::size_t first = k * batch;
    const std::size_t count = std::min(batch, panels - first);
    for (std::size_t p = first; p < first + count; ++p) offsets_[p] = p * shape.panel_size();
    fill(weights_.data() + offsets_[first], first, count);
  });
}

void BandWeights::assign(const Layout& layout, const Mesh& mesh, std::span<const double> points,
                         int order, Rounding rounding) {
  const BandShape shape{layout.band_rows, layout.band_footprint.width};
  const NodeIndex first_node = layout.band_footprint.first;
  points = points.subspan(layout.band_begin);

  const std::optional<int> exponent = safe_exponent(mesh, shape.width, order);
  if (exponent && rounding == Rounding::standard) {
    // Nothing can fail from here on but an allocation, so the old weights may be overwritten.
    std::array<std::size_t, max_kernel_width> factors{};
    bit_reversed_pairs(std::span(factors).first(shape.width));
    double factor = std::ldexp(1.0, *exponent * order);
    for (int k = 2; k <= order; ++k) factor *= k;
    const BandProblem problem{.shape = shape,
                              .order = static_cast<std::size_t>(order),
                              .nodes = mesh.nodes().data() + first_node,
                              .points = points.data(),
                              .factor_order = factors.data(),
                              .scale = std::ldexp(1.0, *exponent),
                              .factor = factor};
    store(shape, mesh.uniform(), [&](double* weights, std::size_t first, std::size_t count) {
      fill_panels(weights, problem, first, count);
    });
    return;
  }

  BandWeights fresh;
  fresh.store(shape, mesh.uniform(), [&](double* weights, std::size_t first, std::size_t count) {
    std::array<double, max_width> row{};
    for (std::size_t panel = first; panel < first + count; ++panel) {
      for (std::size_t lane = 0; lane < panel_rows; ++lane) {
        const std::size_t r = shape.first_row(panel) + lane;
        row_weights(std::span(row).first(shape.width), mesh, first_node + static_cast<NodeIndex>(r),
                    points[r], order, rounding);
        for (std::size_t k = 0; k < shape.width; ++k) weights[k * panel_rows + lane] = row[k];
      }
      weights += shape.panel_size();
    }
  });
  *this = std::move(fresh);
}

}  // namespace fdw::detail
