#include "weights/doubt_resolver.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <fdweights/detail/numbers/wide.hpp>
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

DoubtResolver::DoubtResolver(const NodeSet<double>* nodes)
    : nodes_(nodes), products_(nodes->size()) {
  const MpfrScope scope;
  for (const double node : nodes->values()) {
    precise_nodes_.emplace_back(node, Precision::from_bits(product_bits));
  }
}

void DoubtResolver::resolve(MatrixView<double> row, std::size_t order, double at) const {
  const MpfrScope scope;
  resolve_in_mpfr(row, order, at);
  if (has_doubt(row)) resolve_exactly(row, order, at);
}

void DoubtResolver::resolve_in_mpfr(MatrixView<double> row, std::size_t order, double at) const {
  using Size = Wide<double>;
  const std::span<const double> x = nodes_->values();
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
      row, order, constant(1, z), [&](std::size_t k) { return z - precise_nodes_[k]; },
      [&](std::size_t j, const Mpfr& numerator) {
        if (sizes[j] == Size(0)) return store_rounded(row(0, j), 0, order, at);
        const Mpfr radius = ldexp(roundings, sizes[j].binary_exponent() + 1 - bits) +
                            ldexp(abs(numerator) * roundings, -product_bits);
        const Mpfr factor = scale / products_[j].get(precise_nodes_, j).value;
        const double weight = to_double((numerator - radius) * factor);
        if (weight == to_double((numerator + radius) * factor)) {
          store_rounded(row(0, j), weight, order, at);
        }
      });
}

void DoubtResolver::resolve_exactly(MatrixView<double> row, std::size_t order, double at) const {
  // Every denominator is a power of two, so the largest one turns all the values into integers.
  mpz_class unit = Rational(at).get_den();
  for (const double node : nodes_->values()) unit = std::max(unit, Rational(node).get_den());
  const mpz_class z(Rational(at) * unit);
  std::vector<mpz_class> x;
  for (const double node : nodes_->values()) x.emplace_back(Rational(node) * unit);
  mpz_class scale = mpz_class::factorial(order);
  for (std::size_t k = 0; k < order; ++k) scale *= unit;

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
