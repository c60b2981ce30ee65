// The nodes of a stencil operator once they have been checked, and where a point lies among them.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

namespace fdw::detail {

/// Counts nodes from node 0. On a periodic mesh it runs on past both ends.
using NodeIndex = std::ptrdiff_t;

/// A point at or after node `node`, and before the next.
struct Location {
  enum Kind { on_node, first_half, midway, second_half };
  NodeIndex node = 0;
  Kind kind = on_node;
};

/// Refuses a period that is not a positive number.
void require_period(double period);
/// Refuses a spacing at which the weights of this order would overflow or underflow.
void require_spacing_in_range(double spacing, int order);

class Mesh {
 public:
  /// Keeps a view of the nodes, of which there must be at least one.
  Mesh(std::span<const double> nodes, std::optional<double> period);

  [[nodiscard]] std::span<const double> nodes() const { return nodes_; }
  [[nodiscard]] NodeIndex size() const { return std::ssize(nodes_); }
  [[nodiscard]] bool ascends() const { return direction_ > 0; }
  [[nodiscard]] bool periodic() const { return period_ != 0; }
  /// What to add to node j to reach node j + size().
  [[nodiscard]] double turn() const { return direction_ * period_; }
  /// The whole periods between node 0 and this one, rounded down.
  [[nodiscard]] NodeIndex turns(NodeIndex node) const {
    return (node >= 0 ? node : node - size() + 1) / size();
  }
  [[nodiscard]] std::size_t column(NodeIndex node) const {
    return static_cast<std::size_t>(node - turns(node) * size());
  }

  /// From a node to one that may lie round the period. It loses nothing on a grid far from zero.
  [[nodiscard]] double distance(NodeIndex from, NodeIndex to) const {
    return (nodes_[column(to)] - nodes_[from]) + turn() * static_cast<double>(turns(to));
  }

  [[nodiscard]] double least_gap() const { return least_gap_; }
  [[nodiscard]] double greatest_gap() const { return greatest_gap_; }
  /// Whether the gaps differ by no more than the rounding of the nodes explains.
  [[nodiscard]] bool uniform() const { return uniform_; }

  /// Takes constant time if the point lies at or just after node `guess`.
  [[nodiscard]] Location locate(double point, NodeIndex guess) const;

 private:
  [[noreturn]] void refuse_nodes() const;
  [[nodiscard]] bool alike(double gap, double other) const;
  [[nodiscard]] double gap_after(NodeIndex node) const;

  std::span<const double> nodes_;
  double period_ = 0;
  double direction_ = 1;
  double least_gap_ = 1;
  double greatest_gap_ = 1;
  double rounding_ = 0;
  bool uniform_ = true;
};

}  // namespace fdw::detail
