#include "kernels/dense/panels.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <fdweights/methods/factor_order.hpp>
#include <numbers>

#include "kernels/dense/sweeps.hpp"
#include "numbers/double_word.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

constexpr std::size_t cache_bytes = std::size_t{1200} << 10;
constexpr std::size_t most_bytes = std::size_t{32} << 20;

struct Tuning {
  std::size_t words;
  std::size_t useful_rows;
  std::size_t unsegmented_bytes;
};

// Plain sweeps wait on memory: they want long runs of stores down each column, and their products
// in the cache. Enclosed sweeps wait on arithmetic, and would rather not compute anything twice.
Tuning tuning(const PanelNodes& nodes) {
  return nodes.arithmetic == Arithmetic::plain ? Tuning{1, 256, cache_bytes}
                                               : Tuning{3, 64, most_bytes / 4};
}

/// A row's workspace, if it keeps this many left products.
std::size_t row_bytes(const PanelNodes& nodes, std::size_t order, std::size_t products) {
  return (products + group_size) * carried_terms(order) * tuning(nodes).words * sizeof(double);
}

Factorial split_factorial(std::size_t order) {
  DoubleWord product = 1;
  long exponent = 0;
  for (std::size_t k = 2; k <= order; ++k) {
    product = product * integer<DoubleWord>(k);
    const int excess = std::ilogb(product.high);
    product = {std::ldexp(product.high, -excess), std::ldexp(product.low, -excess)};
    exponent += excess;
  }
  return {product.high, product.low, exponent};
}

/// Returns whether the products stayed in range.
bool multiply_gaps(const PanelNodes& panel_nodes, bool plain, const NodeProducts& products) {
  constexpr std::size_t chunk = 4 * NodeProducts::block;
  const std::size_t count = products.wanted.size();
  std::atomic<bool> in_range = true;
  parallel_for((count + chunk - 1) / chunk, count >= 4 * chunk, [&](std::size_t k) {
    const FloatingPointScope scope;
    const std::size_t first = k * chunk;
    const NodeProducts part{products.wanted.subspan(first, std::min(chunk, count - first)),
                            products.rounder, products.high + first, products.low + first,
                            products.exponent + first};
    (plain ? plain_products : enclosed_products)(panel_nodes.nodes, part);
    if (scope.left_range()) in_range = false;
  });
  return in_range;
}

/// Sets the barycentric weights. On symmetric nodes, the lower half's serve the upper half too.
void weigh(PanelNodes& panel_nodes, std::span<const std::size_t> ranks,
           std::span<const std::size_t> position_of_rank, bool symmetric, Memory memory) {
  const std::size_t n = ranks.size();
  Scratch<std::size_t> wanted(n + 1, memory);
  std::size_t count = 0;
  for (std::size_t k = 0; k < n; ++k) {
    wanted[count] = k;
    count += !symmetric || 2 * ranks[k] < n ? 1 : 0;
  }

  const std::size_t room = count + NodeProducts::block;
  Scratch<double> storage(3 * room, memory);
  // On few nodes, D * f feels these roundings as much as those of the samples.
  const bool plain = panel_nodes.arithmetic == Arithmetic::plain && n > 64;
  // Fine parts are then at most 2^-48, and their squares vanish beside those of the gaps. Nodes far
  // from the origin have no fine parts.
  const bool splits = panel_nodes.least_gap > 0x1p-20 && std::abs(panel_nodes.nodes[0]) < 8;
  const double rounder = plain && splits ? 24 : 0;
  const NodeProducts products{std::span(wanted).first(count), rounder, storage.data(),
                              &storage[room], &storage[2 * room]};
  panel_nodes.in_range = multiply_gaps(panel_nodes, plain, products);

  const double least = *std::min_element(products.exponent, products.exponent + count);
  panel_nodes.weight_exponent = -static_cast<long>(least);
  for (std::size_t k = 0; k < count; ++k) {
    const DoubleWord weight = plain ? DoubleWord(1 / products.high[k])
                                    : DoubleWord(1) / DoubleWord(products.high[k], products.low[k]);
    // In two halves, so that a weight too small for a double raises the underflow flag.
    const long shift = std::max(static_cast<long>(least - products.exponent[k]), -2000L);
    const double factor = power_of_two(shift / 2) * power_of_two(shift - shift / 2);
    const auto set = [&](std::size_t position, double multiplier) {
      panel_nodes.weight_high[position] = weight.high * multiplier;
      panel_nodes.weight_low[position] = weight.low * multiplier;
    };
    if (symmetric) set(position_of_rank[n - 1 - ranks[wanted[k]]], n % 2 == 1 ? factor : -factor);
    set(wanted[k], factor);
  }
}

}  // namespace

