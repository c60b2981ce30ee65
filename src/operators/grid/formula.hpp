// The normal form of grid operators and systems, and the algebra that keeps it.
#pragma once

#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <memory>
#include <span>
#include <vector>

#include "operators/grid/field.hpp"
#include "operators/grid/line_table.hpp"
#include "operators/grid/scratch.hpp"

namespace fdw::detail {

using FieldPointer = std::shared_ptr<const CoefficientField>;

/// factor * fields * (an operator along the axis, or none) * source.
struct Term {
  std::complex<double> factor = 1;
  std::vector<FieldPointer> fields = {};
  std::size_t source = 0;
  std::size_t axis = 0;
  std::shared_ptr<const TabledStencil> stencil = nullptr;
  /// An operator that needs all of a line before it can give any of its result. Such a term is
  /// alone in a node, with no factor or fields.
  std::shared_ptr<const BasicAxisOperator> whole = nullptr;

  [[nodiscard]] bool pointwise() const { return !stencil && !whole; }
  /// Whether both are the same operator on the same source, whatever multiplies it afterwards.
  [[nodiscard]] bool same_derivative(const Term& other) const {
    return source == other.source && axis == other.axis && stencil == other.stencil &&
           whole == other.whole;
  }
  bool operator==(const Term&) const = default;
};

/// At least one term.
using Sum = std::vector<Term>;

/// A graph of sums. Sources count through the inputs and then the nodes, and each node reads only
/// earlier ones. Equal stencils, coefficients and nodes are held once, and every node is used.
struct Formula {
  std::size_t inputs = 1;
  std::vector<Sum> nodes = {};
  std::vector<Sum> results = {};
  /// For the arrays between sweeps, and for the planes within one. Copies start with none.
  mutable ScratchPool arrays = {};
  mutable ScratchPool planes = {};

  [[nodiscard]] std::size_t sources() const { return inputs + nodes.size(); }
  [[nodiscard]] const Sum& node(std::size_t source) const { return nodes[source - inputs]; }

  template <std::invocable<const Term&> Visit>
  void for_each_term(Visit visit) const {
    for (const auto* sums : {&nodes, &results}) {
      for (const Sum& sum : *sums) {
        for (const Term& term : sum) visit(term);
      }
    }
  }
};

// An operator has one input and one result.

Formula formula_of(Term term);
/// Refuses a number that is not finite.
Formula formula_of(std::complex<double> number);
Formula sum_of(const Formula& a, const Formula& b);
/// b acts first.
Formula product_of(const Formula& a, const Formula& b);

/// From operators, listed row by row with one for each input.
Formula system_of(std::span<const Formula* const> blocks, std::size_t inputs);

}  // namespace fdw::detail
