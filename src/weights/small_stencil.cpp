#include "weights/small_stencil.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <fdweights/detail/weights/dispatch.hpp>
#include <numeric>

#include "kernels/stencil/lone_stencil.hpp"
#include "numbers/double_word.hpp"

namespace fdw::detail {
namespace {

using SmallRanks = std::array<std::size_t, small_stencil>;
using SmallValues = std::array<double, small_stencil>;

constexpr SmallRanks own_ranks = [] {
  SmallRanks table{};
  std::iota(table.begin(), table.end(), std::size_t{0});
  return table;
}();

constexpr SmallValues small_factorials = [] {
  SmallValues table{1};
  for (std::size_t k = 1; k < table.size(); ++k) table[k] = table[k - 1] * static_cast<double>(k);
  return table;
}();

// Distances, in units of the stencil's span, may lie within 2^±this: then no product of n - 1 of
// them, nor a quotient of two such products, can leave the range of double.
constexpr auto distance_exponents = [] {
  std::array<long, small_stencil + 1> table{};
  for (std::size_t n = 2; n <= small_stencil; ++n) table[n] = 300 / static_cast<long>(n - 1);
  return table;
}();

bool is_small_integer(double x) { return std::abs(x) <= 0x1p30 && x == static_cast<int>(x); }

/// Whether this is a textbook stencil with a numerator or denominator of more than 53 bits.
bool needs_double_words(std::span<const double> nodes, std::size_t order, double at, double span) {
  const double reach = std::max(at - nodes.front(), nodes.back() - at);
  const long most_bits = (exponent_of(1 + 2 * reach) + 1) * static_cast<long>(nodes.size()) +
                         exponent_of(small_factorials[order]) + 1;
  if (most_bits <= 53 || !is_textbook_stencil(nodes, at)) return false;

  const double unit = is_small_integer(at) ? 1 : 2;
  // Factors of two in order! cost no bits.
  double numerator =
      small_factorials[order] * power_of_two(std::popcount(order) - static_cast<long>(order));
  double denominator = 1;
  double gap = span;
  for (const double node : nodes) numerator *= 1 + unit * std::abs(at - node);
  for (std::size_t k = 1; k < nodes.size(); ++k) denominator *= gap--;
  return std::max(numerator, denominator) > 0x1p53;
}

bool is_symmetric(std::span<const double> x, DoubleWord ends) {
  for (std::size_t low = 1; 2 * low < x.size(); ++low) {
    if (DoubleWord(x[low], x[x.size() - 1 - low]) != ends) return false;
  }
  return true;
}

/// Returns false, with nothing written, unless the nodes ascend by moderate steps and plain doubles
/// are enough.
bool try_ascending(double* result, std::span<const double> x, std::size_t order, double at,
                   bool checked) {
  // NaN fails each of these comparisons.
  const std::size_t n = x.size();
  const double span = x.back() - x.front();
  if (!(span > 0x1p-500) || span >= 0x1p500) return false;
  const long exponent = exponent_of(span);
  const long weight_exponent = -exponent * static_cast<long>(order);
  const double shortest = span * power_of_two(-distance_exponents[n]);
  if (std::abs(weight_exponent) > 200) return false;
  if (!(std::abs(at - x.front()) < span * power_of_two(distance_exponents[n] / 2))) return false;
  for (std::size_t k = 1; k < n; ++k) {
    if (!(x[k] - x[k - 1] > shortest)) return false;
  }

  const DoubleWord ends(x.front(), x.back());
  const bool symmetric = is_symmetric(x, ends);
  const double image = ends.high - at;
  const bool central = symmetric && at + at == ends.high && ends.low == 0;
  const bool reflected = symmetric && image < at && DoubleWord(image, at) == ends;
  const double z = reflected ? image : at;

  const MatrixView<double> row{result, 1, n};
  if (needs_double_words(x, order, z, span) ||
      !fill_stencil({x, factor_orders<small_stencil>[n].data(), power_of_two(-exponent), order, z,
                     small_factorials[order] * power_of_two(weight_exponent), checked, result})) {
    return false;
  }
  if (central) symmetrise_row(Ranks(own_ranks).first(n), row, order, false);
  if (reflected) reflect_row(Ranks(own_ranks).first(n), row, order);
  return true;
}

[[gnu::noinline]] bool try_sorting_first(std::span<double> result, std::span<const double> nodes,
                                         std::size_t order, double at, bool checked) {
  SmallValues sorted;
  SmallRanks index;
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    std::size_t rank = j;
    for (; rank > 0 && nodes[j] < sorted[rank - 1]; --rank) {
      sorted[rank] = sorted[rank - 1];
      index[rank] = index[rank - 1];
    }
    sorted[rank] = nodes[j];
    index[rank] = j;
  }
  SmallValues weights;
  if (!try_ascending(weights.data(), {sorted.data(), nodes.size()}, order, at, checked))
    return false;
  for (std::size_t rank = 0; rank < nodes.size(); ++rank) result[index[rank]] = weights[rank];
  return true;
}

}  // namespace

bool is_textbook_stencil(std::span<const double> nodes, double at) {
  if (nodes.size() > small_stencil || !is_small_integer(2 * at)) return false;
  for (const double node : nodes) {
    if (!is_small_integer(node) || std::abs(node - at) > 1024) return false;
  }
  return true;
}

bool try_small_stencil(std::span<double> result, std::span<const double> nodes, std::size_t order,
                       double at, bool checked) {
  const std::size_t n = nodes.size();
  if (n < 2 || n > small_stencil || order >= n || result.size() != n) return false;
  return try_ascending(result.data(), nodes, order, at, checked) ||
         (!std::is_sorted(nodes.begin(), nodes.end()) &&
          try_sorting_first(result, nodes, order, at, checked));
}

}  // namespace fdw::detail
