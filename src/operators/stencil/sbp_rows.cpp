#include "operators/stencil/sbp_rows.hpp"

#include <algorithm>
#include <concepts>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/stencil/sbp_scheme.hpp"

namespace fdw::detail {
namespace {

template <Real T>
class StretchedSbp {
 public:
  StretchedSbp(const SbpRule& rule, const Mesh& mesh, double scale,
               std::span<const double> coefficient)
      : rule_(rule), mesh_(mesh), scheme_(sbp_scheme<T>(rule.accuracy())) {
    spacings_.reserve(mesh.nodes().size());
    for (NodeIndex i = 0; i < mesh.size(); ++i) {
      spacings_.emplace_back(spacing_at(i) * T(scale));
      require_spacing_in_range(rounded(spacings_.back()), rule.order());
    }
    if (rule.order() == 1) return;
    conductances_.reserve(spacings_.size());
    for (std::size_t i = 0; i < spacings_.size(); ++i) {
      conductances_.emplace_back(T(coefficient.empty() ? 1 : coefficient[i]) / spacings_[i]);
    }
  }

  [[nodiscard]] std::vector<double> norm() const {
    std::vector<double> result(spacings_.size());
    for (NodeIndex i = 0; i < mesh_.size(); ++i) result[i] = rounded(norm_at(i));
    return result;
  }

  void operator()(std::span<double> weights, std::size_t row, Footprint footprint) {
    const auto i = static_cast<NodeIndex>(row);
    first_ = footprint.first;
    sums_.assign(footprint.width, T(0));
    if (rule_.order() == 1) add_derivative(i);
    if (rule_.bias() != 0) add_damping(i);
    if (rule_.order() == 2) add_shares(i);
    // Adding zero turns -0 into 0.
    for (std::size_t k = 0; k < weights.size(); ++k) {
      weights[k] = rounded(sums_[k] / spacings_[row]) + 0.0;
    }
  }

 private:
  /// A node of the scheme, laid on the mesh: at the far end, in mirror image.
  struct Placed {
    const SbpNode<T>& node;
    NodeIndex origin;
    int direction;

    [[nodiscard]] std::size_t size() const { return node.derivative.size(); }
    [[nodiscard]] NodeIndex on_mesh(std::size_t k) const {
      return origin + direction * static_cast<NodeIndex>(k);
    }
    /// The inverse of on_mesh; size() or more for a node outside the run.
    [[nodiscard]] std::size_t in_run(NodeIndex j) const {
      return static_cast<std::size_t>(direction * (j - origin));
    }
  };

  static double rounded(const T& value) {
    if constexpr (std::same_as<T, double>) {
      return value;
    } else {
      return to_double(value);
    }
  }

  [[nodiscard]] Placed place(NodeIndex i) const {
    const NodeIndex inner = std::ssize(scheme_.nodes) - 1;
    const NodeIndex depth = mesh_.periodic() ? inner : std::min({i, mesh_.size() - 1 - i, inner});
    const int direction = depth == inner || depth == i ? 1 : -1;
    const SbpNode<T>& node = scheme_.nodes[depth];
    return {node, i - direction * static_cast<NodeIndex>(node.centre), direction};
  }

  [[nodiscard]] int upward() const { return mesh_.ascends() ? 1 : -1; }
  [[nodiscard]] T norm_at(NodeIndex i) const { return place(i).node.norm * spacings_[i]; }

  /// |J|, from distances to the node itself, which lose nothing on a grid far from zero.
  [[nodiscard]] T spacing_at(NodeIndex i) const {
    const Placed own = place(i);
    T sum(0);
    T size(0);
    for (std::size_t k = 0; k < own.size(); ++k) {
      const NodeIndex j = own.on_mesh(k);
      const T distance = T(mesh_.nodes()[mesh_.column(j)]) - T(mesh_.nodes()[i]) +
                         T(mesh_.turn()) * T(mesh_.turns(j));
      const T term = own.node.derivative[k] * distance * (own.direction * upward());
      sum += term;
      size += magnitude(term);
    }
    // Where J should vanish, as at the start of x = j^2, rounding gives it either sign.
    if (rounded(sum) <= 1e-6 * rounded(size)) {
      fail(ErrorCode::invalid_argument, "the grid is stretched too roughly at node ", i, " (",
           mesh_.nodes()[i], ") for summation by parts at accuracy ", rule_.accuracy(),
           ": the norm is not positive there; let the spacing change more gently, or lower the "
           "accuracy");
    }
    return sum;
  }

  void add_derivative(NodeIndex i) {
    const Placed own = place(i);
    for (std::size_t k = 0; k < own.size(); ++k) {
      sums_[own.on_mesh(k) - first_] += own.node.derivative[k] * (own.direction * upward());
    }
  }

  void add_damping(NodeIndex i) {
    const T strength = scheme_.damping * -rule_.bias() / place(i).node.norm;
    const NodeIndex length = std::ssize(scheme_.difference);
    for (NodeIndex start = i + 1 - length; start <= i; ++start) {
      if (!mesh_.periodic() && (start < 0 || start + length > mesh_.size())) continue;
      for (NodeIndex k = 0; k < length; ++k) {
        sums_[start + k - first_] +=
            strength * scheme_.difference[i - start] * scheme_.difference[k];
      }
    }
  }

  /// Only the nodes of the footprint have a share in this row, and none of it lies outside.
  void add_shares(NodeIndex i) {
    const NodeIndex end = first_ + std::ssize(sums_);
    for (NodeIndex m = first_; m < end; ++m) {
      const Placed other = place(m);
      const std::size_t row = other.in_run(i);
      if (row >= other.size()) continue;
      const T factor = conductances_[mesh_.column(m)] / place(i).node.norm;
      for (NodeIndex j = first_; j < end; ++j) {
        const std::size_t column = other.in_run(j);
        if (column < other.size()) sums_[j - first_] -= factor * other.node.share(row, column);
      }
    }
  }

  SbpRule rule_;
  const Mesh& mesh_;
  const SbpScheme<T>& scheme_;
  std::vector<T> spacings_;      ///< |J|
  std::vector<T> conductances_;  ///< a / |J|
  NodeIndex first_ = 0;          ///< the node of sums_[0]
  std::vector<T> sums_;          ///< the row at hand, times |J|
};

template <Real T>
SbpRows with_its_norm(StretchedSbp<T> rows) {
  std::vector<double> norm = rows.norm();
  return {std::move(norm), std::move(rows)};
}

}  // namespace

SbpRows sbp_rows(const SbpRule& rule, const Mesh& mesh, double scale,
                 std::span<const double> coefficient, bool exact) {
  if (exact) return with_its_norm(StretchedSbp<Rational>(rule, mesh, scale, coefficient));
  return with_its_norm(StretchedSbp<double>(rule, mesh, scale, coefficient));
}

}  // namespace fdw::detail
