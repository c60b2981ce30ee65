// Inside, the scheme of accuracy p is A = [alpha, 1, alpha] and a skew B. Let d be the difference
// of order s = p/2 + 1. Dividing B by A, as polynomials in the shift, leaves
//
//   A^-1 B = E + d^T K d,   A K = kappa [-1, 0, 1],
//
// where E is an explicit skew stencil of radius s. K is skew too: K(m, m + k) = -(kappa / alpha)
// lambda^k for k > 0, where lambda is the small root of alpha lambda^2 + lambda + alpha.
//
// On a finite grid E takes a closure that sums by parts in a diagonal H, and d and K are just cut
// off. Then Q = H E + d^T K d still sums by parts, and D = H^-1 Q has the closure's accuracy, since
// d removes every polynomial of degree p/2. Q is dense, but far to the right every row is a
// multiple of one and the same, so each row less a multiple of the next is short. Those are the
// closure's equations; the rest are the rows of A g = B f as they stand.
#include "operators/compact/stable_scheme.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/schemes/compact.hpp>
#include <fdweights/weights.hpp>
#include <numeric>
#include <utility>

#include "operators/stencil/sbp_closure.hpp"
#include "operators/stencil/sbp_rule.hpp"
#include "support/mpfr_scope.hpp"

namespace fdw::detail {
namespace {

using Fractions = std::vector<Rational>;

/// The rows at each end that are not the inner equation: E's closure, and the one coupled to it.
std::size_t stable_closure_rows(int accuracy) {
  return static_cast<std::size_t>(sbp_closure_rows(accuracy)) + 1;
}

Fractions integers_from(int first, std::size_t count) {
  Fractions integers(count);
  std::iota(integers.begin(), integers.end(), first);
  return integers;
}

/// The coefficients of (z - 1)^order, from z^0 up.
Fractions forward_difference(std::size_t order) {
  return weights(integers_from(0, order + 1), static_cast<int>(order));
}

/// The q_0 to q_radius, with zeros after them, that have (A q)_k = b(k) for every k > 0.
template <std::invocable<std::size_t> RightSide>
Fractions divided_by_coupling(const Rational& alpha, std::size_t radius, RightSide b) {
  Fractions q(radius + 3);
  for (std::size_t k = radius + 1; k > 0; --k) q[k - 1] = (b(k) - q[k]) / alpha - q[k + 1];
  q.resize(radius + 1);
  return q;
}

/// Q, by rows, near the first end of a grid of `size` nodes.
class SplitScheme {
 public:
  SplitScheme(int accuracy, const Rational& alpha, const Fractions& b, std::size_t size)
      : radius_(static_cast<std::size_t>(accuracy) / 2 + 1),
        size_(size),
        difference_(forward_difference(radius_)) {
    // The right halves of B, and of d^T d [-1, 0, 1].
    const auto at = [](const Fractions& stencil, std::size_t k) {
      return stencil.size() / 2 + k < stencil.size() ? stencil[stencil.size() / 2 + k] : Rational();
    };
    const Fractions square = forward_difference(2 * radius_);
    const int sign = radius_ % 2 == 0 ? 1 : -1;
    const Fractions whole = divided_by_coupling(alpha, radius_, [&](auto k) { return at(b, k); });
    const Fractions rest = divided_by_coupling(alpha, radius_, [&](auto k) -> Rational {
      return sign * (at(square, k - 1) - at(square, k + 1));
    });
    const Rational kappa = whole[0] / rest[0];  // a skew stencil has q_0 = 0
    Fractions inner(2 * radius_ + 1);
    for (std::size_t k = 1; k <= radius_; ++k) {
      inner[radius_ + k] = whole[k] - kappa * rest[k];
      inner[radius_ - k] = -inner[radius_ + k];
    }
    explicit_ = derive_sbp_closure(accuracy, std::move(inner));

    const Mpfr a = precise(alpha);
    const Mpfr lambda = (sqrt(1 - 4 * a * a) - 1) / (2 * a);
    kernel_ = {precise(-kappa / alpha)};
    while (kernel_.size() < size) kernel_.push_back(kernel_.back() * lambda);
  }

  [[nodiscard]] const Fractions& norm() const { return explicit_.norm; }

  /// H_i g_i - t H_(i+1) g_(i+1) = (Q_i - t Q_(i+1)) f, where t cancels the tails. |t| <= |lambda|.
  [[nodiscard]] CompactEquation equation(std::size_t i) const {
    const Mpfr t = tail(i) / tail(i + 1);
    const std::vector<Mpfr> own = row(i), next = row(i + 1);
    const std::size_t width = std::max(i + 2 + radius_, norm().size());
    const auto node = static_cast<NodeIndex>(i);
    CompactEquation result{{node, {0, static_cast<NodeIndex>(width)}, {node, 2}},
                           {},
                           {1, to_double(-t * weight(i + 1) / weight(i))}};
    for (std::size_t j = 0; j < width; ++j) {
      result.right.push_back(to_double((own[j] - t * next[j]) / weight(i)));
    }
    return result;
  }

