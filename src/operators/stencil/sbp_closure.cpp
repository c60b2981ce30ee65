#include "operators/stencil/sbp_closure.hpp"

#include <algorithm>
#include <cstddef>
#include <fdweights/weights.hpp>
#include <numeric>
#include <utility>

#include "operators/stencil/sbp_rule.hpp"

namespace fdw::detail {
namespace {

/// A coefficient for each unknown, and then a constant.
using AffineForm = std::vector<Rational>;

void add_form(AffineForm& sum, const Rational& factor, const AffineForm& form) {
  if (factor == 0) return;
  for (std::size_t k = 0; k < sum.size(); ++k) {
    if (form[k] != 0) sum[k] += factor * form[k];
  }
}

/// Consistent linear equations, each solved for one unknown that no other holds.
class SolvedEquations {
 public:
  /// The same form in the unknowns that are still free. If there are none, it is its constant.
  [[nodiscard]] AffineForm reduced(AffineForm form) const {
    for (const auto& [unknown, equation] : solved_) add_form(form, -form[unknown], equation);
    return form;
  }

  /// Adds the equation form = 0, unless it follows from the others.
  void add(const AffineForm& form) {
    const AffineForm rest = reduced(form);
    const auto pivot = std::find_if(rest.begin(), rest.end() - 1, [](auto& c) { return c != 0; });
    if (pivot == rest.end() - 1) return;
    const auto unknown = static_cast<std::size_t>(pivot - rest.begin());
    AffineForm equation(rest.size());
    add_form(equation, 1 / *pivot, rest);
    for (auto& earlier : solved_) add_form(earlier.second, -earlier.second[unknown], equation);
    solved_.emplace_back(unknown, std::move(equation));
  }

 private:
  std::vector<std::pair<std::size_t, AffineForm>> solved_;
};

/// The unknowns are the closure's H, and the entries above the diagonal in its corner of Q = H D.
class ClosureUnknowns {
 public:
  ClosureUnknowns(std::size_t rows, const std::vector<Rational>& inner)
      : rows_(rows), radius_(inner.size() / 2), inner_(inner) {}

  [[nodiscard]] std::size_t count() const { return rows_ * (rows_ + 1) / 2; }
  [[nodiscard]] std::size_t columns() const { return rows_ + radius_; }

  [[nodiscard]] AffineForm norm(std::size_t i) const {
    AffineForm form(count() + 1);
    form[place(i, i)] = 1;
    return form;
  }

  /// Q is skew but for Q(0, 0) = -1/2, so past the corner it mirrors the inner rows.
  [[nodiscard]] AffineForm entry(std::size_t i, std::size_t j) const {
    AffineForm form(count() + 1);
    if (j >= rows_) {
      if (j - i <= radius_) form.back() = inner_[radius_ + j - i];
    } else if (i != j) {
      form[place(std::min(i, j), std::max(i, j))] = i < j ? 1 : -1;
    } else if (i == 0) {
      form.back() = Rational(-1, 2);
    }
    return form;
  }

  /// H times the error of row i on (x - i)^degree / degree!.
  [[nodiscard]] AffineForm error(std::size_t i, std::size_t degree) const {
    AffineForm form(count() + 1);
    for (std::size_t j = 0; j < columns(); ++j) {
      Rational value = 1;
      for (std::size_t k = 1; k <= degree; ++k) value *= (Rational(j) - i) / k;
      add_form(form, value, entry(i, j));
    }
    if (degree == 1) add_form(form, -1, norm(i));
    return form;
  }

 private:
  static std::size_t place(std::size_t i, std::size_t j) { return j * (j + 1) / 2 + i; }

  std::size_t rows_;
  std::size_t radius_;
  const std::vector<Rational>& inner_;
};

// Accuracy leaves 0, 0, 1 and 3 unknowns free. They minimise the squares of the next error term,
// plus a thousandth of those of the entries: large entries would shorten the time step.
void fix_free_unknowns(SolvedEquations& equations, const ClosureUnknowns& unknowns,
                       std::size_t rows, std::size_t next_degree) {
  std::vector<AffineForm> gradient(unknowns.count(), AffineForm(unknowns.count() + 1));
  const auto add_square = [&](const Rational& weight, const AffineForm& form) {
    const AffineForm term = equations.reduced(form);
    for (std::size_t k = 0; k < gradient.size(); ++k) add_form(gradient[k], weight * term[k], term);
  };
  for (std::size_t i = 0; i < rows; ++i) {
    add_square(1, unknowns.error(i, next_degree));
    for (std::size_t j = 0; j < rows; ++j) add_square(Rational(1, 1000), unknowns.entry(i, j));
  }
  for (const AffineForm& slope : gradient) equations.add(slope);
}

}  // namespace

SbpClosure derive_sbp_closure(int accuracy) {
  std::vector<Rational> offsets(static_cast<std::size_t>(accuracy) + 1);
  std::iota(offsets.begin(), offsets.end(), -accuracy / 2);
  return derive_sbp_closure(accuracy, weights(offsets, 1));
}

SbpClosure derive_sbp_closure(int accuracy, std::vector<Rational> inner) {
  const auto rows = static_cast<std::size_t>(sbp_closure_rows(accuracy));
  const auto radius = static_cast<std::size_t>(accuracy / 2);
  const std::size_t columns = rows + inner.size() / 2;
  SbpClosure closure{std::move(inner), {}, {rows, columns}};

  const ClosureUnknowns unknowns(rows, closure.inner);
  SolvedEquations equations;
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t degree = 0; degree <= radius; ++degree)
      equations.add(unknowns.error(i, degree));
  }
  fix_free_unknowns(equations, unknowns, rows, radius + 1);

  for (std::size_t i = 0; i < rows; ++i) {
    closure.norm.push_back(equations.reduced(unknowns.norm(i)).back());
    for (std::size_t j = 0; j < unknowns.columns(); ++j) {
      closure.rows(i, j) = equations.reduced(unknowns.entry(i, j)).back() / closure.norm[i];
    }
  }
  return closure;
}

}  // namespace fdw::detail
