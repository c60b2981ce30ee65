// Taking a root out of a polynomial, and building a polynomial from its roots.
//
// The quotient c of b(x) / (x - a) satisfies c_(k-1) - a c_k = b_k for every k. That is one
// equation too many; a direction is a choice of the one to leave out.
#pragma once

#include <cstddef>
#include <fdweights/detail/numbers/wide.hpp>
#include <fdweights/detail/series/compiled.hpp>
#include <fdweights/detail/series/recurrences.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/series/checks.hpp>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace fdw {

/// The end of a polynomial from which deflate starts.
enum class Direction {
  composite,  ///< each coefficient from the safer end (Peters and Wilkinson)
  forward,    ///< from the constant term up; the leading coefficient is copied
  backward,   ///< from the leading term down: synthetic division
};

/// The options of deflate.
struct DeflationOptions {
  Direction direction = Direction::composite;  ///< where the division starts
};

/// polynomial = (x - root) quotient + value x^power. The coefficients below `power` were found
/// forward, and the others backward.
template <Scalar T>
struct Remainder {
  T value;            ///< zero for an exact root, but for rounding
  std::size_t power;  ///< of x; 0 after backward deflation
};

/// A polynomial divided by x - root.
template <Scalar T, class Vector = std::vector<T>>
struct Deflation {
  Vector quotient;         ///< from the constant term up
  Remainder<T> remainder;  ///< what the quotient leaves over
};

namespace detail {

/// The error in c_k grows with the terms |b_j a^j| that its direction has passed, so the two meet
/// where those make half of the sum. What is not a root even to three digits is divided out
/// backward, which leaves the quotient and the remainder of long division.
template <Scalar T>
std::size_t composite_split(std::span<const T> b, const T& root) {
  using Safe = RangeSafe<T>;
  using Size = decltype(magnitude(Safe(root)));
  const Safe& a = Safe(root);
  Safe value(0);
  Size total(0);
  for (std::size_t j = b.size(); j-- > 0;) {
    value = value * a + Safe(b[j]);
    total = total * magnitude(a) + magnitude(Safe(b[j]));
  }
  if (total < Size(1000) * magnitude(value)) return 0;

  std::size_t split = 0;
  Size passed(0);
  for (Size power(1); split + 2 < b.size(); ++split, power = power * magnitude(a)) {
    passed = passed + magnitude(Safe(b[split])) * power;
    if (!(passed + passed < total)) break;
  }
  return split;
}

/// Finds the coefficients below `split` forward and the others backward. Returns the remainder.
template <Scalar T>
T deflate_at_split(std::span<T> c, std::span<const T> b, const T& root, std::size_t split) {
  const char* const remedy = "try another direction, or rescale x";
  const T zero = widest_zero(b, widest_zero<T>({&root, 1}));
  T below = zero;
  for (std::size_t k = 0; k < split; ++k) {
    c[k] = below = (below - b[k]) / root;
    require_no_overflow(below, k, remedy);
  }
  T above = zero;
  for (std::size_t k = c.size(); k-- > split;) {
    c[k] = above = b[k + 1] + root * above;
    require_no_overflow(above, k, remedy);
  }
  T remainder = b[split] + root * above - below;
  if (!is_finite(remainder)) fail(ErrorCode::out_of_range, "the remainder overflows; ", remedy);
  return remainder;
}

/// Each root in turn is the one farthest, by the product of distances, from those before it. Sorted
/// roots would make partial products whose coefficients grow and later cancel.
template <Scalar T>
std::vector<T> in_leja_order(std::span<const T> roots) {
  using Safe = RangeSafe<T>;
  using Distance = decltype(magnitude(Safe(0)));
  std::vector<T> ordered(roots.begin(), roots.end());
  std::vector<Distance> products(roots.size(), Distance(1));
  for (std::size_t next = 1; next < ordered.size(); ++next) {
    std::size_t farthest = next;
    for (std::size_t k = next; k < ordered.size(); ++k) {
      if (!(ordered[k] == ordered[next - 1])) {
        products[k] = products[k] * magnitude(Safe(Safe(ordered[k]) - Safe(ordered[next - 1])));
      }
      if (products[farthest] < products[k]) farthest = k;
    }
    std::swap(ordered[next], ordered[farthest]);
    std::swap(products[next], products[farthest]);
  }
  return ordered;
}

template <Scalar T>
Remainder<T> generic_deflate(std::span<T> quotient, Values<T> polynomial, const T& root,
                             const DeflationOptions& options) {
  const std::span<const T> trimmed = checked_coefficients(polynomial);
  require_not_constant(trimmed);
  if (!is_finite(root)) {
    fail(ErrorCode::not_finite, "the root is ", describe(root), "; it must be a finite number");
  }
  if (quotient.size() + 1 != polynomial.size()) {
    fail(ErrorCode::shape_mismatch, "the quotient has room for ", quotient.size(),
         " coefficients; it needs ", polynomial.size() - 1);
  }
  require_apart<T>(quotient, polynomial);

  // Forward deflation divides by the root, but dividing by x is a shift from either end.
  std::size_t split = 0;
  if (options.direction != Direction::backward && !(root == T(0))) {
    split = options.direction == Direction::forward ? trimmed.size() - 2
                                                    : composite_split(trimmed, root);
  }
  return {deflate_at_split<T>(quotient, polynomial, root, split), split};
}

}  // namespace detail

/// Fills `quotient`, one shorter than `polynomial`, with polynomial / (x - root). The two must not
/// overlap. Refuses a constant, and throws out_of_range if a coefficient overflows.
template <Scalar T, std::size_t Extent>
Remainder<T> deflate(std::span<T, Extent> quotient, Values<T> polynomial,
                     const std::type_identity_t<T> root, const DeflationOptions& options = {}) {
  if constexpr (detail::CompiledScalar<T>) {
    return detail::Compiled<T>::deflate(quotient, polynomial, root, options);
  } else {
    return detail::generic_deflate<T>(quotient, polynomial, root, options);
  }
}

/// The same, with the quotient returned beside the remainder.
template <Scalar T>
Deflation<T> deflate(const std::vector<T>& polynomial, const std::type_identity_t<T>& root,
                     const DeflationOptions& options = {}) {
  std::vector<T> quotient(polynomial.empty() ? 0 : polynomial.size() - 1, T(0));
  Remainder<T> remainder = deflate(std::span(quotient), polynomial, root, options);
  return {std::move(quotient), std::move(remainder)};
}

/// The most roots in one product.
inline constexpr std::size_t max_factors = 10'000;

/// The monic product of the factors (x - root). Roots may repeat.
template <Scalar T>
std::vector<T> polynomial_from_roots(const std::vector<T>& roots) {
  if (roots.size() > max_factors) {
    detail::fail(ErrorCode::limit_exceeded, "there are ", roots.size(), " roots; give at most ",
                 max_factors);
  }
  detail::require_finite<T>(roots, "root");
  const T zero = detail::widest_zero<T>(roots);
  std::vector<T> product{T(zero + T(1))};
  for (const T& root : detail::in_leja_order<T>(roots)) {
    product.insert(product.begin(), zero);
    for (std::size_t k = 0; k + 1 < product.size(); ++k) {
      using detail::subtract_product;
      subtract_product(product[k], root, product[k + 1]);
    }
  }
  for (std::size_t k = 0; k < product.size(); ++k) {
    detail::require_no_overflow(product[k], k, "rescale the roots");
  }
  return product;
}

}  // namespace fdw
