// With orthonormal rows Q that span those of L H^-1/2, P = I - H^-1/2 Q* Q H^1/2. That avoids
// L H^-1 L*, whose condition number is the square of theirs. Conditions that share no node are
// orthogonal already, so the work falls into small patches: an end, or a corner.
#include "operators/boundary/projection.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <map>
#include <vector>

#include "operators/boundary/tied_sets.hpp"

namespace fdw::detail {
namespace {

struct ConditionPatch {
  std::vector<std::size_t> nodes;                      ///< ascending
  std::vector<std::vector<ComplexEntry>> orthonormal;  ///< Q, with a column for each of them

  [[nodiscard]] std::size_t place(std::size_t node) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(nodes, node) - nodes.begin());
  }

  /// Gram-Schmidt, done twice so that nearly dependent rows come out orthogonal too.
  void add(std::vector<ComplexEntry> row) {
    const double size = largest_entry<ComplexEntry>(row);
    for (int pass = 0; pass < 2; ++pass) {
      for (const std::vector<ComplexEntry>& q : orthonormal) {
        ComplexEntry share = 0;
        for (std::size_t k = 0; k < row.size(); ++k) share += row[k] * std::conj(q[k]);
        for (std::size_t k = 0; k < row.size(); ++k) row[k] -= share * q[k];
      }
    }
    double length = 0;
    for (const ComplexEntry& value : row) length = std::hypot(length, std::abs(value));
    if (length <= 4 * entry_roundoff * size) {
      fail(ErrorCode::singular, "the conditions near node ", nodes.front(), " repeat or ",
           "contradict each other; replace one with a condition that says something new");
    }
    for (ComplexEntry& value : row) value /= length;
    orthonormal.push_back(std::move(row));
  }
};

}  // namespace

EntryRows<ComplexEntry> projection_onto(const EntryRows<ComplexEntry>& conditions,
                                        std::span<const double> norm) {
  require_finite(norm, "weight of the norm");
  std::vector<double> roots(norm.size());
  for (std::size_t node = 0; node < norm.size(); ++node) {
    if (norm[node] <= 0) {
      fail(ErrorCode::invalid_argument, "the weight of the norm at index ", node, " is ",
           norm[node], "; give positive ones, such as an operator's norm()");
    }
    roots[node] = std::sqrt(norm[node]);
  }

  TiedSets tied(norm.size());
  for (std::size_t i = 0; i < conditions.rows(); ++i) {
    for (std::size_t k = conditions.starts[i]; k < conditions.starts[i + 1]; ++k) {
      tied.tie(conditions.columns[conditions.starts[i]], conditions.columns[k]);
    }
  }
  std::vector<bool> held(norm.size());
  for (const std::size_t node : conditions.columns) held[node] = true;
  std::map<std::size_t, ConditionPatch> patches;
  for (std::size_t node = 0; node < norm.size(); ++node) {
    if (held[node]) patches[tied.set_of(node)].nodes.push_back(node);
  }
  for (std::size_t i = 0; i < conditions.rows(); ++i) {
    ConditionPatch& patch = patches[tied.set_of(conditions.columns[conditions.starts[i]])];
    std::vector<ComplexEntry> row(patch.nodes.size());
    for (std::size_t k = conditions.starts[i]; k < conditions.starts[i + 1]; ++k) {
      row[patch.place(conditions.columns[k])] = conditions.values[k] / roots[conditions.columns[k]];
    }
    patch.add(std::move(row));
  }

  EntryRows<ComplexEntry> result;
  for (std::size_t node = 0; node < norm.size(); ++node) {
    if (held[node]) {
      const ConditionPatch& patch = patches[tied.set_of(node)];
      const std::size_t i = patch.place(node);
      for (std::size_t j = 0; j < patch.nodes.size(); ++j) {
        ComplexEntry entry = i == j ? 1 : 0;
        for (const std::vector<ComplexEntry>& q : patch.orthonormal)
          entry -= std::conj(q[i]) * q[j];
        result.add(patch.nodes[j], entry * (roots[patch.nodes[j]] / roots[node]));
      }
    } else {
      result.add(node, 1);
    }
    result.end_row();
  }
  return result;
}

}  // namespace fdw::detail
