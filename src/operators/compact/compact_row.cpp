#include "operators/compact/compact_row.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/detail/weights/dispatch.hpp>
#include <fdweights/methods/compact.hpp>
#include <fdweights/schemes/compact.hpp>
#include <numeric>

#include "numbers/checked_by_double.hpp"

namespace fdw::detail {
namespace {

/// The weights and then the alpha, in units of 2^unit. Empty if the system seems singular.
template <std::floating_point W>
Scratch<long double> compact_row_in(const Mesh& mesh, const CompactRow& row, std::size_t order,
                                    int unit, Memory memory) {
  const W scale = std::ldexp(W(1), -unit);
  const auto place = [&](NodeIndex node) { return mesh.nodes()[mesh.column(node)] * scale; };
  Scratch<W> nodes(memory);
  Scratch<W> points(memory);
  for (NodeIndex j = row.values.first; j < row.values.end(); ++j) nodes.push_back(place(j));
  for (NodeIndex j = row.derivatives.first; j < row.derivatives.end(); ++j) {
    if (j != row.node) points.push_back(place(j));
  }
  Scratch<W> found(nodes.size() + points.size(), memory);
  points.push_back(place(row.node));
  Scratch<std::size_t> ranks(nodes.size(), memory);
  std::iota(ranks.begin(), ranks.end(), std::size_t{0});
  if (!compact_coefficients<W>(nodes, ranks, points, order, found, memory)) found.clear();
  return {found.begin(), found.end(), memory};
}

/// Nothing if long double may not have been enough, or a period would have to be added to a node.
std::vector<double> quick_compact_row(const Mesh& mesh, const CompactRow& row, std::size_t order) {
  if (std::min(row.values.first, row.derivatives.first) < 0 ||
      std::max(row.values.end(), row.derivatives.end()) > mesh.size()) {
    return {};
  }
  const auto n = static_cast<std::size_t>(row.values.count);
  const auto window = mesh.nodes().subspan(mesh.column(row.values.first), n);
  const int unit = std::ilogb(window[n / 2] - window[n / 2 - 1]);
  StackMemory memory;
  const auto coarse = compact_row_in<double>(mesh, row, order, unit, memory.get());
  const auto fine = compact_row_in<long double>(mesh, row, order, unit, memory.get());
  if (coarse.empty() || fine.empty() ||
      !confirmed_by_double(std::span(fine).first(n), std::span(coarse).first(n)) ||
      (fine.size() > n &&
       !confirmed_by_double(std::span(fine).subspan(n), std::span(coarse).subspan(n)))) {
    return {};
  }
  std::vector<double> result(fine.begin(), fine.end());
  for (std::size_t j = 0; j < n; ++j) {
    result[j] = std::ldexp(result[j], -unit * static_cast<int>(order));
  }
  return result;
}

std::vector<double> exact_compact_row(const Mesh& mesh, const CompactRow& row, std::size_t order) {
  const auto place = [&](NodeIndex node) -> Rational {
    return mesh.nodes()[mesh.column(node)] + Rational(mesh.turn()) * mesh.turns(node);
  };
  std::vector<Rational> nodes;
  SchemeOptions<Rational> options{.at = place(row.node)};
  for (NodeIndex j = row.values.first; j < row.values.end(); ++j) nodes.push_back(place(j));
  for (NodeIndex j = row.derivatives.first; j < row.derivatives.end(); ++j) {
    if (j != row.node) options.implicit.push_back(place(j));
  }
  std::vector<double> result;
  try {
    const auto found = compact_weights(nodes, static_cast<int>(order), options);
    for (const Rational& weight : found.weights) result.push_back(to_double(weight));
    for (const Rational& alpha : found.implicit) result.push_back(to_double(alpha));
  } catch (const Error& error) {
    if (error.code() != ErrorCode::singular) throw;
    fail(ErrorCode::singular, "the compact scheme for the node at index ", row.node,
         " has no unique solution; change the width or the coupling of its row");
  }
  return result;
}

/// From the weights and then the alpha.
CompactEquation checked_equation(const Mesh& mesh, const CompactRow& row, std::size_t order,
                                 const std::vector<double>& found) {
  const auto alpha = found.begin() + row.values.count;
  CompactEquation equation{row, {found.begin(), alpha}, {alpha, found.end()}};
  require_in_range(as_row(std::span(equation.right)), order, mesh.nodes()[mesh.column(row.node)]);
  equation.left.insert(equation.left.begin() + (row.node - row.derivatives.first), 1);
  return equation;
}

}  // namespace

CompactEquation compact_equation(const Mesh& mesh, const CompactRow& row, std::size_t order) {
  const std::vector<double> found = quick_compact_row(mesh, row, order);
  return found.empty() ? rounded_compact_equation(mesh, row, order)
                       : checked_equation(mesh, row, order, found);
}

CompactEquation rounded_compact_equation(const Mesh& mesh, const CompactRow& row,
                                         std::size_t order) {
  return checked_equation(mesh, row, order, exact_compact_row(mesh, row, order));
}

}  // namespace fdw::detail
