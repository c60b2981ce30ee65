#include "operators/stencil/sbp_scheme.hpp"

#include <array>
#include <concepts>
#include <fdweights/numbers/rational.hpp>

#include "operators/stencil/sbp_closure.hpp"
#include "support/lazy.hpp"

namespace fdw::detail {
namespace {

/// The coefficients of (1 - z)^k.
std::vector<Rational> difference_stencil(std::size_t k) {
  std::vector<Rational> stencil{1};
  for (std::size_t j = 1; j <= k; ++j) stencil.emplace_back(-stencil.back() * (k + 1 - j) / j);
  return stencil;
}

/// Adds weight * v v^T, with v starting at node `first`.
void add_outer_square(Matrix<Rational>& sum, const Rational& weight, const std::vector<Rational>& v,
                      std::size_t first) {
  for (std::size_t i = 0; i < v.size(); ++i) {
    for (std::size_t j = 0; j < v.size(); ++j) sum(first + i, first + j) += weight * v[i] * v[j];
  }
}

/// A node with the share of D^T H b D alone.
SbpNode<Rational> wide_sbp_node(std::size_t centre, const Rational& norm,
                                const std::vector<Rational>& derivative) {
  SbpNode<Rational> node{centre, norm, derivative, {derivative.size(), derivative.size()}};
  add_outer_square(node.share, norm, derivative, 0);
  return node;
}

// D^T D is twice as wide as it need be, and blind to the shortest wave. From the outermost diagonal
// inwards, one squared difference cancels each entry past the narrow stencil. The weights come out
// positive, so every share stays semi-definite, and they say how b is averaged for each difference.
void narrow_shares(std::vector<SbpNode<Rational>>& nodes) {
  SbpNode<Rational>& inner = nodes.back();
  const std::size_t radius = inner.centre;
  for (std::size_t k = 2 * radius; k > radius; --k) {
    const std::vector<Rational> difference = difference_stencil(k);
    for (std::size_t first = 0; first + k <= 2 * radius; ++first) {
      const Rational weight = -inner.share(first, first + k) / difference.back();
      for (SbpNode<Rational>& node : nodes) {
        if (node.centre + first < radius) continue;  // it would reach past the end
        add_outer_square(node.share, weight, difference, node.centre + first - radius);
      }
    }
  }
}

SbpScheme<Rational> derive_sbp_scheme(int accuracy) {
  const SbpClosure closure = derive_sbp_closure(accuracy);
  const std::size_t radius = closure.inner.size() / 2;
  SbpScheme<Rational> scheme;
  for (std::size_t i = 0; i < closure.rows.rows(); ++i) {
    std::vector<Rational> row(closure.rows.columns());
    for (std::size_t j = 0; j < row.size(); ++j) row[j] = closure.rows(i, j);
    scheme.nodes.push_back(wide_sbp_node(i, closure.norm[i], row));
  }
  scheme.nodes.push_back(wide_sbp_node(radius, 1, closure.inner));
  narrow_shares(scheme.nodes);
  SbpNode<Rational>& end = scheme.nodes.front();
  for (std::size_t j = 0; j < end.derivative.size(); ++j) end.share(0, j) += end.derivative[j];

  // The lowest difference that costs no accuracy at the ends, with the strength that it has in the
  // textbook upwind stencil of the next odd accuracy.
  scheme.difference = difference_stencil(radius + 1);
  scheme.damping = factorial(accuracy / 2, Rational()) * factorial(accuracy / 2 + 1, Rational()) /
                   factorial(accuracy + 2, Rational());
  return scheme;
}

SbpScheme<double> round_sbp_scheme(const SbpScheme<Rational>& exact) {
  SbpScheme<double> scheme;
  for (const SbpNode<Rational>& node : exact.nodes) {
    const std::size_t size = node.derivative.size();
    SbpNode<double> rounded{node.centre, to_double(node.norm), {}, {size, size}};
    for (std::size_t i = 0; i < size; ++i) {
      rounded.derivative.push_back(to_double(node.derivative[i]));
      for (std::size_t j = 0; j < size; ++j) rounded.share(i, j) = to_double(node.share(i, j));
    }
    scheme.nodes.push_back(rounded);
  }
  for (const Rational& weight : exact.difference) scheme.difference.push_back(to_double(weight));
  scheme.damping = to_double(exact.damping);
  return scheme;
}

struct BothSbpSchemes {
  explicit BothSbpSchemes(int accuracy)
      : exact(derive_sbp_scheme(accuracy)), rounded(round_sbp_scheme(exact)) {}

  SbpScheme<Rational> exact;
  SbpScheme<double> rounded;
};

const BothSbpSchemes& both_sbp_schemes(int accuracy) {
  static const std::array<Lazy<BothSbpSchemes>, 4> schemes{};
  return schemes.at(static_cast<std::size_t>(accuracy / 2 - 1)).get(accuracy);
}

}  // namespace

template <Real T>
const SbpScheme<T>& sbp_scheme(int accuracy) {
  if constexpr (std::same_as<T, double>) {
    return both_sbp_schemes(accuracy).rounded;
  } else {
    return both_sbp_schemes(accuracy).exact;
  }
}

template const SbpScheme<double>& sbp_scheme<double>(int);
template const SbpScheme<Rational>& sbp_scheme<Rational>(int);

}  // namespace fdw::detail
