// Which matrix the options of the matrix command describe.
#pragma once

#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/weights/options.hpp>

#include "cli/arguments.hpp"

namespace fdw::cli {

enum class MatrixKind { polynomial, banded, rational, fourier, hermite, laguerre };

struct MatrixRecipe {
  MatrixKind kind = MatrixKind::polynomial;
  int order = 0;
  PlanOptions options = {};
  StencilOptions band = {};  ///< without its points
  int degree = 0;            ///< of a rational matrix
};

/// --order, and the options that choose among the kinds.
OptionGroup matrix_options();

/// Refuses every option that the kind would have to ignore.
MatrixRecipe matrix_recipe(const Arguments& arguments);

}  // namespace fdw::cli
