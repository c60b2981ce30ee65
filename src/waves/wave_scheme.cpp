#include "waves/wave_scheme.hpp"

#include <algorithm>
#include <array>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/support/error.hpp>
#include <fdweights/weights.hpp>
#include <numeric>
#include <utility>

#include "operators/stencil/uniform.hpp"
#include "support/arithmetic_scope.hpp"
#include "support/interruption.hpp"
#include "support/lazy.hpp"

namespace fdw::detail {
namespace {

/// On the nodes 0, 1, ..., width - 1, at half of `twice_at`.
std::vector<Rational> unit_taylor_weights(std::size_t width, int order, NodeIndex twice_at) {
  std::vector<Rational> nodes(width);
  std::iota(nodes.begin(), nodes.end(), 0);
  return weights(nodes, order, {.at = Rational(twice_at) / 2});
}

struct TaylorWallClosure : WallClosure {
  explicit TaylorWallClosure(int accuracy)
      : WallClosure(derive_wall_closure(unit_taylor_weights(accuracy, 1, accuracy - 1), accuracy)) {
  }
};

/// That of the staggered Taylor stencil. Each is derived once, when it is first needed.
const WallClosure& taylor_wall_closure(int accuracy) {
  static const std::array<Lazy<TaylorWallClosure>, 4> closures{};
  const Uninterrupted while_locked;
  return closures.at(static_cast<std::size_t>(accuracy / 2 - 1)).get(accuracy);
}

}  // namespace

WaveScheme::WaveScheme(std::size_t nodes, int order, bool staggered, const StencilOptions& options)
    : nodes_(nodes),
      order_(order),
      staggered_(staggered),
      period_(options.period),
      closure_(options.closure) {
  const char* const subject = staggered ? "a staggered pair" : "a designed operator";
  const char* const spare = options.bias != 0 ? "bias"
                            : options.at      ? "evaluation points"
                            : options.degree  ? "degree"
                                              : nullptr;
  if (spare != nullptr) fail(ErrorCode::invalid_argument, subject, " takes no ", spare);
  require_options({.rounding = options.rounding}, true);
  choose_stencil(options);
  require_closure();
  if (nodes >= least_nodes()) return;
  fail(ErrorCode::too_few_nodes, subject, " of width ", width_, " at accuracy ", accuracy_,
       " needs at least ", least_nodes(), " nodes here, but there ", nodes == 1 ? "is " : "are ",
       nodes, "; add nodes, or lower the ", design_ ? "width" : "accuracy");
}

void WaveScheme::choose_stencil(const StencilOptions& options) {
  if (options.width && (*options.width < 2 || (*options.width % 2 == 0) != staggered_)) {
    fail(ErrorCode::invalid_argument, "the width is ", *options.width, "; give an ",
         staggered_ ? "even one from 2 for a staggered pair"
                    : "odd one from 3 for a centred design");
  }
  if (!asks_for_design(options)) {
    // This checks them as for any stencil.
    const StencilRule rule(1, {.width = options.width, .accuracy = options.accuracy});
    accuracy_ = options.width.value_or(rule.full_width() / 2 * 2);
    width_ = static_cast<std::size_t>(accuracy_);
    return;
  }
  if (!options.width) {
    fail(ErrorCode::invalid_argument, "a design needs a width: how many nodes its stencil has");
  }
  width_ = static_cast<std::size_t>(*options.width);
  const int asked = options.accuracy.value_or(2);
  design_.emplace(width_, order_,
                  WaveOptions{static_cast<double>(width_ - 1) / 2, asked, options.band,
                              options.tolerance, options.speed});
  accuracy_ = (asked + 1) / 2 * 2;
}

void WaveScheme::require_closure() const {
  static_cast<void>(name(closure_));  // refuses a number that is no closure
  if (period_) return;
  if (closure_ == Closure::one_sided) {
    if (end_accuracy() + order_ <= max_width) return;
    fail(ErrorCode::limit_exceeded, "the end rows at accuracy ", accuracy_,
         " are past the limit of ", max_width, " nodes; lower the accuracy");
  }
  if (order_ != 1) {
    fail(ErrorCode::invalid_argument,
         "a designed second derivative has no closure that sums by parts; design a staggered pair "
         "with that closure, and apply up and then down");
  }
  if (accuracy_ < 2 || accuracy_ > 8) {
    fail(ErrorCode::invalid_argument, "summation by parts has no closure for accuracy ", accuracy_,
         "; give 2, 4, 6 or 8");
  }
}

std::size_t WaveScheme::least_nodes() const {
  if (period_) return width_;
  const std::size_t columns = closure_ == Closure::sbp
                                  ? 2 * wall_row_count(width_, accuracy_)
                                  : static_cast<std::size_t>(end_accuracy() + order_);
  return std::max(columns, width_) + (staggered_ ? 1 : 0);
}

// As in any stencil operator: centred where that fits, and else from the wall on.
WallRows WaveScheme::one_sided_rows(RowPlace place) const {
  const NodeIndex shift = place == RowPlace::up ? 1 : place == RowPlace::down ? -1 : 0;
  const NodeIndex centred = end_accuracy() + (staggered_ ? 0 : 1);
  WallRows wall;
  for (NodeIndex twice_at = shift; std::cmp_less(twice_at + 1, width_); twice_at += 2) {
    const NodeIndex skipped = twice_at + 1 >= centred ? (twice_at + 1 - centred) / 2 : 0;
    const NodeIndex width = twice_at + 1 >= centred ? centred : end_accuracy() + order_;
    std::vector<Rational>& row =
        wall.rows.emplace_back(unit_taylor_weights(width, order_, twice_at - 2 * skipped));
    row.insert(row.begin(), skipped, 0);
  }
  return wall;
}

std::vector<UnitOperator> WaveScheme::operators() const {
  const std::vector<Rational> inner =
      design_ ? design_->weights() : unit_taylor_weights(width_, 1, accuracy_ - 1);
  const RowPlace first = staggered_ ? RowPlace::up : RowPlace::on_columns;
  AxisFacts facts{.rows = staggered_ && !period_ ? nodes_ - 1 : nodes_,
                  .columns = nodes_,
                  .order = order_,
                  .accuracy = accuracy_,
                  .period = period_,
                  .closure = staggered_ && period_ ? Closure::sbp : closure_};
  WallClosure walls;
  if (!period_ && closure_ == Closure::sbp) {
    walls = design_ ? derive_wall_closure(inner, accuracy_)
                    : WallClosure(taylor_wall_closure(accuracy_));
    facts.accuracy = accuracy_ / 2;
  } else if (!period_) {
    walls = {one_sided_rows(first), staggered_ ? one_sided_rows(RowPlace::down) : WallRows{}};
  }
  std::vector<UnitOperator> found{{facts, first, inner, std::move(walls.up)}};
  std::swap(facts.rows, facts.columns);
  if (staggered_) found.emplace_back(facts, RowPlace::down, inner, std::move(walls.down));
  return found;
}

BasicStencilOperator designed_operator(const Uniform& grid, int order,
                                       const StencilOptions& options) {
  const ArithmeticScope scope;
  const WaveScheme scheme(grid.points, order, false, options);
  require_uniform(grid, order, options);
  return scheme.operators().front().on_uniform(grid.spacing);
}

BasicStencilOperator designed_operator(std::span<const double> nodes, int order,
                                       const StencilOptions& options) {
  const ArithmeticScope scope;
  [[maybe_unused]] const WaveScheme checked(nodes.size(), order, false, options);
  const Mesh mesh(nodes, options.period);
  require_even_for_design(mesh);
  return designed_operator(as_uniform(mesh), order, options);
}

}  // namespace fdw::detail
