// An elimination, arranged to be applied at every stage of a time step. Its rows fall into runs
// that repeat one pattern at even steps, as the nodes of a face do, so few indices are read.
#pragma once

#include <cstddef>
#include <fdweights/operators/boundary.hpp>
#include <span>
#include <vector>

#include "operators/boundary/elimination.hpp"

namespace fdw::detail {

class BoundaryRuns {
 public:
  /// `nodes` are those that the rows take over.
  BoundaryRuns(const Elimination& solved, std::span<const std::size_t> nodes);

  /// Sets u at those nodes. The values are by rank, and T is complex if they or any weight are.
  template <BoundarySample T, MatrixEntry Value>
  void impose(std::span<T> u, std::span<const Value> values) const;

  struct Run {
    std::size_t node;  ///< of the first row
    std::size_t rank;
    std::size_t count = 1;
    std::size_t node_step = 1;
    std::size_t rank_step = 1;
    std::size_t node_terms = 0;   ///< a row's terms in u, which come first
    std::size_t value_terms = 0;  ///< its terms in the values
    std::size_t offsets = 0;      ///< where those of the terms, from the node or the rank, begin
    std::size_t weights = 0;      ///< where the weights begin
    std::size_t weight_step = 0;  ///< from row to row; 0 if all share them
  };

 private:
  void add_run(Run run, const Elimination& solved);

  std::vector<Run> runs_;
  std::vector<std::ptrdiff_t> offsets_;
  std::vector<double> real_weights_;
  std::vector<ComplexEntry> weights_;  ///< empty if they are all real
};

}  // namespace fdw::detail
