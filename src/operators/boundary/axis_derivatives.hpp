// What an Axis holds: the weights of a derivative at or near either end.
#pragma once

#include <cstddef>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/conditions.hpp>
#include <optional>
#include <span>
#include <vector>

namespace fdw::detail {

/// The order of a derivative. A matrix that states none is taken for the first.
int stated_order(const BasicAxisOperator& d);

class AxisDerivatives {
 public:
  /// Without options, by the polynomial through every node.
  AxisDerivatives(std::span<const double> nodes, std::optional<StencilOptions> options);
  /// The nodes may be left empty.
  AxisDerivatives(std::span<const double> nodes, const BasicAxisOperator& given);
  AxisDerivatives(std::span<const double> nodes, const BasicCompactOperator& compact);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Empty if they are not known.
  [[nodiscard]] std::span<const double> nodes() const { return nodes_; }
  [[nodiscard]] bool periodic() const { return periodic_; }
  /// False for a dense operator that was made from a matrix, which counts as a first derivative.
  [[nodiscard]] bool knows_order() const { return !given_ || given_->order() > 0; }
  /// Empty unless the derivatives sum by parts.
  [[nodiscard]] std::span<const double> norm() const { return norm_; }
  /// Of the first derivative that sums by parts, at the ends.
  [[nodiscard]] int end_accuracy() const { return end_accuracy_; }

  /// One row of weights, at `position` or else at the end's node.
  [[nodiscard]] Csr<> row(int order, End end, std::optional<double> position) const;

 private:
  [[nodiscard]] Csr<> stencil_row(int order, std::size_t node) const;
  [[nodiscard]] Csr<> compact_row(std::size_t node) const;
  [[nodiscard]] Csr<> polynomial_row(int order, double position) const;
  void take_closure(const BasicAxisOperator& d);
  void require_within_reach(double position) const;

  std::size_t size_;
  std::vector<double> nodes_;
  std::optional<StencilOptions> stencils_;
  std::optional<BasicAxisOperator> given_;
  std::optional<BasicCompactOperator> compact_;
  std::vector<double> norm_;
  int end_accuracy_ = 0;
  bool periodic_ = false;
};

}  // namespace fdw::detail
