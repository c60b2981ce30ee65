#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/operators/fourier_operator.hpp>
#include <fdweights/support/error.hpp>
#include <limits>
#include <numbers>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "operators/axis_algebra.hpp"
#include "operators/axis_kind.hpp"
#include "operators/dense/multiply_lines.hpp"
#include "operators/fourier/circulant.hpp"
#include "operators/mesh.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw {
namespace detail {
namespace {

/// Up to this many nodes, the matrix's even and odd halves beat the transform on many lines. Where
/// the transform must be padded, they do so up to twice as many.
constexpr std::size_t most_dense_fourier_points = 256;
/// On fewer lines than this, reading the matrix takes longer than transforming them.
constexpr std::size_t least_dense_fourier_lines = 8;
/// Up to this many nodes the matrix serves even a single line.
constexpr std::size_t always_dense_fourier_points = 32;

/// (i k w)^order for each mode, with w = 2 pi / period. The highest mode of an even number of nodes
/// is a cosine, and keeps only the real part.
std::vector<PreciseComplex> fourier_eigenvalues(std::size_t n, int order,
                                                std::optional<double> period) {
  const long double w = period ? 2 * std::numbers::pi_v<long double> / *period : 1;
  const auto size = [&](std::size_t k) { return std::pow(static_cast<long double>(k) * w, order); };
  const long double largest = size(n / 2);
  const bool overflows = largest > std::numeric_limits<double>::max();
  if (overflows || largest / static_cast<long double>(n) < std::numeric_limits<double>::min()) {
    fail(ErrorCode::out_of_range, "the Fourier derivatives of order ", order, " on ", n, " nodes ",
         overflows ? "overflow" : "underflow", "; rescale the period, or lower the order");
  }
  const PreciseComplex turn =
      std::array<PreciseComplex, 4>{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}}[order % 4];
  std::vector<PreciseComplex> eigenvalues(n);
  for (std::size_t k = 0; 2 * k <= n; ++k) {
    eigenvalues[k] = size(k) * (2 * k == n ? turn.real() : turn);
    if (k > 0) eigenvalues[n - k] = std::conj(eigenvalues[k]);
  }
  return eigenvalues;
}

class FourierKind final : public AxisKind {
 public:
  FourierKind(std::size_t n, int order, const FourierOptions& options)
      : AxisKind({.rows = options.at ? options.at->size() : n,
                  .columns = n,
                  .order = order,
                  .accuracy = std::max(static_cast<int>(n) - order, 0),
                  .period = options.period.value_or(2 * std::numbers::pi)}),
        given_period_(options.period) {
    const bool only_dense =
        options.at || options.rounding != Rounding::standard || n <= always_dense_fourier_points;
    if (only_dense || n <= (transform_length(n) == n ? 1 : 2) * most_dense_fourier_points) {
      require_fourier(n, order);
      Matrix<double> entries(facts_.rows, n);
      fourier_diffmat(entries.view(), order, options);
      dense_.emplace(std::move(entries));
    }
    if (!only_dense) fast_.emplace(fourier_eigenvalues(n, order, options.period));
  }

  void apply(const Lines& lines) const override {
    if (fast_ && (!dense_ || lines.values().lines() < least_dense_fourier_lines)) {
      return fast_->apply(lines);
    }
    dense_->apply(lines);
  }

  void visit_rows(RowRange range, const RowVisitor& visit) const override {
    if (dense_)
      return visit_matrix_rows(dense_->matrix().row_range(range.first, range.count), visit);
    const std::size_t n = facts_.columns;
    const std::vector<double> origin{0};
    std::vector<double> row(n);
    fourier_diffmat(MatrixView<double>{row.data(), 1, n}, facts_.order,
                    {.period = given_period_, .at = origin});
    std::vector<std::size_t> columns(n);
    std::iota(columns.begin(), columns.end(), 0);
    // Each row is the one before it, moved one place to the right.
    std::rotate(row.begin(), row.end() - static_cast<std::ptrdiff_t>(range.first), row.end());
    for (std::size_t i = 0; i < range.count; ++i) {
      visit(columns, row);
      std::rotate(row.begin(), row.end() - 1, row.end());
    }
  }

  /// On the nodes, an even derivative is symmetric and an odd one antisymmetric.
  [[nodiscard]] std::optional<BasicAxisOperator> transpose() const override {
    if (!fast_) return std::nullopt;
    const BasicFourierOperator same(facts_.columns, facts_.order, {.period = given_period_});
    return axis_sum({{facts_.order % 2 == 0 ? 1 : -1, same}});
  }

 private:
  std::optional<double> given_period_;
  std::optional<DenseProduct> dense_;
  std::optional<CirculantProduct> fast_;
};

BasicAxisOperator fourier_kind(std::size_t points, int order, const FourierOptions& options) {
  const FloatingPointScope scope;
  if (points > max_fourier_points) {
    fail(ErrorCode::limit_exceeded, points, " nodes are past the limit of ", max_fourier_points,
         " for a Fourier operator; use a stencil or a compact operator");
  }
  // Without a matrix there is no other limit on the nodes.
  require_fourier(std::min<std::size_t>(points, 1), order);
  if (options.period) require_period(*options.period);
  return AxisAccess::make<FourierKind>(points, order, options);
}

}  // namespace
}  // namespace detail

BasicFourierOperator::BasicFourierOperator(std::size_t points, int order,
                                           const FourierOptions& options)
    : BasicAxisOperator(detail::fourier_kind(points, order, options)) {}

}  // namespace fdw
