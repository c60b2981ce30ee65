#include "weights/doubt_resolver.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <fdweights/detail/numbers/wide.hpp>
#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/methods/partial_products.hpp>
#include <utility>

#include "support/mpfr_scope.hpp"

namespace fdw::detail {
namespace {

// Just within three limbs, for which MPFR has code of its own.
constexpr long product_bits = 190;

/// Calls take(j, [t^order] prod_{k != j} (t + offset(k))) wherever the row holds NaN. The factors
/// of all other nodes are multiplied once, and shared.
template <class T, std::invocable<std::size_t> Offset, std::invocable<std::size_t, T> Take>
void doubtful_numerators(MatrixView<double> row, std::size_t order, const T& one, Offset offset,
                         Take take) {
  std::vector<T> shared(order + 1, T(0));
  shared[0] = one;
  std::vector<std::size_t> doubtful;
  std::vector<T> offsets;
  for (std::size_t j = 0; j < row.columns; ++j) {
    if (std::isnan(row(0, j))) {
      doubtful.push_back(j);
      offsets.push_back(offset(j));
    } else {
      multiply_by_factor<T>(shared, offset(j));
    }
  }
  cofactor_coefficients<T>(
      shared, offsets, order, std::pmr::new_delete_resource(),
      [&](std::size_t k, std::size_t /*order*/, T value) { take(doubtful[k], std::move(value)); });
}

/// A double other than zero, as odd 2^exponent.
struct OddMultiple {
  explicit OddMultiple(double value) {
    const auto digits = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), 53));
    const int zeros = std::countr_zero(static_cast<std::uint64_t>(digits));
    odd = static_cast<double>(digits >> zeros);
    exponent += zeros - 53;
  }

  int exponent = 0;
  double odd = 0;
};

void store_rounded(double& entry, double weight, std::size_t order, double at) {
  if (std::isinf(weight)) fail_out_of_range(true, order, describe(at));
  entry = weight + 0.0;
}

}  // namespace

bool has_doubt(MatrixView<double> row) {
  for (std::size_t j = 0; j < row.columns; ++j) {
    if (std::isnan(row(0, j))) return true;
  }
  return false;
}

void clear_symmetric_zeros(const NodeSet<double>& nodes, MatrixView<double> row, std::size_t order,
                           double at) {
  const std::size_t others = nodes.size() - 1;
  if ((others + order) % 2 == 0) return;
  for (std::size_t rank = 0; rank < nodes.size(); ++rank) {
    double& entry = row(0, nodes.ascending()[rank]);
    const auto other = [&](std::size_t k) { return nodes.ranked(k < rank ? k : k + 1); };
    bool symmetric = std::isnan(entry);
    for (std::size_t k = 0; symmetric && 2 * k < others; ++k) {
      symmetric = sums_equal(other(k), other(others - 1 - k), at, at);
    }
    if (symmetric) entry = 0;
  }
}

DoubtResolver::PreciseNodes::PreciseNodes(std::span<const double> nodes) {
  values.reserve(nodes.size());
  for (const double node : nodes) values.emplace_back(node, Precision::from_bits(product_bits));
}

DoubtResolver::BitRange DoubtResolver::BitRange::with(double value) const {
  if (value == 0) return *this;
  const OddMultiple parts(value);
  return {std::min(lowest, parts.exponent), std::max(highest, std::ilogb(value) + 1)};
}

DoubtResolver::DoubtResolver(const NodeSet<double>* nodes)
    : nodes_(nodes), products_(nodes->size()) {
  for (const double node : nodes->values()) node_bits_ = node_bits_.with(node);
}

void DoubtResolver::resolve(MatrixView<double> row, std::size_t order, double at) const {
  const MpfrScope scope;
  const BitRange bits = node_bits_.with(at);
  const long product_length = static_cast<long>(nodes_->size()) * (bits.highest - bits.lowest);
  if (product_length > tuning::quick_integer_bits) resolve_in_mpfr(row, order, at);
  if (has_doubt(row)) resolve_exactly(row, order, at);
}

void DoubtResolver::resolve_in_mpfr(MatrixView<double> row, std::size_t order, double at) const {
  using Size = Wide<double>;
  const std::span<const double> x = nodes_->values();
  const std::span<const Mpfr> precise = precise_nodes_.get(x).values;
  std::vector<Size> sizes(x.size());
  doubtful_numerators(
      row, order, Size(1), [&](std::size_t k) { return abs(Size(at) - Size(x[k])); },
      [&](std::size_t j, Size size) { sizes[j] = size; });

  // Cancellation costs a few bits an order. More than that is rare, and is left to the integers.
  const long bits = std::max(product_bits, 128 + 4 * static_cast<long>(order));
  const Mpfr z(at, Precision::from_bits(bits));
  const Mpfr scale = factorial(static_cast<int>(order), z);
  const Mpfr roundings(16 * static_cast<int>(x.size() + 1));
  doubtful_numerators(
      row, order, constant(1, z), [&](std::size_t k) { return z - precise[k]; },
      [&](std::size_t j, const Mpfr& numerator) {
        if (sizes[j] == Size(0)) return store_rounded(row(0, j), 0, order, at);
        const Mpfr radius = ldexp(roundings, sizes[j].binary_exponent() + 1 - bits) +
                            ldexp(abs(numerator) * roundings, -product_bits);
        const Mpfr factor = scale / products_[j].get(precise, j).value;
        const double weight = to_double((numerator - radius) * factor);
        if (weight == to_double((numerator + radius) * factor)) {
          store_rounded(row(0, j), weight, order, at);
        }
      });
}

void DoubtResolver::resolve_exactly(MatrixView<double> row, std::size_t order, double at) const {
  // One power of two turns all the values into integers.
  const int unit_bits = -node_bits_.with(at).lowest;
  const auto scaled = [&](double value) {
    if (value == 0) return mpz_class(0);
    const OddMultiple parts(value);
    return mpz_class(mpz_class(parts.odd) << static_cast<unsigned>(parts.exponent + unit_bits));
  };
  const mpz_class z = scaled(at);
  std::vector<mpz_class> x(nodes_->size());
  std::ranges::transform(nodes_->values(), x.begin(), scaled);
  const mpz_class scale = mpz_class::factorial(order) << order * static_cast<unsigned>(unit_bits);

  doubtful_numerators(
      row, order, mpz_class(1), [&](std::size_t k) { return mpz_class(z - x[k]); },
      [&](std::size_t j, const mpz_class& numerator) {
        const mpz_class product = numerator == 0 ? mpz_class(1) : node_product<mpz_class>(x, j);
        // Left unreduced: to_double only divides.
        const Rational weight(numerator * scale * sgn(product), abs(product));
        store_rounded(row(0, j), to_double(weight), order, at);
      });
}

}  // namespace fdw::detail
