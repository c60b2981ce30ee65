#include "operators/grid/terms.hpp"

#include <algorithm>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/grid/formula.hpp"

namespace fdw::detail {
namespace {

FieldFactor field_factor(const ArrayView& view) {
  FieldFactor factor{view.extents, {}, {}};
  for (std::size_t i = 0, count = view.extents.size(); i < count; ++i) {
    factor.real.push_back(entry_of(view, i).real());
    if (view.complex) factor.imaginary.push_back(entry_of(view, i).imag());
  }
  return factor;
}

Csr<> rows_of_stencil(const AxisStencil& stencil) {
  Csr<> matrix;
  std::vector<std::pair<std::size_t, double>> entries;
  for (std::size_t i = 0; i < stencil.rows(); ++i) {
    const RowTaps taps = stencil.row(i);
    entries.clear();
    for (std::size_t t = 0; t < taps.size(); ++t)
      entries.emplace_back(taps.column(t), taps.weight(t));
    std::ranges::sort(entries);
    for (const auto& [column, weight] : entries) matrix.add(column, weight);
    matrix.end_row();
  }
  return matrix;
}

std::vector<GridTerm> multiplied_out(const Sum& sum,
                                     const std::vector<std::vector<GridTerm>>& sources) {
  std::vector<GridTerm> terms;
  for (const Term& term : sum) {
    if (terms.size() + sources[term.source].size() > max_grid_terms) {
      fail(ErrorCode::limit_exceeded, "the operator's products multiply out to more than ",
           max_grid_terms, " terms; give its matrix instead");
    }
    GridTerm outer{term.factor, {}};
    for (const FieldPointer& field : term.fields)
      outer.factors.emplace_back(field_factor(field->view()));
    if (term.stencil) {
      outer.factors.emplace_back(
          AxisFactor{term.axis, rows_of_stencil(*term.stencil), term.stencil->columns()});
    }
    if (term.whole) {
      outer.factors.emplace_back(AxisFactor{term.axis, term.whole->csr(), term.whole->columns()});
    }
    for (const GridTerm& inner : sources[term.source]) {
      GridTerm& product = terms.emplace_back(outer);
      product.number *= inner.number;
      product.factors.insert(product.factors.end(), inner.factors.begin(), inner.factors.end());
    }
  }
  return terms;
}

}  // namespace

std::vector<GridTerm> terms_of(const GridOperator& op) {
  const Formula& formula = GridAccess::formula(op);
  std::vector<std::vector<GridTerm>> sources{{GridTerm{1, {}}}};
  for (const Sum& node : formula.nodes) sources.push_back(multiplied_out(node, sources));
  return multiplied_out(formula.results[0], sources);
}

}  // namespace fdw::detail
