#include "kernels/dense/panels.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/detail/support/tuning.hpp>

#include "kernels/lanes.hpp"
#include "numbers/double_word.hpp"

namespace fdw::detail {
namespace {

/// A row's workspace in partial products, if it keeps this many left products.
std::size_t row_bytes(std::size_t order, std::size_t products) {
  return (products + group_size) * carried_terms(order, false) * sizeof(double);
}

std::size_t whole_vectors(std::size_t rows) {
  return std::max(rows / max_lanes, std::size_t{1}) * max_lanes;
}

}  // namespace

PanelNodes::PanelNodes(std::span<const double> values, std::span<const std::size_t> ascending,
                       bool symmetric, Arithmetic arithmetic, Memory memory)
    : scaled(values, ascending, symmetric, arithmetic, memory),
      column(ascending),
      in_range(scaled.in_range),
      weight(values.size() + values.size() / check_block + 1, memory),
      block_weight(weight.data() + values.size()) {
  if (!in_range) return;
  long least = static_cast<long>(scaled.exponent[0]);
  weight_exponent = least;
  for (const double exponent : scaled.exponent) {
    least = std::min(least, static_cast<long>(exponent));
    weight_exponent = std::max(weight_exponent, static_cast<long>(exponent));
  }
  in_range = weight_exponent - least < widest_shared_exponents;
  for (std::size_t first = 0; in_range && first < size(); first += check_block) {
    double largest = 0;
    for (std::size_t rank = first; rank < std::min(size(), first + check_block); ++rank) {
      const long shift = static_cast<long>(scaled.exponent[rank]) - weight_exponent;
      const double value = weight[rank] = scaled.high[rank] * power_of_two(shift);
      largest = std::max(largest, std::abs(value));
    }
    block_weight[first / check_block] = largest;
  }
}

std::size_t hybrid_panel_height(std::size_t highest, std::size_t orders) {
  // The point, the series, and a tally for each order.
  const std::size_t words = 1 + (highest + 1) + 5 * orders;
  return whole_vectors(
      std::max(tuning::hybrid_panel_bytes / (words * sizeof(double)), tuning::buffered_rows));
}

bool is_segmented(std::size_t nodes, const Panel& panel) {
  return nodes > 2 * tuning::sweep_segment &&
         panel.points.size() * row_bytes(panel.lowest, nodes / group_size) >
             tuning::sweep_cache_bytes;
}

std::size_t sweep_panel_height(std::size_t nodes, std::size_t order) {
  constexpr std::size_t segment = tuning::sweep_segment;
  const std::size_t cached = tuning::sweep_cache_bytes / row_bytes(order, nodes / group_size);
  const std::size_t most =
      tuning::sweep_most_bytes / row_bytes(order, nodes / segment + segment / group_size);
  return whole_vectors(std::max(cached, std::min(tuning::sweep_rows, most)));
}

}  // namespace fdw::detail
