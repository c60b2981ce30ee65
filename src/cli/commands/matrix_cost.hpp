// What each kind of matrix costs. See cli/cost.hpp.
#pragma once

#include "cli/commands/matrix_recipe.hpp"
#include "cli/problem.hpp"

namespace fdw::cli {

/// One entry of a dense polynomial matrix of doubles.
double weight_seconds(const PlanOptions& options, double n, int order);

/// Each refuses a matrix that would take too long: in doubles, in fractions, or with --digits.
void require_affordable(const Arguments& arguments, const MatrixRecipe& recipe,
                        const Problem<double>& problem, io::Format format);
void require_affordable(const Arguments& arguments, const MatrixRecipe& recipe,
                        const Problem<Rational>& problem, io::Format format);
void require_affordable(const Arguments& arguments, const MatrixRecipe& recipe,
                        const PreciseProblem& problem, io::Format format);

}  // namespace fdw::cli
