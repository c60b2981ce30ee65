// One call's work, as the public functions hand it to an evaluator.
#pragma once

#include <cstddef>
#include <fdweights/methods/common.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>

namespace fdw::detail {

template <Scalar T>
struct Request {
  std::span<const T> points;
  std::size_t lowest = 0;                  ///< the order of results[0]
  std::span<const MatrixView<T>> results;  ///< one matrix an order, one row a point
  bool zero_row_sums = false;              ///< for matrices; a lone stencil is left as computed

  [[nodiscard]] MatrixView<T> row(std::size_t k, std::size_t i) const {
    return results[k].row_range(i, 1);
  }
};

/// Everything that has been prepared for one set of nodes. Safe to call from many threads.
template <Scalar T>
class Evaluator {
 public:
  Evaluator() = default;
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  virtual ~Evaluator() = default;

  virtual void evaluate(const Request<T>& request, Memory memory) const = 0;
};

}  // namespace fdw::detail
