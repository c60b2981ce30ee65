#include "operators/solve/operator_view.hpp"

#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/support/error.hpp>
#include <utility>
#include <variant>

#include "operators/boundary/row_algebra.hpp"
#include "operators/factor/memory.hpp"
#include "operators/grid/checks.hpp"

namespace fdw::detail {
namespace {

/// Calls the one of the three that takes the operator.
template <class OnMatrix, class OnAxis, class OnGrid>
auto by_operator_kind(OperatorView a, OnMatrix on_matrix, OnAxis on_axis, OnGrid on_grid) {
  if (const auto* real = std::get_if<const EntryRows<double>*>(&a.target())) {
    return on_matrix(**real);
  }
  if (const auto* complex = std::get_if<const EntryRows<ComplexEntry>*>(&a.target())) {
    return on_matrix(**complex);
  }
  if (const auto* d = std::get_if<const BasicAxisOperator*>(&a.target())) return on_axis(**d);
  return on_grid(*std::get<const GridOperator*>(a.target()));
}

void require_room_for_rows(const BasicAxisOperator& d) {
  const double bytes = 16 * static_cast<double>(d.rows()) * static_cast<double>(d.width());
  if (bytes < 1e8 || bytes < memory_limit()) return;
  fail(ErrorCode::limit_exceeded, "the operator's matrix takes ", memory_text(bytes),
       ", which cannot fit; use fewer nodes, or solve with the two sides of a compact operator");
}

}  // namespace

void require_square_operator(std::size_t rows, std::size_t columns, std::size_t nodes) {
  if (rows == nodes && columns == nodes) return;
  fail(ErrorCode::shape_mismatch, "the matrix is ", rows, " x ", columns,
       "; give it a row and a column for each of the ", nodes, " nodes");
}

void require_operator_on(OperatorView a, const Extents& extents) {
  const std::size_t nodes = extents.size();
  by_operator_kind(
      a,
      [&](const auto& matrix) {
        require_square_operator(matrix.rows(), matrix.rows(), nodes);
        require_compressed_rows(matrix, nodes, "the matrix");
      },
      [&](const BasicAxisOperator& d) { require_square_operator(d.rows(), d.columns(), nodes); },
      [&](const GridOperator& formula) {
        const Extents result = formula.result_extents(extents);
        if (result == extents) return;
        fail(ErrorCode::shape_mismatch, "the operator takes the grid's ", shape_text(extents),
             " values to ", shape_text(result), "; give one with a result at each node");
      });
}

bool has_complex_entries(OperatorView a) {
  return by_operator_kind(
      a, []<class T>(const EntryRows<T>&) { return !std::same_as<T, double>; },
      [](const BasicAxisOperator&) { return false; },
      [](const GridOperator& op) { return has_complex_coefficients(GridAccess::formula(op)); });
}

bool is_lone_derivative(OperatorView a) {
  const auto* d = std::get_if<const BasicAxisOperator*>(&a.target());
  return d != nullptr && (*d)->order() > 0;
}

template <MatrixEntry T>
EntryRows<T> operator_rows(OperatorView a, const Extents& extents) {
  return by_operator_kind(
      a, [](const auto& matrix) { return rows_as<T>(matrix); },
      [](const BasicAxisOperator& d) {
        require_room_for_rows(d);
        return rows_as<T>(d.csr());
      },
      [&](const GridOperator& formula) -> EntryRows<T> {
        auto [real, imaginary] = GridAccess::matrix(formula, extents);
        if constexpr (std::same_as<T, double>) {
          return std::move(real);
        } else {
          if (imaginary.values.empty()) return rows_as<T>(real);
          return rows_sum(rows_as<T>(real), T(0, 1), rows_as<T>(imaginary));
        }
      });
}

template <MatrixEntry T>
void apply_operator(std::span<T> result, OperatorView a, std::span<const T> values,
                    const Extents& extents) {
  by_operator_kind(
      a,
      [&](const auto& matrix) {
        for (std::size_t i = 0; i < result.size(); ++i) result[i] = row_times(matrix, i, values);
      },
      [&](const BasicAxisOperator& d) { d.apply(result, values); },
      [&](const GridOperator& formula) { formula.apply(result, values, extents); });
}

template EntryRows<double> operator_rows(OperatorView, const Extents&);
template EntryRows<ComplexEntry> operator_rows(OperatorView, const Extents&);
template void apply_operator(std::span<double>, OperatorView, std::span<const double>,
                             const Extents&);
template void apply_operator(std::span<ComplexEntry>, OperatorView, std::span<const ComplexEntry>,
                             const Extents&);

}  // namespace fdw::detail
