// The coefficient a of (a u')', and the conductances b = a / length in which its rows are linear.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <span>
#include <vector>

#include "operators/mesh.hpp"

namespace fdw::detail {

/// Refuses a coefficient that is negative or not finite, or that fits neither the nodes nor the
/// midpoints. Returns its largest value.
double require_diffusivity(std::span<const double> coefficient, std::size_t nodes, bool periodic);

/// From the midpoints to the nodes. It keeps the accuracy on a smooth coefficient, and stays within
/// a factor of two of the midpoints beside each node, so that a jump cannot make it negative.
class NodeCoefficient {
 public:
  NodeCoefficient(const Mesh& mesh, int accuracy);
  void operator()(std::span<double> at_nodes, std::span<const double> at_midpoints) const;

 private:
  BasicStencilOperator interpolation_;
};

/// The weights of (a u')' as a linear map of its conductances, for one grid and one placing of a.
struct ConductanceMap {
  struct Term {
    std::size_t conductance;
    double factor;
  };

  std::vector<double> inverse_lengths;  ///< b = a * this
  std::vector<double> row_factors;      ///< 1 / |J|, by which each row of the band is multiplied
  /// For each weight of the band's first row. A later row takes later conductances.
  std::vector<std::vector<Term>> band;
  std::vector<std::vector<Term>> loose;  ///< for each weight of the loose rows, in full
  double gain = 0;                       ///< no weight exceeds this times the largest a
};

}  // namespace fdw::detail
