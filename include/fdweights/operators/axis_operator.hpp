// What every operator along one axis is and does. This header takes spans and views;
// fdw::AxisOperator adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/support/csr.hpp>
#include <fdweights/support/extents.hpp>
#include <fdweights/support/matrix.hpp>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace fdw {

/// What the rows near the ends of a grid are made for.
enum class Closure {
  one_sided,  ///< the same accuracy as inside; stepped in time, such rows can blow up
  sbp,        ///< summation by parts: half the accuracy, and an energy estimate
};

/// Every closure.
inline constexpr std::array all_closures{Closure::one_sided, Closure::sbp};

/// The name that the command uses, such as "one-sided".
FDW_API std::string_view name(Closure closure);
/// The closure of that name. The error for any other text lists the names.
FDW_API Closure closure_named(std::string_view text);

/// The nodes j * spacing, for j below `points`, exactly: they are never rounded or stored.
struct Uniform {
  std::size_t points = 0;  ///< the number of nodes
  double spacing = 1;      ///< negative if the grid descends
};

namespace detail {

class AxisKind;
struct AxisAccess;

/// Is given a row's columns, ascending, and its weights, of which some may be zero.
using RowVisitor = std::function<void(std::span<const std::size_t>, std::span<const double>)>;

}  // namespace detail

/// A linear map along one axis of an array, from columns() values to rows(). Stencil, compact,
/// dense and Fourier operators are kinds of it, and each converts to it. Copies are cheap and
/// independent, and threads may share an operator as long as none of them updates it.
class FDW_API BasicAxisOperator {
 public:
  /// The type of complex data.
  using Complex = std::complex<double>;

  /// The number of evaluation points.
  [[nodiscard]] std::size_t rows() const;
  /// The number of nodes.
  [[nodiscard]] std::size_t columns() const;
  /// The number of nodes in the widest row: all of them, unless this is a stencil operator.
  [[nodiscard]] std::size_t width() const;
  /// The order of the derivative.
  [[nodiscard]] int order() const;
  /// The order of accuracy of the least accurate row: on a closed grid, that at the ends.
  [[nodiscard]] int accuracy() const;
  /// The order of accuracy of the most accurate row: that away from the ends.
  [[nodiscard]] int inner_accuracy() const;
  /// The length of a periodic grid; nothing if the grid has ends.
  [[nodiscard]] std::optional<double> period() const;
  /// What the rows near the ends are made for.
  [[nodiscard]] Closure closure() const;
  /// The diagonal of H: a positive quadrature weight for each row, the same for both orders. On
  /// ascending nodes the first derivative has H D + (H D)^T = diag(-1, 0, ..., 0, 1). Throws an
  /// Error unless the closure is Closure::sbp.
  [[nodiscard]] std::vector<double> norm() const;

  /// result = D values, for columns() values and rows() results. Every form of apply throws an
  /// Error for other sizes. If the result overlaps the values they are copied first; otherwise a
  /// stencil operator allocates nothing.
  void apply(std::span<double> result, std::span<const double> values) const;
  /// The same for complex data.
  void apply(std::span<Complex> result, std::span<const Complex> values) const;
  /// Down each column. To go along each row, pass both views transposed().
  void apply(MatrixView<double> result, MatrixView<const double> values) const;
  /// The same for complex data.
  void apply(MatrixView<Complex> result, MatrixView<const Complex> values) const;
  /// Along axis 0, 1 or 2 of values with these extents. The result has rows() entries on that axis.
  void apply(std::span<double> result, std::span<const double> values, const Extents& extents,
             std::size_t axis) const;
  /// The same for complex data.
  void apply(std::span<Complex> result, std::span<const Complex> values, const Extents& extents,
             std::size_t axis) const;

  /// `count` rows of the matrix, starting from row `first`. Throws an Error if the operator lacks
  /// them, or if Index cannot count their entries.
  template <std::integral Index = std::size_t>
  [[nodiscard]] Csr<Index> csr(std::size_t first, std::size_t count) const {
    require_rows(first, count, std::numeric_limits<Index>::max());
    Csr<Index> result{.starts = {0}};
    result.starts.reserve(count + 1);
    result.columns.reserve(count * width());
    result.values.reserve(count * width());
    visit_rows(first, count,
               [&result](std::span<const std::size_t> indices, std::span<const double> weights) {
                 for (std::size_t k = 0; k < indices.size(); ++k) {
                   result.add(indices[k], weights[k]);
                 }
                 result.end_row();
               });
    return result;
  }

  /// The whole matrix.
  template <std::integral Index = std::size_t>
  [[nodiscard]] Csr<Index> csr() const {
    return csr<Index>(0, rows());
  }

 private:
  friend struct detail::AxisAccess;
  explicit BasicAxisOperator(std::shared_ptr<detail::AxisKind> kind) : kind_(std::move(kind)) {}

  void require_rows(std::size_t first, std::size_t count, std::size_t max_index) const;
  void visit_rows(std::size_t first, std::size_t count, const detail::RowVisitor& visit) const;

  std::shared_ptr<detail::AxisKind> kind_;
};

}  // namespace fdw
