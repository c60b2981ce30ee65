// How far a differentiation matrix is from the exact one, and what that does to a derivative.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/analysis/test_functions.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/support/matrix.hpp>
#include <fdweights/weights/options.hpp>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace fdw {

/// The most nodes whose exact weights are computed: the work grows with their square, or faster.
inline constexpr std::size_t max_analysed_nodes = 5'000;
/// The most exact weights in one call, counting every order from 0 to the highest.
inline constexpr std::size_t max_analysed_weights = 500'000'000;
/// The most nodes in a banded audit, whose work is linear in them.
inline constexpr std::size_t max_banded_audit_nodes = 1'000'000;

/// Whether double held the weights.
enum class Range {
  within,     ///< it did
  overflow,   ///< a weight is too large for it
  underflow,  ///< the largest of a row is too small for it
};

/// Plain ratios, each for the worst row. The first three belong to the matrix D, and are infinite
/// if it is out of range. The last three are relative to the true derivative's largest value.
struct Errors {
  double row_error = 0;         ///< a row's largest error over its largest exact weight
  double entry_error = 0;       ///< the relative error of a weight that is not truly zero
  double derivative_error = 0;  ///< of D * f, with samples and sums in double
  double truncation_error = 0;  ///< of the exact matrix on exact samples: the grid's doing
  double sampling_error = 0;    ///< the exact matrix on the samples' rounding errors: the data's
  Range range = Range::within;  ///< whether double held the weights
};

/// The whole decimal digits that a relative error leaves, from 0 to 16.
FDW_API int correct_digits(double error);

/// Is told the share of the work that is done: by any thread, but by one at a time.
using Progress = std::function<void(double)>;

/// What compare measures.
struct CompareOptions {
  /// The methods to measure; all of them by default.
  std::vector<Method> methods = {all_methods.begin(), all_methods.end()};
  TestFunction function = TestFunction::sine;  ///< for the errors of the derivative
  Progress progress = {};                      ///< may be left empty
};

/// One line of the result of compare.
struct Comparison {
  int order = 0;                             ///< of the derivative
  Method method = Method::partial_products;  ///< that made the matrix
  Errors errors = {};                        ///< of that matrix
};

/// The errors of diffmat(nodes, order) by each method, order by order. Orders that need more nodes
/// than there are are left out. Throws limit_exceeded past max_analysed_nodes or
/// max_analysed_weights.
FDW_API std::vector<Comparison> compare(std::span<const double> nodes,
                                        const std::vector<int>& orders,
                                        const CompareOptions& options = {});

/// What audit should take a matrix to be.
struct AuditOptions {
  /// One point for each row; the nodes themselves if left out.
  OptionalValues<double> at = std::nullopt;
  /// Takes each row for a stencil on just the nodes where it is not zero.
  bool banded = false;
  TestFunction function = TestFunction::sine;  ///< for the errors of the derivative
  Progress progress = {};                      ///< may be left empty
  /// Makes the grid periodic. A stencil's nodes then stand for their copies nearest its point, and
  /// a matrix that is not banded is taken for a Fourier matrix.
  std::optional<double> period = std::nullopt;
};

/// The errors of a matrix from anywhere, taken as the derivative of this order. It has a column for
/// each node and a row for each point, or this throws shape_mismatch. NaN or infinity in it counts
/// as overflow.
FDW_API Errors audit(MatrixView<const double> matrix, std::span<const double> nodes, int order,
                     const AuditOptions& options = {});
/// The banded audit of compressed rows, whatever options.banded says.
FDW_API Errors audit(const Csr<>& matrix, std::span<const double> nodes, int order,
                     const AuditOptions& options = {});

namespace detail {

/// Refuses what is past max_analysed_nodes or max_analysed_weights.
FDW_API void require_analysable(std::size_t rows, std::size_t nodes, int highest_order);

}  // namespace detail
}  // namespace fdw
