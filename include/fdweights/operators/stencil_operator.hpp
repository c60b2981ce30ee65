// A derivative on a one-dimensional grid, as one short stencil a row. This header takes spans and
// views; fdw::StencilOperator adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/support/matrix.hpp>
#include <fdweights/weights/options.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace fdw {

/// The most nodes in one row of a stencil operator.
inline constexpr int max_width = 256;

/// What the rows near the ends of a grid are made for.
enum class Closure {
  one_sided,  ///< the same accuracy as inside; stepped in time, such rows can blow up
  sbp,        ///< summation by parts: half the accuracy, and an energy estimate
};

inline constexpr std::array all_closures{Closure::one_sided, Closure::sbp};

/// The name that the command uses, such as "one-sided".
FDW_API std::string_view name(Closure closure);
/// The closure of that name. The error for any other text lists the names.
FDW_API Closure closure_named(std::string_view text);

/// The nodes j * spacing, for j below `points`, exactly: they are never rounded or stored.
struct Uniform {
  std::size_t points = 0;
  double spacing = 1;  ///< negative if the grid descends
};

struct StencilOptions {
  /// The number of nodes in every row. Give this or the accuracy; with neither, the accuracy is 2.
  std::optional<int> width = std::nullopt;
  /// The order of accuracy that every row must reach, on as few nodes as will do.
  std::optional<int> accuracy = std::nullopt;
  /// Leans each stencil this many steps towards greater x. Upwind of a positive velocity is -1.
  int bias = 0;
  /// One point for each row, in any order; the nodes themselves if left out.
  OptionalValues<double> at = std::nullopt;
  /// Makes the grid periodic. The nodes cover one period, without the repeated end.
  std::optional<double> period = std::nullopt;
  Rounding rounding = Rounding::standard;
  /// Closure::sbp takes orders 1 and 2 at accuracy 2, 4, 6 or 8, which is then the accuracy inside.
  /// At order 1, a bias of -1 and of 1 give its upwind pair.
  Closure closure = Closure::one_sided;
};

/// Compressed sparse rows: row r has the entries from starts[r] up to starts[r + 1].
template <std::integral Index = std::size_t>
struct Csr {
  std::vector<Index> starts;
  std::vector<Index> columns;  ///< ascending within each row
  std::vector<double> values;  ///< none is zero
};

/// The sizes of an array whose first index runs fastest, as in Armadillo and Fortran.
struct Extents {
  std::size_t rows = 1;
  std::size_t columns = 1;
  std::size_t slices = 1;
};

class BasicStencilOperator;

namespace detail {

class StencilTable;
struct StencilAccess;

struct RowRange {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// The rows of an operator on a Uniform grid that hold its one inner stencil, each a node further
/// on than the last and none wrapping round. Empty for other operators, and on very short grids.
FDW_API RowRange shared_rows(const BasicStencilOperator& d);

/// Refuses rows that the operator lacks, and counts past `max_index`.
FDW_API void require_csr_range(std::size_t first, std::size_t count, std::size_t rows,
                               std::size_t columns, std::size_t width, std::size_t max_index);
/// The extents after a rows x columns operator has acted along `axis`, if it can.
FDW_API Extents applied_extents(const Extents& extents, std::size_t axis, std::size_t rows,
                                std::size_t columns);

}  // namespace detail

/// Threads may share an operator as long as none of them updates it.
class FDW_API BasicStencilOperator {
 public:
  using Complex = std::complex<double>;

  /// The nodes must strictly ascend or strictly descend.
  BasicStencilOperator(std::span<const double> nodes, int order,
                       const StencilOptions& options = {});
  /// All inner rows share one stencil, and every weight is correctly rounded. A period must be
  /// points * |spacing|, and there can be no evaluation points.
  BasicStencilOperator(const Uniform& grid, int order, const StencilOptions& options = {});
  BasicStencilOperator(const BasicStencilOperator& other);
  BasicStencilOperator(BasicStencilOperator&& other) noexcept;
  BasicStencilOperator& operator=(const BasicStencilOperator& other);
  BasicStencilOperator& operator=(BasicStencilOperator&& other) noexcept;
  ~BasicStencilOperator();

