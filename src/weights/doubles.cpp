// Every call on doubles starts here.
#include <fdweights/detail/weights/dispatch.hpp>
#include <functional>
#include <optional>

#include "support/floating_point_scope.hpp"
#include "support/lazy.hpp"
#include "support/rows.hpp"
#include "weights/nodal_rows.hpp"
#include "weights/route.hpp"
#include "weights/small_stencil.hpp"
#include "weights/tuned_evaluator.hpp"

namespace fdw::detail {
namespace {

/// The methods that are here to be compared. A row runs in plain doubles, and again with wide
/// exponents if something on the way left their range; the roundings are the same either way.
class ComparisonEvaluator final : public Evaluator<double> {
 public:
  ComparisonEvaluator(std::span<const double> nodes, Method method, Memory memory)
      : nodes_(nodes, memory), method_(method), memory_(memory) {
    const FloatingPointScope scope;
    prepare_plain_rows();
    if (scope.left_range()) plain_rows_.reset();
  }

  void evaluate(const Request<double>& request, Memory memory) const override {
    require_affordable(method_, request.points.size(), nodes_.size());
    for_each_row(request.results[0], [&](std::size_t i) {
      const FloatingPointScope scope;
      try {
        if (plain_rows_) fill_plain_row(request, i, memory);
      } catch (const Error&) {
        if (!scope.left_range()) throw;
      }
      if (!plain_rows_ || scope.left_range()) {
        wide_rows_.get(nodes_, method_, memory_).fill(request, i, memory);
      }
    });
  }

 private:
  [[gnu::noinline]] void prepare_plain_rows() { plain_rows_.emplace(nodes_, method_, memory_); }
  [[gnu::noinline]] void fill_plain_row(const Request<double>& request, std::size_t i,
                                        Memory memory) const {
    plain_rows_->fill(request, i, memory);
  }

  NodeSet<double> nodes_;
  Method method_;
  Memory memory_;
  std::optional<MethodRows<double, double>> plain_rows_;
  Lazy<MethodRows<double>> wide_rows_;
};

/// One order, with nothing kept afterwards.
[[gnu::noinline]] void evaluate_once(MatrixView<double> result, std::span<const double> nodes,
                                     int order, std::span<const double> at, bool zero_row_sums,
                                     const PlanOptions& options) {
  const FloatingPointScope scope;
  require_options(options, true);
  require_request<double>(nodes.size(), order, at, result);
  StackMemory stack;
  // The stack's room is neither reused nor shared among threads.
  const bool small = nodes.size() <= tuning::small_matrix && at.size() <= tuning::small_matrix &&
                     (is_stable(options.method) || at.size() == 1);
  const Memory memory = small ? stack.get() : std::pmr::new_delete_resource();
  // Copied, since the points may lie in the storage that is about to be overwritten.
  const Scratch<double> points(at.begin(), at.end(), memory);
  const Request<double> request{
      points, static_cast<std::size_t>(order), {&result, 1}, zero_row_sums};
  if (is_stable(options.method)) {
    TunedEvaluator(nodes, options, memory).evaluate(request, memory);
  } else {
    ComparisonEvaluator(nodes, options.method, memory).evaluate(request, memory);
  }
}

/// The square matrix of a few nodes, which costs less than an evaluator takes to build.
[[gnu::noinline]] bool try_everyday_matrix(MatrixView<double> result, std::span<const double> nodes,
                                           int order, const PlanOptions& options) {
  const std::size_t n = nodes.size();
  const auto m = static_cast<std::size_t>(order);
  if (n == 0 || n > tuning::small_matrix || result.rows != n || result.columns != n) return false;
  // The nodes must outlast an attempt that fails.
  const std::less<const double*> before;
  if (!before(&nodes.back(), result.data) && !before(&result(n - 1, n - 1), nodes.data())) {
    return false;
  }
  const FloatingPointScope scope;
  const bool textbook = is_textbook_stencil(nodes, nodes[0]);
  if (choose_route({.options = options, .order = m, .at_nodes = true, .textbook = textbook}) !=
      Route::nodal) {
    return false;
  }
  StackMemory stack;
  return try_nodal_matrix(result, nodes, m, stack.get());
}

}  // namespace

SharedEvaluator<double> make_evaluator(std::span<const double> nodes, const PlanOptions& options) {
  const FloatingPointScope scope;
  require_options(options, true);
  const Memory heap = std::pmr::new_delete_resource();
  if (is_stable(options.method)) return std::make_shared<TunedEvaluator>(nodes, options, heap);
  return std::make_shared<ComparisonEvaluator>(nodes, options.method, heap);
}

void stencil(std::span<double> result, std::span<const double> nodes, int order,
             const WeightOptions<double>& options) {
  // A small stencil costs less than an evaluator takes to build, so its route is tried first.
  const PlanOptions plan{options.method, options.rounding};
  const auto m = static_cast<std::size_t>(order);
  if (is_stable(plan.method) &&
      choose_route({.options = plan, .order = m, .small = true}) == Route::small_stencils &&
      try_small_stencil(result, nodes, m, options.at, plan.method == Method::hybrid)) {
    return;
  }
  evaluate_once(as_row(result), nodes, order, {&options.at, 1}, false, plan);
}

void matrix(MatrixView<double> result, std::span<const double> nodes, int order,
            std::span<const double> points, const PlanOptions& options) {
  const bool square = points.data() == nodes.data() && points.size() == nodes.size();
  if (square && try_everyday_matrix(result, nodes, order, options)) return;
  evaluate_once(result, nodes, order, points, true, options);
}

}  // namespace fdw::detail
