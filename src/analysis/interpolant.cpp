// Newton's form. A truncation error can be hundreds of digits below the terms that cancel in it,
// and in this form every long number is multiplied only by a short one.
#include "analysis/interpolant.hpp"

#include <algorithm>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/methods/factor_order.hpp>

namespace fdw::detail {
namespace {

/// Covers the count of roundings, which is below 8 max_analysed_nodes, and the samples' own.
constexpr double newton_guard_bits = 32;

/// An order in which divided differences stay small, which saves precision.
std::vector<double> in_factor_order(std::span<const double> nodes) {
  Memory memory = std::pmr::new_delete_resource();
  const auto order = factor_order(nodes, NodeSet<double>(nodes, memory).ascending(), memory);
  const Scratch<double> ordered = permuted(nodes, order, memory);
  return {ordered.begin(), ordered.end()};
}

template <MpfrOrMagnitude T>
std::vector<T> offsets_as(const ExactNodes& nodes, const Mpfr& z) {
  std::vector<Mpfr> d = nodes.offsets(z);
  return {std::move_iterator(d.begin()), std::move_iterator(d.end())};
}

/// f[x_0], f[x_0, x_1], f[x_0, x_1, x_2], ...
template <MpfrOrMagnitude T>
std::vector<T> divided_differences(const ExactNodes& nodes, TestFunction function,
                                   Precision precision) {
  std::vector<T> differences;
  differences.reserve(nodes.size());
  for (const Mpfr& node : nodes.values()) {
    const std::vector<T> d = offsets_as<T>(nodes, node);
    T difference(derivatives_up_to(function, Mpfr(node, precision), 0)[0]);
    for (std::size_t k = 0; k < differences.size(); ++k) (difference -= differences[k]) /= d[k];
    differences.push_back(std::move(difference));
  }
  return differences;
}

/// Horner's rule, on series in t = x - z.
template <MpfrOrMagnitude T>
std::vector<T> newton_derivatives(const std::vector<T>& differences, const ExactNodes& nodes,
                                  double z, std::size_t terms, Precision precision) {
  const std::vector<T> d = offsets_as<T>(nodes, Mpfr(z, nodes.precision()));
  std::vector<T> series(terms, T(Mpfr(0, precision)));
  for (std::size_t k = d.size(); k-- > 0;) {
    multiply_in_place(series, d[k]);
    series[0] += differences[k];
  }
  T factorial(Mpfr(1, precision));
  for (std::size_t m = 2; m < terms; ++m) series[m] *= factorial *= T(integer<Mpfr>(m));
  return series;
}

}  // namespace

Interpolant::Interpolant(std::span<const double> nodes, std::span<const double> points,
                         TestFunction function, std::span<const double> log2_tolerances,
                         std::optional<double> period)
    : nodes_(in_factor_order(nodes), points, period), terms_(log2_tolerances.size()) {
  const Precision rough = Precision::from_bits(128);
  const auto sizes = divided_differences<Magnitude>(nodes_, function, rough);
  auto bits = static_cast<double>(std::max(rough, nodes_.precision()).bits());
  for (const double z : points) {
    const std::vector<Magnitude> bounds = newton_derivatives(sizes, nodes_, z, terms_, rough);
    for (std::size_t m = 0; m < terms_; ++m) {
      bits = std::max(bits, bounds[m].log2() - log2_tolerances[m] + newton_guard_bits);
    }
  }
  differences_ = divided_differences<Mpfr>(nodes_, function, reference_precision(bits));
}

std::vector<Mpfr> Interpolant::derivatives(double z) const {
  return newton_derivatives(differences_, nodes_, z, terms_, differences_[0].precision());
}

}  // namespace fdw::detail
