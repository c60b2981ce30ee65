// Which matrix the options of the matrix command describe.
#pragma once

#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/weights/options.hpp>

#include "cli/arguments.hpp"

namespace fdw::cli {

enum class MatrixKind { polynomial, banded, rational, fourier, hermite, laguerre, sinc };

struct MatrixRecipe {
  MatrixKind kind = MatrixKind::polynomial;
  int order = 0;
  PlanOptions options = {};
  StencilOptions band = {};  ///< without its points
  int degree = 0;            ///< of a rational matrix

  /// A rational matrix reaches its nearest doubles through fractions.
  [[nodiscard]] bool rounds_fractions() const {
    return kind == MatrixKind::rational && options.rounding == Rounding::correct;
  }
};

/// --order, and the options that choose among the kinds.
OptionGroup matrix_options();

/// Refuses every option that the kind would have to ignore.
MatrixRecipe matrix_recipe(const Arguments& arguments, int order);

}  // namespace fdw::cli
