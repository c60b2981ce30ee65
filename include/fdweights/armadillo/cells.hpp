// Weights for cell averages, and WENO, in Armadillo's types.
#pragma once

#include <armadillo>
#include <concepts>
#include <cstddef>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/armadillo/schemes.hpp>
#include <fdweights/cells.hpp>
#include <span>
#include <vector>

namespace fdw {

/// One weight for each cell between the edges: dot(weights, averages) approximates the derivative
/// of this order at options.at. Throws if edges repeat or turn back, or if the cells are too few.
template <class Edges>
arma::vec cell_weights(const arma::Base<double, Edges>& edges, int order,
                       const CellOptions<>& options = {}) {
  return cell_weights(detail::listed(edges), order, options);
}

/// The true order of accuracy of cell_weights with these arguments, and its leading error term.
template <class Edges>
LeadingError<> cell_error(const arma::Base<double, Edges>& edges, int order,
                          const CellOptions<>& options = {}) {
  return cell_error(detail::listed(edges), order, options);
}

/// From the averages over the cells to the derivative at each edge, or at options.at. The options
/// and the errors are those of the cell_operator that takes a span.
template <class Edges>
StencilOperator cell_operator(const arma::Base<double, Edges>& edges, int order,
                              const StencilOptions& options = {}) {
  return StencilOperator(cell_operator(detail::listed(edges), order, options));
}

/// The same on evenly spaced edges: n + 1 points make n cells. There can be no options.at.
inline StencilOperator cell_operator(const Uniform& edges, int order,
                                     const StencilOptions& options = {}) {
  return StencilOperator(detail::uniform_cell_operator(edges, order, options));
}

/// WENO's constants for the point `at` of the middle cell. The number of cells is the accuracy.
/// Throws if that is not odd and from 3 to max_weno_accuracy, or if the point has no ideal weights.
template <class Edges>
WenoTable<double, arma::vec, arma::mat> weno_table(const arma::Base<double, Edges>& edges,
                                                   double at) {
  const auto dense = [](const Matrix<double>& m) {
    return arma::mat(m.view().data, m.rows(), m.columns());
  };
  const WenoTable<> found = weno_table(detail::listed(edges), at);
  WenoTable<double, arma::vec, arma::mat> table{
      dense(found.stencils), found.ideal, {}, {}, found.factors};
  for (const Matrix<double>& form : found.indicators) table.indicators.push_back(dense(form));
  for (const Matrix<double>& rows : found.squares) table.squares.push_back(dense(rows));
  return table;
}

/// BasicWeno, for vectors, matrices and cubes of double or float. A result takes the size of the
/// averages, and may be the same object. Each apply throws unless the axis has cells() entries.
class Weno : public BasicWeno {
 public:
  using BasicWeno::apply;
  using BasicWeno::BasicWeno;

  /// For the cells between these edges, with the errors of BasicWeno's constructor.
  template <class Edges>
  explicit Weno(const arma::Base<double, Edges>& edges, const WenoOptions& options = {})
      : BasicWeno(detail::listed(edges), options) {}

  /// Axis 0 runs down each column and axis 1 along each row.
  template <std::floating_point T, class Averages>
  void apply(arma::Mat<T>& result, const arma::Base<T, Averages>& averages, std::size_t axis,
             const WenoApplyOptions& options = {}) const {
    const arma::Mat<T>& data = averages.get_ref();
    if ((result.vec_state == 1 && data.n_cols != 1) ||
        (result.vec_state == 2 && data.n_rows != 1)) {
      detail::fail(ErrorCode::shape_mismatch, "the result is ", data.n_rows, " x ", data.n_cols,
                   ", which this kind of vector cannot hold; pass a matrix");
    }
    fill(result, data, {data.n_rows, data.n_cols}, axis, options);
  }

  /// Down each column, or along a single row.
  template <std::floating_point T, class Averages>
  void apply(arma::Mat<T>& result, const arma::Base<T, Averages>& averages,
             const WenoApplyOptions& options = {}) const {
    const arma::Mat<T>& data = averages.get_ref();
    apply(result, data, data.n_rows == 1 ? 1 : 0, options);
  }

  /// Axis 2 runs across the slices.
  template <std::floating_point T, class Averages>
  void apply(arma::Cube<T>& result, const arma::BaseCube<T, Averages>& averages,
             std::size_t axis = 0, const WenoApplyOptions& options = {}) const {
    const arma::Cube<T>& data = averages.get_ref();
    fill(result, data, {data.n_rows, data.n_cols, data.n_slices}, axis, options);
  }

 private:
  template <class Array>
  void fill(Array& result, const Array& data, const Extents& extents, std::size_t axis,
            const WenoApplyOptions& options) const {
    result.copy_size(data);
    BasicWeno::apply(std::span(result.memptr(), result.n_elem),
                     std::span(data.memptr(), data.n_elem), extents, axis, options);
  }
};

}  // namespace fdw
