// A GridOperator as a sum of products of coefficients and operators along axes. Its transpose, its
// magnitudes and its nearest separable operator all follow term by term.
#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/operators/grid_operator.hpp>
#include <numeric>
#include <optional>
#include <ranges>
#include <utility>
#include <variant>

#include "operators/boundary/row_algebra.hpp"
#include "operators/grid/terms.hpp"
#include "operators/solve/grid_map.hpp"
#include "support/lazy.hpp"

namespace fdw::detail {
namespace {

enum class TermForm { plain, transposed, magnitudes };

/// Calls use(index on each axis, entry) for every entry of a coefficient, broadcast to `shape`.
template <class Use>
void each_field_entry(const FieldFactor& field, const Extents& shape, Use use) {
  const Extents& own = field.extents;
  for (std::size_t k = 0; k < shape.slices; ++k) {
    for (std::size_t j = 0; j < shape.columns; ++j) {
      const std::size_t line = own.rows * (j % own.columns + own.columns * (k % own.slices));
      for (std::size_t i = 0; i < shape.rows; ++i) {
        const std::size_t at = line + (own.rows == 1 ? 0 : i);
        use(Extents{i, j, k},
            ComplexEntry(field.real[at], field.imaginary.empty() ? 0 : field.imaginary[at]));
      }
    }
  }
}

/// A coefficient at each of the `count` indices along an axis, averaged over the other axes.
template <MatrixEntry T>
std::vector<T> field_profile(const FieldFactor& field, std::size_t axis, std::size_t count,
                             bool magnitudes) {
  std::vector<AccurateDot<T>> totals(field.extents[axis]);
  each_field_entry(field, field.extents, [&](const Extents& at, const ComplexEntry& value) {
    totals[at[axis]].add(magnitudes ? std::abs(entry_as<T>(value)) : entry_as<T>(value), 1);
  });
  const std::size_t others = field.real.size() / totals.size();
  std::vector<T> result(count);
  for (std::size_t i = 0; i < count; ++i) {
    result[i] = totals[i % totals.size()].value() / static_cast<double>(others);
  }
  return result;
}

Csr<> entry_magnitudes(Csr<> a) {
  for (double& value : a.values) value = std::abs(value);
  return a;
}

GridOperator factor_operator(const AxisFactor& factor, TermForm form) {
  Csr<> a = form == TermForm::magnitudes ? entry_magnitudes(factor.matrix) : factor.matrix;
  std::size_t columns = factor.columns;
  if (form == TermForm::transposed) a = rows_transposed(a, std::exchange(columns, a.rows()));
  std::size_t widest = 0;
  for (std::size_t i = 0; i < a.rows(); ++i) widest = std::max(widest, row_entries(a, i).size());
  if (widest <= max_width && 2 * a.values.size() < a.rows() * columns) {
    return along(factor.axis, a, columns);
  }
  Matrix<double> full(a.rows(), columns);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) full(i, a.columns[k]) = a.values[k];
  }
  return along(factor.axis, BasicDenseOperator(std::as_const(full).view()));
}

template <MatrixEntry T>
GridOperator field_operator(const FieldFactor& field, const Extents& shape, TermForm form) {
  std::optional<std::size_t> lone_axis;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (field.extents[axis] == field.real.size() && shape[axis] == field.real.size()) {
      lone_axis = axis;
    }
  }
  std::vector<T> values;
  each_field_entry(field, lone_axis ? field.extents : shape, [&](Extents, const ComplexEntry& z) {
    values.push_back(form == TermForm::magnitudes ? std::abs(z) : entry_as<T>(z));
  });
  const std::span<const T> entries(values);
  return lone_axis ? profile(*lone_axis, entries) : coefficient(entries, shape);
}

