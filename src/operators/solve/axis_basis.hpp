// A basis in which the operator of one axis is diagonal, or failing that triangular.
#pragma once

#include <cstddef>
#include <fdweights/support/matrix.hpp>
#include <optional>
#include <vector>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

/// The operator K = R A E of one axis on its interior nodes. The other axes' operators come with
/// the factor M = R E, which is the identity unless an end is weak.
template <MatrixEntry T>
struct AxisPencil {
  EntryRows<T> stiffness;
  EntryRows<T> mass;
  std::size_t first;  ///< the index of the first interior node
  std::size_t nodes;  ///< on the whole axis

  [[nodiscard]] std::size_t size() const { return stiffness.rows(); }
  bool operator==(const AxisPencil& other) const;
};

/// With M^-1 K = V L V^-1. Both matrices span all the nodes, and are zero at the boundary ones.
template <MatrixEntry T>
struct AxisBasis {
  Matrix<T> to;    ///< V^-1 M^-1
  Matrix<T> from;  ///< V
  /// The diagonal of L. But in a real basis a + ib is followed by a - ib, and the two stand for the
  /// block [a b; -b a].
  std::vector<ComplexEntry> values;
  Matrix<T> upper = {};  ///< L, if it is triangular; otherwise empty
  double condition = 1;  ///< of V, scaled so that it is 1 if V is orthogonal
};

/// Nothing if the eigenvectors could not be found.
template <MatrixEntry T>
std::optional<AxisBasis<T>> eigenvector_basis(const AxisPencil<T>& pencil);

/// Schur's, which is unitary however far the operator is from normal.
std::optional<AxisBasis<ComplexEntry>> schur_basis(const AxisPencil<ComplexEntry>& pencil);

}  // namespace fdw::detail
