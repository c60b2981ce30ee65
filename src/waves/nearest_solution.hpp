// Least squares under linear constraints, for many unknowns that each have a preferred value.
#pragma once

#include <cstddef>
#include <fdweights/numbers/rational.hpp>
#include <map>
#include <utility>
#include <vector>

namespace fdw::detail {

/// sum of coefficient * unknown, plus a constant.
struct SparseForm {
  std::map<std::size_t, Rational> coefficients = {};
  Rational constant = 0;

  void add(const Rational& factor, const SparseForm& other) {
    for (const auto& [unknown, value] : other.coefficients) coefficients[unknown] += factor * value;
    constant += factor * other.constant;
  }
};

/// Minimises the sum of weight * unknown^2, plus the squares of the penalised forms, while the
/// required forms vanish. Those must be consistent, but may repeat each other.
class NearestSolution {
 public:
  /// A form for `preferred` plus a new unknown.
  SparseForm near(const Rational& preferred, const Rational& weight);
  void require(SparseForm form) { equations_.push_back({std::move(form), false}); }
  void penalise(SparseForm form) { equations_.push_back({std::move(form), true}); }

  /// Finds the unknowns, to twice the digits of a double.
  void solve();
  /// Only after solve().
  [[nodiscard]] Rational value(const SparseForm& form) const;

 private:
  struct Equation {
    SparseForm form;
    bool soft;
  };

  std::vector<Rational> weights_;
  std::vector<Equation> equations_;
  std::vector<Rational> unknowns_;
};

}  // namespace fdw::detail
