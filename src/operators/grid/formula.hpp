// The normal form of a grid operator, and the algebra that keeps it.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/dense_operator.hpp>
#include <memory>
#include <variant>
#include <vector>

#include "operators/grid/field.hpp"
#include "operators/grid/line_table.hpp"
#include "operators/grid/scratch.hpp"

namespace fdw::detail {

struct Arm {
  std::shared_ptr<const TabledStencil> stencil;  ///< null if there is none along this axis
  double weight = 0;
};

/// factor * field * (diagonal + the sum of weight * stencil over the axes).
struct Star {
  std::complex<double> factor = 1;                ///< 1, unless it is not real
  std::shared_ptr<const CoefficientField> field;  ///< null for 1
  double diagonal = 0;
  std::array<Arm, 3> arms;

  [[nodiscard]] bool has_arms() const {
    return arms[0].stencil || arms[1].stencil || arms[2].stencil;
  }
  [[nodiscard]] bool is_number() const { return !has_arms() && !field && factor == 1.0; }
  [[nodiscard]] bool complex() const { return factor != 1.0 || (field && field->complex()); }
};

/// An operator that needs all of a line before it can give any of its result.
struct WholeLines {
  std::size_t axis;
  std::variant<BasicCompactOperator, BasicDenseOperator> d;

  [[nodiscard]] std::size_t rows() const {
    return std::visit([](const auto& op) { return op.rows(); }, d);
  }
  [[nodiscard]] std::size_t columns() const {
    return std::visit([](const auto& op) { return op.columns(); }, d);
  }
};

struct Formula;

/// (The sum of the stars) * whole * input. The stars go through memory together.
struct Pass {
  std::vector<Star> stars;                  ///< at least one
  std::shared_ptr<const WholeLines> whole;  ///< null for the identity
  std::shared_ptr<const Formula> input;     ///< likewise
};

/// A sum of one or more passes.
struct Formula {
  std::vector<Pass> passes;
  /// For the arrays between passes. Copies start with none.
  mutable ScratchPool scratch = {};
};

Formula formula_of(Star star, std::shared_ptr<const WholeLines> whole = nullptr);
/// Refuses a number that is not finite.
Formula formula_of(std::complex<double> number);

Formula sum_of(const Formula& a, const Formula& b);
/// b acts first.
Formula product_of(const Formula& a, const std::shared_ptr<const Formula>& b);

}  // namespace fdw::detail
