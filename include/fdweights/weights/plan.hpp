// The work that depends on the nodes alone, kept for use at many points.
#pragma once

#include <cstddef>
#include <fdweights/detail/weights/dispatch.hpp>
#include <fdweights/support/matrix.hpp>
#include <fdweights/weights/options.hpp>
#include <span>
#include <vector>

namespace fdw {

/// The work that depends on the nodes alone, kept for weights at many points. Costs O(n^2) to
/// build, and then O(n * order) a point (Method::fornberg: n times that). A Plan never changes, so
/// threads may share one. Copies are cheap.
template <Scalar T = double>
class Plan {
 public:
  /// Copies the nodes, which must be finite and distinct, and at most max_nodes.
  explicit Plan(Values<T> nodes, const PlanOptions& options = {})
      : size_(nodes.size()), evaluator_(detail::make_evaluator(nodes, options)) {}

  /// The number of nodes.
  [[nodiscard]] std::size_t size() const { return size_; }

  /// result[j] is the weight of node j in the derivative at `at`.
  void weights(std::span<T> result, int order, T at) const {
    const MatrixView<T> row = detail::as_row(result);
    run({&row, 1}, order, {&at, 1}, false);
  }

  /// The same, returned.
  [[nodiscard]] std::vector<T> weights(int order, const T& at) const {
    std::vector<T> result(size_, T(0));
    weights(result, order, at);
    return result;
  }

  /// Row k of the (order + 1) x n result holds the weights for the k-th derivative.
  void weights_up_to(MatrixView<T> result, int order, T at) const {
    detail::require_order(order, size_);
    detail::require_shape(result.rows, result.columns, static_cast<std::size_t>(order) + 1, size_);
    std::vector<MatrixView<T>> rows(result.rows);
    for (std::size_t k = 0; k < result.rows; ++k) rows[k] = result.row_range(k, 1);
    run(rows, order, {&at, 1}, false);
  }

  /// Row i of the result belongs to at[i], and column j to node j.
  void diffmat(MatrixView<T> result, int order, Values<T> at) const {
    run({&result, 1}, order, at, true);
  }

  /// results[k] is the matrix of order k, for k from 0 to `order`.
  void diffmat_up_to(std::span<const MatrixView<T>> results, int order, Values<T> at) const {
    detail::require_order(order, size_);
    if (results.size() != static_cast<std::size_t>(order) + 1) {
      detail::fail(ErrorCode::shape_mismatch, "orders 0 to ", order, " need ", order + 1,
                   " matrices, but ", results.size(), " were given");
    }
    run(results, order, at, true);
  }

 private:
  void run(std::span<const MatrixView<T>> results, int highest, std::span<const T> points,
           bool zero_row_sums) const {
    for (const MatrixView<T>& result : results) {
      detail::require_request(size_, highest, points, result);
    }
    if (points.empty()) return;
    // Copied, since the points may lie in the storage that is about to be overwritten.
    const std::vector<T> copy(points.begin(), points.end());
    const std::size_t lowest = static_cast<std::size_t>(highest) + 1 - results.size();
    evaluator_->evaluate({copy, lowest, results, zero_row_sums}, std::pmr::new_delete_resource());
  }

  std::size_t size_;
  detail::SharedEvaluator<T> evaluator_;
};

/// Takes the scalar type from any contiguous nodes.
template <class Nodes>
Plan(const Nodes& nodes, const PlanOptions& = {})
    -> Plan<typename decltype(std::span(nodes))::value_type>;

}  // namespace fdw
