// Any method in any scalar, one point at a time.
#pragma once

#include <cstddef>
#include <fdweights/detail/numbers/wide.hpp>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/detail/weights/structure.hpp>
#include <fdweights/methods/fornberg.hpp>
#include <fdweights/methods/hybrid.hpp>
#include <fdweights/methods/partial_products.hpp>
#include <fdweights/methods/series_inversion.hpp>
#include <fdweights/methods/welfert.hpp>
#include <limits>
#include <variant>

namespace fdw::detail {

/// Rows of T, from a method that runs in Working.
template <Scalar T, Scalar Working = RangeSafe<T>>
class MethodRows {
 public:
  MethodRows(const NodeSet<T>& nodes, Method method, Memory memory)
      : method_(method), algorithm_(prepare(nodes, method, memory)) {}

  /// Computes row i of every result.
  void fill(const Request<T>& request, std::size_t i, Memory memory) const {
    interruption_point();
    const std::size_t n = request.results[0].columns;
    Scratch<Working> table(request.results.size() * n, Working(0), memory);
    const MatrixView<Working> weights{table.data(), request.results.size(), n, n, 1};
    const Working point(request.points[i]);
    std::visit([&](const auto& run) { run(point, request.lowest, weights, memory); }, algorithm_);

    for (std::size_t k = 0; k < weights.rows; ++k) {
      const MatrixView<T> row = request.row(k, i);
      for (std::size_t j = 0; j < n; ++j) row(0, j) = without_negative_zero(stored(weights(k, j)));
      require_in_range(row, request.lowest + k, request.points[i], method_);
      if (request.zero_row_sums && keeps_structure() && request.lowest + k > 0) zero_row_sum(row);
    }
  }

  [[nodiscard]] Method method() const { return method_; }

  [[nodiscard]] bool keeps_structure() const {
    return is_stable(method_) && !std::numeric_limits<T>::is_exact;
  }

 private:
  using Algorithm = std::variant<Hybrid<Working>, PartialProducts<Working>, Welfert<Working>,
                                 SeriesInversion<Working>, Fornberg<Working>>;

  static T stored(const Working& weight) {
    if constexpr (std::same_as<T, Working>) {
      return weight;
    } else {
      return weight.narrow();
    }
  }

  static Algorithm prepare(const NodeSet<T>& nodes, Method method, Memory memory) {
    const Scratch<Working> x(nodes.values().begin(), nodes.values().end(), memory);
    if (method == Method::hybrid) return Hybrid<Working>(x, nodes.ascending(), memory);
    if (method == Method::partial_products) {
      return PartialProducts<Working>(x, nodes.ascending(), memory);
    }
    if (method == Method::series_inversion) return SeriesInversion<Working>(x, memory);
    if (method == Method::fornberg) return Fornberg<Working>(x, memory);
    const bool product = method == Method::welfert;
    return Welfert<Working>(x, product ? Diagonal::product : Diagonal::negative_sum, memory);
  }

  Method method_;
  Algorithm algorithm_;
};

template <Scalar T>
class GenericEvaluator final : public Evaluator<T> {
 public:
  GenericEvaluator(std::span<const T> nodes, Method method, Memory memory)
      : nodes_(nodes, memory), rows_(nodes_, method, memory) {}

  void evaluate(const Request<T>& request, Memory memory) const override {
    require_affordable(rows_.method(), request.points.size(), nodes_.size());
    const auto compute = [&](const Request<T>& work) {
      for (std::size_t i = 0; i < work.points.size(); ++i) rows_.fill(work, i, memory);
    };
    if (rows_.keeps_structure()) {
      with_structure(nodes_, request, memory, compute);
    } else {
      compute(request);
    }
  }

 private:
  NodeSet<T> nodes_;
  MethodRows<T> rows_;
};

}  // namespace fdw::detail