  /// The number of evaluation points.
  [[nodiscard]] std::size_t rows() const;
  /// The number of nodes.
  [[nodiscard]] std::size_t columns() const;
  [[nodiscard]] int order() const;
  /// The order of accuracy of the least accurate row: on a closed grid, that at the ends.
  [[nodiscard]] int accuracy() const;
  /// The order of accuracy of the most accurate row: that away from the ends.
  [[nodiscard]] int inner_accuracy() const;
  /// The number of nodes in the widest row.
  [[nodiscard]] std::size_t width() const;
  [[nodiscard]] std::optional<double> period() const;
  [[nodiscard]] Closure closure() const;
  /// The diagonal of H, for Closure::sbp: positive quadrature weights, the same for both orders. On
  /// ascending nodes the first derivative has H D + (H D)^T = diag(-1, 0, ..., 0, 1).
  [[nodiscard]] std::vector<double> norm() const;

  /// Becomes the operator that the same options give on these nodes, of which there must be as many
  /// as before. After an Error it is as it was.
  void update(std::span<const double> nodes);
  /// The same, for an operator whose own evaluation points have moved too.
  void update(std::span<const double> nodes, std::span<const double> at);

  // No form of apply allocates, unless the result overlaps the values, which are then copied first.

  /// result = D values.
  void apply(std::span<double> result, std::span<const double> values) const;
  void apply(std::span<Complex> result, std::span<const Complex> values) const;
  /// Down each column. To go along each row, pass both views transposed().
  void apply(MatrixView<double> result, MatrixView<const double> values) const;
  void apply(MatrixView<Complex> result, MatrixView<const Complex> values) const;
  /// Along axis 0, 1 or 2 of values with these extents. The result has rows() entries on that axis.
  void apply(std::span<double> result, std::span<const double> values, const Extents& extents,
             std::size_t axis) const;
  void apply(std::span<Complex> result, std::span<const Complex> values, const Extents& extents,
             std::size_t axis) const;

  /// Writes the stencil of row i by ascending column, zero weights included, and returns its
  /// length. Both spans need room for width() entries.
  std::size_t row(std::span<std::size_t> indices, std::span<double> weights, std::size_t i) const;

  /// `count` rows, starting from row `first`.
  template <std::integral Index = std::size_t>
  [[nodiscard]] Csr<Index> csr(std::size_t first, std::size_t count) const {
    detail::require_csr_range(first, count, rows(), columns(), width(),
                              std::numeric_limits<Index>::max());
    Csr<Index> result;
    result.starts.reserve(count + 1);
    result.columns.reserve(count * width());
    result.values.reserve(count * width());
    result.starts.push_back(0);
    std::array<std::size_t, max_width> indices{};
    std::array<double, max_width> weights{};
    for (std::size_t i = first; i < first + count; ++i) {
      const std::size_t length = row(indices, weights, i);
      for (std::size_t k = 0; k < length; ++k) {
        if (weights[k] == 0) continue;
        result.columns.push_back(static_cast<Index>(indices[k]));
        result.values.push_back(weights[k]);
      }
      result.starts.push_back(static_cast<Index>(result.values.size()));
    }
    return result;
  }

  template <std::integral Index = std::size_t>
  [[nodiscard]] Csr<Index> csr() const {
    return csr<Index>(0, rows());
  }

 private:
  friend struct detail::StencilAccess;
  explicit BasicStencilOperator(std::unique_ptr<detail::StencilTable> table);

  std::unique_ptr<detail::StencilTable> table_;
};

/// (a u')' in conservative form, for a coefficient a >= 0 with one value for each node. It sums by
/// parts whatever options.closure says; with a = 1 it is that closure's second derivative.
FDW_API BasicStencilOperator diffusion(std::span<const double> nodes,
                                       std::span<const double> coefficient,
                                       const StencilOptions& options = {});
FDW_API BasicStencilOperator diffusion(const Uniform& grid, std::span<const double> coefficient,
                                       const StencilOptions& options = {});

}  // namespace fdw
