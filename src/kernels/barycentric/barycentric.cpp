#include "kernels/barycentric/barycentric.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/methods/factor_order.hpp>
#include <numbers>

#include "kernels/lanes.hpp"
#include "numbers/double_word.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

/// How many gaps may be multiplied before their product could fall below 2^-800.
std::size_t safe_period(double least_gap) {
  const long bits = std::max(1L, -exponent_of(least_gap));
  long period = 64;
  while (period * bits > 800) period /= 2;
  return static_cast<std::size_t>(period);
}

/// Tries the first few products, which in factor order come from all over the grid. That spares a
/// large grid the rest, if plain doubles would be of no use.
bool may_share_exponent(Barycentric& result, NodeProducts products) {
  if (products.wanted.size() < tuning::products_for_threads) return true;
  products.wanted = products.wanted.first(max_lanes);
  weigh_nodes(result, products, Arithmetic::plain);
  const auto exponent = [&](std::size_t k) { return result.exponent[result.factor_order[k]]; };
  const auto [least, greatest] = std::ranges::minmax(products.wanted, {}, exponent);
  return exponent(greatest) - exponent(least) < widest_shared_exponents;
}

void weigh_on_threads(Barycentric& result, const NodeProducts& products, Arithmetic arithmetic) {
  constexpr std::size_t chunk = tuning::products_for_threads / 4;
  const std::size_t count = products.wanted.size();
  if (count < tuning::products_for_threads) return weigh_nodes(result, products, arithmetic);
  parallel_for((count + chunk - 1) / chunk, true, [&](std::size_t k) {
    NodeProducts part = products;
    part.wanted = products.wanted.subspan(k * chunk, std::min(chunk, count - k * chunk));
    part.own += k * chunk;
    weigh_nodes(result, part, arithmetic);
  });
}

}  // namespace

Barycentric::Barycentric(std::span<const double> values, std::span<const std::size_t> ascending,
                         bool symmetric, Arithmetic arithmetic, Memory memory)
    : doubles(6 * values.size() + most_chains * max_lanes, memory),
      indices(2 * values.size() + 1, memory) {
  const std::size_t n = values.size();
  const auto part = [&](std::size_t k) { return std::span(doubles.data() + k * n, n); };
  nodes = part(0);
  high = part(1);
  low = part(2);
  exponent = part(3);
  factor_order = {indices.data(), n};
  // An interval of length 4 has capacity 1: long products of distances neither grow nor shrink.
  const double quarter_span = values[ascending.back()] / 4 - values[ascending.front()] / 4;
  if (quarter_span > 0) {
    const long own = exponent_of(quarter_span * std::numbers::sqrt2);
    node_exponent = static_cast<int>(std::clamp(-own, -1022L, 1022L));
  }
  const double scale = power_of_two(node_exponent);
  double least_gap = 1;
  double below = nodes[0] = values[ascending[0]] * scale;
  for (std::size_t rank = 1; rank < n; ++rank) {
    const double node = nodes[rank] = values[ascending[rank]] * scale;
    least_gap = std::min(least_gap, node - below);
    below = node;
  }
  const std::size_t period = safe_period(least_gap);
  in_range = period >= 4;
  if (!in_range) return;

  // On symmetric nodes, the lower half's weights serve the upper half too.
  bit_reversed_pairs(factor_order);
  const std::span<double> factors = part(4);
  double* const own = part(5).data();
  std::size_t* const wanted = indices.data() + n;
  std::size_t count = 0;
  for (std::size_t k = 0; k < n; ++k) {
    own[count] = factors[k] = nodes[factor_order[k]];
    wanted[count] = k;
    count += !symmetric || 2 * factor_order[k] < n ? 1 : 0;
  }
  std::fill_n(own + count, most_chains * max_lanes, own[count - 1]);
  // Fine parts are then at most 2^-48, and their squares vanish beside those of the gaps. Nodes far
  // from the origin have no fine parts.
  const bool splits =
      arithmetic == Arithmetic::plain && least_gap > 0x1p-20 && std::abs(nodes[0]) < 8;
  const NodeProducts products{factors, {wanted, count}, own, splits ? 24.0 : 0.0, period};
  in_range = arithmetic != Arithmetic::plain || may_share_exponent(*this, products);
  if (!in_range) return;
  weigh_on_threads(*this, products, arithmetic);

  const double sign = n % 2 == 1 ? 1 : -1;
  for (std::size_t rank = 0; symmetric && rank < n / 2; ++rank) {
    high[n - 1 - rank] = sign * high[rank];
    low[n - 1 - rank] = sign * low[rank];
    exponent[n - 1 - rank] = exponent[rank];
  }
}

}  // namespace fdw::detail