 private:
  static Mpfr precise(const Rational& value) { return {value, Precision::from_bits(128)}; }

  [[nodiscard]] Mpfr weight(std::size_t i) const {
    return precise(i < norm().size() ? norm()[i] : Rational(1));
  }

  [[nodiscard]] std::size_t first_difference(std::size_t i) const {
    return i - std::min(i, radius_);
  }

  /// Far to the right, row i is proportional to this. Its terms all have one sign.
  [[nodiscard]] Mpfr tail(std::size_t i) const {
    Mpfr sum;
    for (std::size_t m = first_difference(i); m <= i; ++m) {
      sum += precise(difference_[i - m]) / kernel_[m];
    }
    return sum;
  }

  [[nodiscard]] std::vector<Mpfr> row(std::size_t i) const {
    std::vector<Mpfr> q(size_);
    if (i < norm().size()) {
      for (std::size_t j = 0; j < explicit_.rows.columns(); ++j) {
        q[j] = precise(norm()[i] * explicit_.rows(i, j));
      }
    } else {
      for (std::size_t k = 0; k <= 2 * radius_; ++k)
        q[i - radius_ + k] = precise(explicit_.inner[k]);
    }
    for (std::size_t other = 0; other + radius_ < size_; ++other) {
      Mpfr entry;  // of d^T K
      for (std::size_t m = first_difference(i); m <= i; ++m) {
        if (m == other) continue;
        entry +=
            precise(difference_[i - m]) * (m < other ? kernel_[other - m] : -kernel_[m - other]);
      }
      for (std::size_t k = 0; k <= radius_; ++k) q[other + k] += entry * precise(difference_[k]);
    }
    return q;
  }

  std::size_t radius_;
  std::size_t size_;
  Fractions difference_;
  SbpClosure explicit_;
  std::vector<Mpfr> kernel_;  ///< K(0, k) for k > 0, continued to k = 0
};

}  // namespace

int stable_accuracy(int order, const CompactOptions& options, std::size_t nodes) {
  if (order != 1) {
    fail(ErrorCode::invalid_argument, "a compact operator sums by parts only at order 1, not ",
         order, "; apply the first derivative twice, or use a StencilOperator");
  }
  if (options.coupling != 1 || options.width || options.closure_width ||
      options.closure_coupling != 0) {
    fail(ErrorCode::invalid_argument,
         "summation by parts fixes a compact operator's width, coupling and closures; leave "
         "those out, and give an accuracy of 4, 6 or 8");
  }
  const int accuracy = options.accuracy.value_or(4);
  if (accuracy != 4 && accuracy != 6 && accuracy != 8) {
    fail(ErrorCode::invalid_argument, "a compact operator that sums by parts has no closure for ",
         "accuracy ", accuracy, "; give 4, 6 or 8");
  }
  const std::size_t least =
      options.period ? static_cast<std::size_t>(accuracy) - 1 : 2 * stable_closure_rows(accuracy);
  if (nodes < least) {
    fail(ErrorCode::too_few_nodes, "a compact operator that sums by parts at accuracy ", accuracy,
         " needs at least ", least, " nodes, but has ", nodes, "; add nodes",
         accuracy > 4 ? ", or lower the accuracy" : "");
  }
  return accuracy;
}

UnitScheme stable_scheme(int accuracy, bool periodic) {
  const MpfrScope scope;
  const int reach = accuracy / 2 - 1;
  const Fractions offsets = integers_from(-reach, static_cast<std::size_t>(accuracy) - 1);
  SchemeOptions<Rational> neighbours;
  neighbours.implicit = {-1, 1};
  const auto [b, coupling] = compact_weights(offsets, 1, neighbours);

  UnitScheme scheme;
  scheme.inner.row = {0, {-reach, accuracy - 1}, {-1, 3}};
  scheme.inner.left = {to_double(coupling[0]), 1, to_double(coupling[1])};
  for (const Rational& weight : b) scheme.inner.right.push_back(to_double(weight));
  if (periodic) return scheme;

  const std::size_t rows = stable_closure_rows(accuracy);
  const SplitScheme split(accuracy, coupling[0], b, 2 * rows);
  for (std::size_t i = 0; i < rows; ++i) scheme.closure.push_back(split.equation(i));
  for (const Rational& weight : split.norm()) scheme.norm.push_back(to_double(weight));
  return scheme;
}

}  // namespace fdw::detail
