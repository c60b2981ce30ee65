#include "operators/boundary/weak_end.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "operators/boundary/line_conditions.hpp"
#include "operators/boundary/row_algebra.hpp"

namespace fdw::detail {
namespace {

/// Changes miss[1] to miss[width] as little as will take all polynomials below `degree` to zero.
void cancel_polynomials(std::span<double> miss, std::size_t degree, std::size_t width) {
  using Values = std::vector<double>;
  const auto dot = [&](const Values& p, const Values& q) {
    const auto end = p.begin() + 1 + static_cast<std::ptrdiff_t>(width);
    return std::inner_product(p.begin() + 1, end, q.begin() + 1, 0.0);
  };
  // Polynomials that are orthogonal on those nodes can be cancelled one at a time.
  std::vector<Values> basis;
  for (Values p(miss.size(), 1); basis.size() < std::min(degree, width);) {
    for (const Values& q : basis) {
      const double share = dot(p, q) / dot(q, q);
      for (std::size_t i = 0; i < p.size(); ++i) p[i] -= share * q[i];
    }
    const double excess = std::inner_product(p.begin(), p.end(), miss.begin(), 0.0) / dot(p, p);
    for (std::size_t i = 1; i <= width; ++i) miss[i] -= excess * p[i];
    basis.push_back(p);
    for (std::size_t i = 0; i < p.size(); ++i) p[i] *= static_cast<double>(i);
  }
}

}  // namespace

WeakEnd::WeakEnd(End end, const Csr<>& slope, std::span<const double> norm, int accuracy,
                 std::size_t inside)
    : end_(end) {
  // With l = -S / S_0 the eliminated operator would be symmetric in a norm. Spread over twice the
  // nodes that it needs, the change that makes l accurate is too gentle to give complex
  // eigenvalues.
  const auto degree = static_cast<std::size_t>(accuracy);
  const std::size_t width = std::min(2 * degree, inside);
  miss_.resize(width + 1);
  for (std::size_t k = 0; k < slope.values.size(); ++k) {
    const std::size_t depth = at_depth(slope.columns[k], norm.size());
    if (depth > inside) continue;
    miss_.resize(std::max(miss_.size(), depth + 1));
    miss_[depth] = slope.values[k];
  }
  const double own = miss_[0];
  shares_.resize(miss_.size());
  for (std::size_t depth = 0; depth < miss_.size(); ++depth) {
    miss_[depth] /= own;
    const double weight = norm[at_depth(0, norm.size())] / norm[at_depth(depth, norm.size())];
    if (depth > 0) shares_[depth] = -miss_[depth] * weight;
  }
  cancel_polynomials(miss_, degree, width);
  const double mass = 1 - std::inner_product(miss_.begin(), miss_.end(), shares_.begin(), 0.0);
  for (double& share : shares_) share /= mass;
}

template <MatrixEntry T>
void WeakEnd::fold(std::span<T> r, const AxisLayout& layout, Form form) const {
  std::vector<double> from = miss_;
  std::vector<double> to = shares_;
  if (form == Form::transposed) std::swap(from, to);
  for (std::size_t depth = 0; depth < from.size() && form == Form::magnitudes; ++depth) {
    from[depth] = std::abs(from[depth]);
    to[depth] = std::abs(to[depth]);
  }
  for (std::size_t line = 0; line < layout.lines(); ++line) {
    const std::size_t first = layout.node(line, 0);
    const auto at = [&](std::size_t depth) -> T& {
      return r[first + at_depth(depth, layout.size) * layout.stride];
    };
    T total = 0;
    for (std::size_t depth = 0; depth < from.size(); ++depth) total += from[depth] * at(depth);
    for (std::size_t depth = 0; depth < to.size(); ++depth) at(depth) += to[depth] * total;
  }
}

Csr<> WeakEnd::matrix(const AxisLayout& layout) const {
  Csr<> result;
  RowCollector<double> row(layout.grid_nodes);
  for (std::size_t node = 0; node < layout.grid_nodes; ++node) {
    row.add(node, 1);
    const std::size_t own = at_depth(layout.index(node), layout.size);
    for (std::size_t depth = 0; own < shares_.size() && depth < miss_.size(); ++depth) {
      row.add(layout.node(layout.line(node), at_depth(depth, layout.size)),
              shares_[own] * miss_[depth]);
    }
    row.move_to(result);
  }
  return result;
}

template void WeakEnd::fold(std::span<double>, const AxisLayout&, Form) const;
template void WeakEnd::fold(std::span<ComplexEntry>, const AxisLayout&, Form) const;

}  // namespace fdw::detail
