// Chooses between compiled code (double, Mpfr, Rational) and the templates (every other scalar).
#pragma once

#include <fdweights/export.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/detail/weights/generic_evaluator.hpp>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/numbers/rational.hpp>
#include <memory>

namespace fdw::detail {

template <Scalar T>
using SharedEvaluator = std::shared_ptr<const Evaluator<T>>;

FDW_API SharedEvaluator<double> make_evaluator(std::span<const double> nodes,
                                               const PlanOptions& options);
FDW_API SharedEvaluator<Mpfr> make_evaluator(std::span<const Mpfr> nodes,
                                             const PlanOptions& options);
FDW_API SharedEvaluator<Rational> make_evaluator(std::span<const Rational> nodes,
                                                 const PlanOptions& options);

template <Scalar T>
SharedEvaluator<T> make_evaluator(std::span<const T> nodes, const PlanOptions& options) {
  require_options(options, false);
  return std::make_shared<GenericEvaluator<T>>(nodes, options.method,
                                               std::pmr::new_delete_resource());
}

using tuning::small_stencil;

/// Room for everything that a method keeps for a small stencil. The heap takes what is beyond it.
class StackMemory {
 public:
  [[nodiscard]] Memory get() { return &resource_; }

 private:
  std::array<std::byte, std::size_t{1} << 17> bytes_;
  std::pmr::monotonic_buffer_resource resource_{bytes_.data(), bytes_.size(),
                                                std::pmr::new_delete_resource()};
};

/// The checks that every call makes, before it has done any work.
template <Scalar T>
void require_request(std::size_t nodes, int order, std::span<const T> points,
                     MatrixView<T> result) {
  require_node_count(nodes);
  require_order(order, nodes);
  require_shape(result.rows, result.columns, points.size(), nodes);
  require_finite(points, "evaluation point");
}

FDW_API void stencil(std::span<double> result, std::span<const double> nodes, int order,
                     const WeightOptions<double>& options);

/// One point and one order, with nothing kept afterwards.
template <Scalar T>
void stencil(std::span<T> result, std::span<const T> nodes, int order,
             const WeightOptions<T>& options) {
  const PlanOptions plan{options.method, options.rounding};
  const T point = options.at;
  const MatrixView<T> row = as_row(result);
  require_request<T>(nodes.size(), order, {&point, 1}, row);
  const Request<T> request{{&point, 1}, static_cast<std::size_t>(order), {&row, 1}};
  if constexpr (std::same_as<T, Mpfr> || std::same_as<T, Rational>) {
    make_evaluator(nodes, plan)->evaluate(request, std::pmr::new_delete_resource());
  } else {
    require_options(plan, false);
    StackMemory memory;
    GenericEvaluator<T>(nodes, options.method, memory.get()).evaluate(request, memory.get());
  }
}

/// One matrix in doubles, with nothing kept afterwards.
FDW_API void matrix(MatrixView<double> result, std::span<const double> nodes, int order,
                    std::span<const double> points, const PlanOptions& options);

}  // namespace fdw::detail
