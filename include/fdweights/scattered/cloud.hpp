// Sparse differentiation matrices on any nodes. This header takes views and gives compressed rows;
// Cloud, in <fdweights/fdweights.hpp>, takes and gives Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <concepts>
#include <cstddef>
#include <fdweights/detail/scattered/cloud_matrix.hpp>
#include <fdweights/scattered/partials.hpp>
#include <fdweights/support/csr.hpp>
#include <fdweights/support/matrix.hpp>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace fdw {

/// The most nodes in a cloud, and the most rows in one of its matrices.
inline constexpr std::size_t max_cloud_nodes = 10'000'000;
/// The most entries in the matrices of one call.
inline constexpr std::size_t max_cloud_entries = 1'000'000'000;

/// How a cloud makes its stencils.
struct CloudOptions {
  /// Every row is exact for polynomials of this total degree, which is at least the derivative's
  /// order. By default it is one more than the order, and at least 2.
  std::optional<int> degree = {};
  /// The nodes in every stencil. By default a stencil has twice as many as there are monomials of
  /// the degree, and takes more where those cannot serve.
  std::optional<std::size_t> width = {};
  /// The spline for differential equations, or least squares for noisy data.
  Fit fit = Fit::spline;
};

/// A matrix with one row for each point, or none. It refers to a view or to a named Armadillo
/// matrix, and holds a copy of a temporary or an expression.
class OptionalPoints : public std::optional<MatrixView<const double>> {
 public:
  /// No points.
  OptionalPoints() = default;
  /// Refers to a view's storage.
  template <std::convertible_to<MatrixView<const double>> View>
  OptionalPoints(const View& points) : optional(points) {}
  /// From a matrix of Armadillo's, or an expression for one.
  template <class Source>
    requires requires(const Source& source) { source.eval().memptr(); }
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): the constraint excludes copies
  OptionalPoints(Source&& source) {
    const auto& matrix = source.eval();
    emplace(MatrixView<const double>{matrix.memptr(), matrix.n_rows, matrix.n_cols});
    if constexpr (!std::is_lvalue_reference_v<Source> || !requires { source.memptr(); }) {
      copy_ = std::make_shared<const std::vector<double>>(matrix.begin(), matrix.end());
      value().data = copy_->data();
    }
  }

 private:
  std::shared_ptr<const std::vector<double>> copy_;
};

/// Which rows a cloud's matrix has. Its columns are always the nodes, in the order given.
struct CloudRows {
  /// A row for each of these points, in place of one for each node.
  OptionalPoints at = {};
  /// The rows start from this node or point. A share of the rows has the digits of the whole.
  std::size_t first = 0;
  /// How many rows there are. By default, all from `first` on.
  std::optional<std::size_t> count = {};
};

namespace detail {
class Neighbours;
}

/// Nodes in one to three dimensions, sorted for finding neighbours. It holds a copy of them and
/// never changes, so threads may share one. Copies are cheap.
class FDW_API BasicCloud {
 public:
  /// `nodes` has a row for each node and a column for each axis. Throws for nodes that are repeated
  /// or not finite, and for a count, a degree or a width past its limit.
  explicit BasicCloud(MatrixView<const double> nodes, const CloudOptions& options = {});

  /// Shares the nodes. There are no moves, so that no cloud is ever left empty.
  BasicCloud(const BasicCloud&) = default;
  /// Shares the nodes.
  BasicCloud& operator=(const BasicCloud&) = default;
  ~BasicCloud() = default;

  /// The number of nodes.
  [[nodiscard]] std::size_t size() const;
  /// The number of coordinates that a node has.
  [[nodiscard]] std::size_t dimensions() const;

  /// The matrix of one derivative, in compressed rows. Each row uses the nodes nearest its point;
  /// of nodes equally far, those that were given first.
  ///
  /// Throws ErrorCode::singular, naming a node and the degree that it could have, if a stencil
  /// cannot give the derivative. Throws ErrorCode::limit_exceeded if Index is too narrow.
  template <std::integral Index = std::size_t>
  [[nodiscard]] Csr<Index> csr(const Partials& derivative, const CloudRows& rows = {}) const {
    return std::move(csrs<Index>({derivative}, rows).front());
  }

  /// The same matrices for several derivatives, which share neighbours and factorisations.
  template <std::integral Index = std::size_t>
  [[nodiscard]] std::vector<Csr<Index>> csrs(const std::vector<Partials>& derivatives,
                                             const CloudRows& rows = {}) const {
    std::vector<Csr<Index>> result;
    for (detail::CloudMatrix& matrix : compute(derivatives, rows)) {
      result.push_back(std::move(matrix).template csr<Index>());
    }
    return result;
  }

 protected:
  /// The matrices as the threads leave them.
  [[nodiscard]] std::vector<detail::CloudMatrix> compute(const std::vector<Partials>& derivatives,
                                                         const CloudRows& rows) const;

 private:
  std::shared_ptr<const detail::Neighbours> neighbours_;
  CloudOptions options_;
};

}  // namespace fdw