PanelNodes::PanelNodes(std::span<const double> values, std::span<const std::size_t> ascending,
                       bool symmetric, Arithmetic kind, Memory memory)
    : arithmetic(kind),
      nodes(values.size(), memory),
      column(values.size(), memory),
      mirror_column(values.size(), memory),
      neighbour(values.size(), memory),
      weight_high(values.size(), memory),
      weight_low(values.size(), memory) {
  const std::size_t n = values.size();
  // An interval of length 4 has capacity 1: long products of distances neither grow nor shrink.
  const double quarter_span = values[ascending.back()] / 4 - values[ascending.front()] / 4;
  if (quarter_span > 0) {
    node_exponent = std::clamp(-std::ilogb(quarter_span * std::numbers::sqrt2), -1022, 1022);
  }
  const double scale = power_of_two(node_exponent);
  Scratch<std::size_t> ranks(n, memory);
  bit_reversed_pairs(ranks);
  Scratch<std::size_t> position_of_rank(n, memory);
  for (std::size_t k = 0; k < n; ++k) position_of_rank[ranks[k]] = k;
  const std::size_t step = std::min<std::size_t>(4, n / 2);
  for (std::size_t k = 0; k < n; ++k) {
    neighbour[k] = position_of_rank[2 * ranks[k] + 1 < n ? ranks[k] + step : ranks[k] - step];
    column[k] = ascending[ranks[k]];
    mirror_column[k] = ascending[n - 1 - ranks[k]];
    nodes[k] = values[column[k]] * scale;
  }
  for (std::size_t rank = 1; rank < n; ++rank) {
    const double gap = values[ascending[rank]] * scale - values[ascending[rank - 1]] * scale;
    least_gap = std::min(least_gap, gap);
    greatest_gap = std::max(greatest_gap, gap);
  }
  weigh(*this, ranks, position_of_rank, symmetric, memory);
}

bool PanelNodes::irregular() const {
  const auto size = [](double weight) { return std::abs(weight); };
  const auto [least, greatest] = std::ranges::minmax(weight_high, {}, size);
  const auto n = static_cast<double>(nodes.size());
  return greatest_gap > 1.001 * least_gap && size(greatest) > n * n * size(least);
}

bool is_segmented(const PanelNodes& nodes, const Panel& panel) {
  const std::size_t n = nodes.nodes.size();
  return n > 2 * segment_size &&
         panel.points.size() * row_bytes(nodes, panel.order, n / group_size) >
             tuning(nodes).unsegmented_bytes;
}

std::size_t panel_height(const PanelNodes& nodes, std::size_t order) {
  const std::size_t n = nodes.nodes.size();
  const std::size_t cached = cache_bytes / row_bytes(nodes, order, n / group_size);
  const std::size_t most =
      most_bytes / row_bytes(nodes, order, n / segment_size + segment_size / group_size);
  const std::size_t rows = std::max(cached, std::min(tuning(nodes).useful_rows, most));
  return std::max(rows / max_lanes, std::size_t{1}) * max_lanes;
}

bool fill_panel(const PanelNodes& nodes, const Panel& panel, Memory memory) {
  const auto sweep = nodes.arithmetic == Arithmetic::plain ? plain_sweep : enclosed_sweep;
  return sweep(nodes, panel, split_factorial(panel.order), memory);
}

}  // namespace fdw::detail
