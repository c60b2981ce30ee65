// Every call on doubles starts here.
#include <fdweights/detail/weights/dispatch.hpp>
#include <optional>

#include "support/floating_point_scope.hpp"
#include "support/lazy.hpp"
#include "support/rows.hpp"
#include "weights/small_stencil.hpp"
#include "weights/tuned_evaluator.hpp"

namespace fdw::detail {
namespace {

/// The methods other than the default. A row runs in plain doubles, and again with wide exponents
/// if something on the way left their range; the roundings are the same either way.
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

[[gnu::noinline]] void general_stencil(std::span<double> result, std::span<const double> nodes,
                                       int order, const WeightOptions<double>& options) {
  const FloatingPointScope scope;
  const double point = options.at;
  const MatrixView<double> row = as_row(result);
  require_options({options.method, options.rounding}, true);
  require_request<double>(nodes.size(), order, {&point, 1}, row);
  const Request<double> request{{&point, 1}, static_cast<std::size_t>(order), {&row, 1}};
  StencilMemory<double> memory;
  if (options.method == Method::partial_products) {
    TunedEvaluator(nodes, options.rounding, memory.get()).evaluate(request, memory.get());
  } else {
    ComparisonEvaluator(nodes, options.method, memory.get()).evaluate(request, memory.get());
  }
}

}  // namespace

SharedEvaluator<double> make_evaluator(std::span<const double> nodes, const PlanOptions& options) {
  const FloatingPointScope scope;
  require_options(options, true);
  const Memory heap = std::pmr::new_delete_resource();
  if (options.method == Method::partial_products) {
    return std::make_shared<TunedEvaluator>(nodes, options.rounding, heap);
  }
  return std::make_shared<ComparisonEvaluator>(nodes, options.method, heap);
}

void stencil(std::span<double> result, std::span<const double> nodes, int order,
             const WeightOptions<double>& options) {
  const bool is_default =
      options.method == Method::partial_products && options.rounding == Rounding::standard;
  if (!is_default ||
      !try_small_stencil(result, nodes, static_cast<std::size_t>(order), options.at)) {
    general_stencil(result, nodes, order, options);
  }
}

}  // namespace fdw::detail
