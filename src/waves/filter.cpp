// With D the k-th difference, whose weights are c, the filter of accuracy 2k is
//
//   F = I - strength 4^-k H^-1 D^T B D.
//
// B holds, for each difference, the harmonic mean of H over its nodes, weighted by |c|. By the
// Cauchy-Schwarz inequality D^T B D is then at most 4^k H, so that F is symmetric in the norm H and
// has its eigenvalues from 1 - strength to 1: at the ends too, and on any grid.
#include <algorithm>
#include <cmath>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/error.hpp>
#include <fdweights/waves/filter.hpp>
#include <utility>
#include <vector>

#include "operators/stencil/stencil_rows.hpp"
#include "operators/stencil/uniform.hpp"
#include "support/arithmetic_scope.hpp"
#include "waves/unit_operator.hpp"

namespace fdw {
namespace detail {
namespace {

class FilterRows {
 public:
  /// A norm that is shorter than the grid has its middle entry repeated.
  FilterRows(std::size_t points, std::vector<double> norm, const FilterOptions& options)
      : points_(static_cast<NodeIndex>(points)),
        reach_(options.accuracy / 2),
        strength_(options.strength),
        period_(options.period),
        norm_(std::move(norm)) {
    for (NodeIndex j = 1; j <= reach_; ++j) {
      difference_.push_back(-difference_.back() * static_cast<double>(reach_ + 1 - j) /
                            static_cast<double>(j));
    }
  }

  [[nodiscard]] BasicStencilOperator build() const {
    const auto accuracy = static_cast<int>(2 * reach_);
    return stencil_operator(
        {{.rows = static_cast<std::size_t>(points_),
          .columns = static_cast<std::size_t>(points_),
          .accuracy = period_ ? accuracy : accuracy / 2,
          .inner_accuracy = accuracy,
          .period = period_,
          .closure = Closure::sbp,
          .shared_rows = alike_rows()},
         [&](std::size_t row) { return footprint(static_cast<NodeIndex>(row)); },
         [&](std::span<double> weights, std::size_t row, Footprint nodes) {
           fill(weights, static_cast<NodeIndex>(row), nodes.first);
         },
         norm_});
  }

 private:
  [[nodiscard]] double norm_at(NodeIndex node) const {
    const NodeIndex j = (node + points_) % points_;
    const NodeIndex middle = std::ssize(norm_) / 2;
    return norm_[j < middle ? j : std::max(middle, j - (points_ - std::ssize(norm_)))];
  }

  /// Those that see only the norm's middle value, if that is all but the ends.
  [[nodiscard]] RowRange alike_rows() const {
    NodeIndex edge = std::ssize(norm_) / 2;
    const double inner = norm_[edge];
    while (edge > 0 && norm_[edge - 1] == inner && norm_[norm_.size() - edge] == inner) --edge;
    const NodeIndex count = points_ - 2 * (edge + reach_);
    if (2 * count < points_) return {};
    return {static_cast<std::size_t>(edge + reach_), static_cast<std::size_t>(count)};
  }

  [[nodiscard]] Footprint footprint(NodeIndex row) const {
    const NodeIndex first = period_ ? row - reach_ : std::max<NodeIndex>(row - reach_, 0);
    const NodeIndex last = period_ ? row + reach_ : std::min(row + reach_, points_ - 1);
    return {first, static_cast<std::size_t>(last + 1 - first)};
  }

  void fill(std::span<double> weights, NodeIndex row, NodeIndex first) const {
    std::ranges::fill(weights, 0);
    for (NodeIndex start = first; start + reach_ < first + std::ssize(weights); ++start) {
      double sum = 0;  // 2^k H / B
      for (NodeIndex j = 0; j <= reach_; ++j) {
        sum += std::abs(difference_[j]) * (norm_at(row) / norm_at(start + j));
      }
      for (NodeIndex j = 0; j <= reach_; ++j) {
        weights[start + j - first] += difference_[row - start] * difference_[j] / sum;
      }
    }
    const double factor = std::ldexp(strength_, -static_cast<int>(reach_));
    for (double& weight : weights) weight = 0 - factor * weight;
    weights[row - first] += 1;
  }

  NodeIndex points_;
  NodeIndex reach_;  ///< k
  double strength_;
  std::optional<double> period_;
  std::vector<double> norm_;
  std::vector<double> difference_{1};
};

void require_filter(std::size_t points, const FilterOptions& options) {
  if (options.accuracy < 2 || options.accuracy > 32 || options.accuracy % 2 != 0) {
    fail(ErrorCode::invalid_argument, "there is no filter of accuracy ", options.accuracy,
         "; give an even one from 2 to 32");
  }
  if (std::isnan(options.strength) || options.strength < 0 || options.strength > 1) {
    fail(ErrorCode::invalid_argument, "the strength is ", options.strength,
         "; give the share of the shortest wave to remove, from 0 to 1");
  }
  if (std::cmp_less_equal(points, options.accuracy)) {
    fail(ErrorCode::too_few_nodes, "a filter of accuracy ", options.accuracy, " needs at least ",
         options.accuracy + 1, " nodes, but has ", points, "; add nodes or lower the accuracy");
  }
  if (!options.norm) return;
  if (options.norm->size() != points) {
    fail(ErrorCode::shape_mismatch, "the norm has ", options.norm->size(),
         " weights, but there are ", points, " nodes; give one for each node");
  }
  require_finite(*options.norm, "weight of the norm");
  if (const double least = std::ranges::min(*options.norm); least <= 0) {
    fail(ErrorCode::invalid_argument, "the norm has a weight of ", least,
         "; every one must be positive");
  }
}

StencilOptions filter_norm_options(const FilterOptions& options) {
  return {
      .accuracy = std::min(options.accuracy, 8), .period = options.period, .closure = Closure::sbp};
}

}  // namespace
}  // namespace detail

BasicStencilOperator basic_filter(const Uniform& grid, const FilterOptions& options) {
  const detail::ArithmeticScope scope;
  detail::require_filter(grid.points, options);
  detail::require_uniform(grid, 1, {.period = options.period});
  std::vector<double> norm{std::abs(grid.spacing)};
  if (options.norm) {
    norm.assign(options.norm->begin(), options.norm->end());
  } else if (!options.period) {
    const Uniform model{std::min<std::size_t>(grid.points, 32), grid.spacing};
    norm = BasicStencilOperator(model, 1, detail::filter_norm_options(options)).norm();
  }
  return detail::FilterRows(grid.points, std::move(norm), options).build();
}

BasicStencilOperator basic_filter(std::span<const double> nodes, const FilterOptions& options) {
  const detail::ArithmeticScope scope;
  detail::require_filter(nodes.size(), options);
  const detail::Mesh mesh(nodes, options.period);
  if (mesh.uniform()) return basic_filter(detail::as_uniform(mesh), options);
  std::vector<double> norm =
      options.norm ? std::vector(options.norm->begin(), options.norm->end())
                   : BasicStencilOperator(nodes, 1, detail::filter_norm_options(options)).norm();
  return detail::FilterRows(nodes.size(), std::move(norm), options).build();
}

}  // namespace fdw