/// Calls use(factor, shape of what it acts on) for each factor of a term, in the order that they
/// act.
template <class Term, class Use>
void each_term_factor(Term& term, Extents shape, Use use) {
  for (std::size_t k = term.factors.size(); k-- > 0;) {
    use(term.factors[k], shape);
    if (const auto* d = std::get_if<AxisFactor>(&term.factors[k]))
      shape[d->axis] = d->matrix.rows();
  }
}

/// The terms as an operator again.
struct RebuiltFormula {
  RebuiltFormula(const std::vector<GridTerm>& terms, const Extents& extents, TermForm form) {
    for (const GridTerm& term : terms) {
      GridOperator product(form == TermForm::magnitudes ? std::abs(term.number) : term.number);
      each_term_factor(term, extents, [&](const auto& factor, const Extents& shape) {
        const GridOperator next = rebuilt(factor, shape, form);
        product = form == TermForm::transposed ? product * next : next * product;
      });
      sum += product;
    }
  }

  static GridOperator rebuilt(const std::variant<AxisFactor, FieldFactor>& factor,
                              const Extents& shape, TermForm form) {
    const auto* field = std::get_if<FieldFactor>(&factor);
    if (field == nullptr) return factor_operator(std::get<AxisFactor>(factor), form);
    return field->imaginary.empty() || form == TermForm::magnitudes
               ? field_operator<double>(*field, shape, form)
               : field_operator<ComplexEntry>(*field, shape, form);
  }

  GridOperator sum;
};

/// A term as a product of one operator for each axis, with its coefficients on the axis `home`.
template <MatrixEntry T>
std::array<EntryRows<T>, 3> kronecker_factors(const GridTerm& term, const Extents& extents,
                                              std::size_t home, bool magnitudes) {
  std::array<EntryRows<T>, 3> result;
  for (std::size_t k = 0; k < 3; ++k) result[k] = diagonal_rows<T>(std::vector<T>(extents[k], 1));
  each_term_factor(term, extents, [&](const auto& factor, const Extents& shape) {
    if (const auto* d = std::get_if<AxisFactor>(&factor)) {
      result[d->axis] = rows_product(magnitudes ? entry_magnitudes(d->matrix) : d->matrix,
                                     result[d->axis], extents[d->axis]);
    } else {
      const auto mean =
          field_profile<T>(std::get<FieldFactor>(factor), home, shape[home], magnitudes);
      result[home] = rows_product(diagonal_rows<T>(mean), result[home], extents[home]);
    }
  });
  return result;
}

/// The product, over the axes but `home`, of their factors' mean row sums.
template <MatrixEntry T>
T weight_of_other_axes(const std::array<EntryRows<T>, 3>& factors, std::size_t home) {
  T weight = 1;
  for (std::size_t k = 0; k < 3; ++k) {
    const RowTotals<T> totals(factors[k].values);
    if (k == home) continue;
    weight *= totals.cancels() ? 0 : totals.sum / static_cast<double>(factors[k].rows());
  }
  return weight;
}

template <MatrixEntry T>
class FormulaMap final : public GridMap<T> {
 public:
  FormulaMap(const GridOperator& a, const Extents& extents)
      : terms_(terms_of(a)), extents_(extents), a_(a) {
    bool has_fields = false;
    for (GridTerm& term : terms_) {
      each_term_factor(term, extents, [&](auto& factor, const Extents& shape) {
        auto* field = std::get_if<FieldFactor>(&factor);
        has_fields = has_fields || field != nullptr;
        if (field != nullptr && field->real.size() == shape.size()) field->extents = shape;
      });
    }
    // A coefficient may be a changing one, but factors are for the operator as it was.
    if (has_fields) a_ = RebuiltFormula(terms_, extents_, TermForm::plain).sum;
  }

  void apply(std::span<T> result, std::span<const T> values, bool transposed) const override {
    (transposed ? transpose_.get(terms_, extents_, TermForm::transposed).sum : a_)
        .apply(result, values, extents_);
  }

