// The spectrum of a model problem, for differentiation matrices of any kind.
#pragma once

#include <fdweights/analysis/spectrum.hpp>
#include <functional>
#include <span>
#include <vector>

namespace fdw::detail {

/// As spectrum(), for a matrix whose entries hold the rounding of terms of size `cancelled`.
Spectrum rounded_spectrum(MatrixView<const double> matrix, int time_order, double cancelled);

/// The ends of the nodes' span that take a boundary condition.
enum class BoundedEnds { none, lower, both };

struct Discretisation {
  std::span<const double> nodes;  ///< in any order
  BoundedEnds ends;
  std::vector<double> norm;  ///< none unless the matrices sum by parts
  std::function<Matrix<double>(int order)> matrix;
};

/// The order of the derivative in x that the equation holds.
int space_order(ModelEquation equation);

Spectrum model_spectrum(const Discretisation& scheme, const ModelProblem& problem);

}  // namespace fdw::detail
