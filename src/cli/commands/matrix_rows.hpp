// The matrix that a recipe describes, of whichever kind.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "cli/commands/matrix_recipe.hpp"
#include "cli/problem.hpp"

namespace fdw::cli {

/// Fills a block of rows that starts at the given row. It refers to its recipe and its problem.
template <Scalar T>
using Filler = std::function<void(MatrixView<T>, std::size_t)>;

/// For all but Fourier matrices, and bands of doubles. The blocks must start out as zeros.
template <Scalar T>
Filler<T> filler(const MatrixRecipe& recipe, const Problem<T>& problem);

template <Scalar T>
std::span<const T> row_points(const Problem<T>& problem) {
  return problem.at.empty() ? problem.nodes : problem.at;
}

std::vector<Rational> exact_row(const Filler<Rational>& fill, std::size_t columns, std::size_t i);

BasicStencilOperator band_of(const MatrixRecipe& recipe, const Problem<double>& problem);
/// Refers to `band`.
io::SparseRows sparse_rows(const BasicStencilOperator& band);

using RowUser = std::function<void(const io::Rows<double>&)>;

/// Hands `use` the matrix of any kind but a band, and then warns if its method lost digits.
void use_dense_rows(const Arguments& arguments, const MatrixRecipe& recipe,
                    const Problem<double>& problem, const RowUser& use);

/// The matrix command's options, but for --order, --at, --digits, --exact and the output.
std::vector<OptionGroup> square_matrix_options();

struct SquareMatrix {
  std::vector<double> nodes;
  Matrix<double> entries;
  MatrixKind kind;
  bool periodic;
  std::optional<BasicStencilOperator> band;  ///< if that is its kind
};

/// The matrix that those options describe, on at most `limit` nodes.
SquareMatrix square_matrix(const Arguments& arguments, int order, std::size_t limit);
/// The same on nodes that are already read: standard input can be read only once.
SquareMatrix square_matrix(const Arguments& arguments, int order, std::vector<double> nodes);

}  // namespace fdw::cli