  [[nodiscard]] std::vector<double> magnitudes(std::span<const double> values) const override {
    std::vector<double> result(values.size());
    RebuiltFormula(terms_, extents_, TermForm::magnitudes)
        .sum.apply(std::span(result), values, extents_);
    return result;
  }

  [[nodiscard]] SeparableSum<T> nearest(const Constraints& grid) const override {
    SeparableSum<T> result(grid);
    std::vector<T> diagonal;
    double diagonal_size = 0;
    for (const GridTerm& term : terms_) {
      if (const std::optional<std::size_t> home = home_of(term, result.axes.size())) {
        add_term(result, term, *home);
      } else if (term.factors.empty()) {
        result.constant += entry_as<T>(term.number);
        diagonal_size += std::abs(term.number);
      } else {
        add_coefficients(diagonal, term);
      }
    }
    if (!diagonal.empty()) diagonal_size += result.add_diagonal(diagonal, grid);
    for (double& each : result.sizes[0]) each += diagonal_size;
    return result;
  }

  [[nodiscard]] double entries() const override {
    double in_row = 1;
    for (const GridTerm& term : terms_) {
      std::array<double, 3> widths{1, 1, 1};
      for (const auto& factor : term.factors) {
        if (const auto* d = std::get_if<AxisFactor>(&factor)) {
          const auto width =
              static_cast<double>(row_entries(d->matrix, d->matrix.rows() / 2).size());
          widths[d->axis] =
              std::clamp(widths[d->axis] + width - 1, 1.0, static_cast<double>(extents_[d->axis]));
        }
      }
      in_row += widths[0] * widths[1] * widths[2] - 1;
    }
    return in_row * static_cast<double>(extents_.size());
  }

 private:
  /// The axis of a term's first operator, if it has one.
  static std::optional<std::size_t> home_of(const GridTerm& term, std::size_t axes) {
    for (const auto& factor : term.factors) {
      if (const auto* d = std::get_if<AxisFactor>(&factor)) return std::min(d->axis, axes - 1);
    }
    return std::nullopt;
  }

  void add_term(SeparableSum<T>& sum, const GridTerm& term, std::size_t home) const {
    const auto factors = kronecker_factors<T>(term, extents_, home, false);
    const T weight = entry_as<T>(term.number) * weight_of_other_axes(factors, home);
    sum.axes[home] = rows_sum(sum.axes[home], weight, factors[home]);
    const auto sizes = kronecker_factors<T>(term, extents_, home, true);
    const double size = std::abs(term.number * weight_of_other_axes(sizes, home));
    for (std::size_t i = 0; i < extents_[home]; ++i) {
      sum.sizes[home][i] += size * RowTotals<T>(row_entries(sizes[home], i)).size;
    }
  }

  void add_coefficients(std::vector<T>& diagonal, const GridTerm& term) const {
    std::vector<T> product(extents_.size(), entry_as<T>(term.number));
    for (const auto& factor : term.factors) {
      auto entry = product.begin();
      each_field_entry(std::get<FieldFactor>(factor), extents_,
                       [&](Extents, const ComplexEntry& z) { *entry++ *= entry_as<T>(z); });
    }
    diagonal.resize(product.size());
    for (std::size_t i = 0; i < product.size(); ++i) diagonal[i] += product[i];
  }

  std::vector<GridTerm> terms_;
  Extents extents_;
  GridOperator a_;
  Lazy<RebuiltFormula> transpose_;
};

}  // namespace

template <MatrixEntry T>
std::unique_ptr<const GridMap<T>> formula_map(const GridOperator& a, const Extents& extents) {
  return std::make_unique<const FormulaMap<T>>(a, extents);
}

template std::unique_ptr<const GridMap<double>> formula_map(const GridOperator&, const Extents&);
template std::unique_ptr<const GridMap<ComplexEntry>> formula_map(const GridOperator&,
                                                                  const Extents&);

}  // namespace fdw::detail
