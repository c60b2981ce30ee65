// Which matrix the options of the matrix command describe, and what it costs.
#pragma once

#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/weights/options.hpp>

#include "cli/arguments.hpp"
#include "cli/problem.hpp"

namespace fdw::cli {

enum class MatrixKind { polynomial, banded, rational, fourier, hermite, laguerre, sinc };

/// Which of a staggered pair a band is, if either.
enum class Staggering { none, up, down };

struct MatrixRecipe {
  MatrixKind kind = MatrixKind::polynomial;
  int order = 0;
  PlanOptions options = {};
  StencilOptions band = {};  ///< without its points
  int degree = 0;            ///< of a rational matrix
  Staggering staggering = Staggering::none;

  /// A rational matrix reaches its nearest doubles through fractions.
  [[nodiscard]] bool rounds_fractions() const {
    return kind == MatrixKind::rational && options.rounding == Rounding::correct;
  }

  /// Refuses a matrix that would take too long to compute and write.
  void require_affordable(const Arguments& arguments, const Workload& work,
                          io::Format format) const;
  /// The same for a matrix of doubles.
  void require_affordable(const Arguments& arguments, const Problem<double>& problem,
                          io::Format format) const {
    require_affordable(
        arguments, rounds_fractions() ? workload_of(as_fractions(problem)) : workload_of(problem),
        format);
  }
};

/// --order, and the options that choose among the kinds.
OptionGroup matrix_options();

/// Refuses every option that the kind would have to ignore.
MatrixRecipe matrix_recipe(const Arguments& arguments, int order);

}  // namespace fdw::cli
