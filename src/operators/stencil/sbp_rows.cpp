#include "operators/stencil/sbp_rows.hpp"

#include <algorithm>
#include <cmath>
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
      : rule_(rule),
        mesh_(mesh),
        scheme_(sbp_scheme<T>(rule.accuracy())),
        scale_(scale),
        midway_(!coefficient.empty() && coefficient.size() != mesh.nodes().size()) {
    spacings_.reserve(mesh.nodes().size());
    for (NodeIndex i = 0; i < mesh.size(); ++i) {
      spacings_.emplace_back(spacing_at(i) * T(scale));
      require_spacing_in_range(rounded(spacings_.back()), rule.order());
    }
    if (rule.order() == 1) return;
    const std::size_t count = coefficient.empty() ? spacings_.size() : coefficient.size();
    conductances_.reserve(count);
    for (std::size_t m = 0; m < count; ++m) {
      conductances_.emplace_back(T(coefficient.empty() ? 1 : coefficient[m]) / length_of(m));
    }
  }

  /// Needs a coefficient of ones.
  [[nodiscard]] ConductanceMap conductance_map() const {
    const Layout layout = rule_.layout(mesh_);
    ConductanceMap map{conductances_, {}, {}, {}};
    double largest_sum = 0;
    const auto append_row = [&](auto& weights, std::size_t row, Footprint on, double divisor) {
      const std::size_t start = weights.size();
      weights.resize(start + on.width);
      double sum = 0;
      for_each_share(static_cast<NodeIndex>(row), on,
                     [&](std::size_t k, std::size_t m, const T& norm, const T& share) {
                       if (share == 0) return;
                       weights[start + k].push_back({m, -share / norm / divisor});
                       sum += std::abs(share / norm);
                     });
      largest_sum = std::max(largest_sum, sum);
    };
    for (const LooseRow& loose : layout.loose) {
      append_row(map.loose, loose.row, loose.footprint, spacings_[loose.row]);
    }
    if (layout.band_rows > 0) append_row(map.band, layout.band_begin, layout.band_footprint, 1);
    for (std::size_t r = 0; r < layout.band_rows; ++r) {
      map.row_factors.push_back(1 / spacings_[layout.band_begin + r]);
    }
    map.gain =
        largest_sum * std::ranges::max(conductances_) / std::min(1.0, std::ranges::min(spacings_));
    return map;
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
    if (rule_.order() == 2) {
      for_each_share(i, footprint,
                     [&](std::size_t k, std::size_t m, const T& norm, const T& share) {
                       sums_[k] -= conductances_[m] / norm * share;
                     });
    }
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

  /// From node i, which lies in the first period, to node j.
  [[nodiscard]] T distance(NodeIndex i, NodeIndex j) const {
    return T(mesh_.nodes()[mesh_.column(j)]) - T(mesh_.nodes()[i]) +
           T(mesh_.turn()) * T(mesh_.turns(j));
  }

  /// The length that conductance m spans. A periodic grid's midpoints start before its first node.
  [[nodiscard]] T length_of(std::size_t m) const {
    if (!midway_) return spacings_[m];
    const auto before = static_cast<NodeIndex>(mesh_.periodic() && m == 0 ? spacings_.size() : m) -
                        (mesh_.periodic() ? 1 : 0);
    return distance(before, before + 1) * T(scale_ * upward());
  }

  /// |J|, from distances to the node itself, which lose nothing on a grid far from zero.
  [[nodiscard]] T spacing_at(NodeIndex i) const {
    const Placed own = place(i);
    T sum(0);
    T size(0);
    for (std::size_t k = 0; k < own.size(); ++k) {
      const NodeIndex j = own.on_mesh(k);
      const T term = own.node.derivative[k] * distance(i, j) * (own.direction * upward());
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

  /// Calls visit(k, m, norm, share) for each part, -b[m] share / norm, of weight k in row i times
  /// |J|. Only the footprint's own conductances have a share in a row, and none of it lies outside.
  template <std::invocable<std::size_t, std::size_t, const T&, const T&> Visit>
  void for_each_share(NodeIndex i, Footprint footprint, const Visit& visit) const {
    const NodeIndex first = footprint.first;
    const NodeIndex end = first + static_cast<NodeIndex>(footprint.width);
    const T& norm = place(i).node.norm;
    if (midway_) {
      // The flux through a wall is that through the midpoint beside it, so the end rows are zero.
      if (!mesh_.periodic() && (i == 0 || i == mesh_.size() - 1)) return;
      const auto own = static_cast<std::size_t>(i - first);
      const auto after = static_cast<std::size_t>(mesh_.periodic() ? i + 1 : i);
      visit(own - 1, after - 1, norm, T(-1));
      visit(own, after - 1, norm, T(1));
      visit(own, after, norm, T(1));
      return visit(own + 1, after, norm, T(-1));
    }
    for (NodeIndex m = first; m < end; ++m) {
      const Placed other = place(m);
      const std::size_t row = other.in_run(i);
      if (row >= other.size()) continue;
      for (NodeIndex j = first; j < end; ++j) {
        const std::size_t column = other.in_run(j);
        if (column >= other.size()) continue;
        visit(static_cast<std::size_t>(j - first), mesh_.column(m), norm,
              other.node.share(row, column));
      }
    }
  }

  SbpRule rule_;
  const Mesh& mesh_;
  const SbpScheme<T>& scheme_;
  double scale_;
  bool midway_;                  ///< whether the conductances lie between the nodes
  std::vector<T> spacings_;      ///< |J|
  std::vector<T> conductances_;  ///< a / |J|, or a over the gap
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

ConductanceMap conductance_map(const SbpRule& rule, const Mesh& mesh, double scale,
                               std::size_t count) {
  return StretchedSbp<double>(rule, mesh, scale, std::vector(count, 1.0)).conductance_map();
}

}  // namespace fdw::detail
