// Rows that are right at any scale and whatever cancels: each goes to the enclosed kernel, and what
// that leaves in doubt goes on to MPFR and to integers.
#pragma once

#include <cstddef>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>

#include "kernels/enclosed/tiles.hpp"
#include "support/lazy.hpp"
#include "weights/doubt_resolver.hpp"

namespace fdw::detail {

class EnclosedRows {
 public:
  struct Job {
    std::span<const double> points;
    std::size_t order;
    MatrixView<double> result;
    /// With standard rounding, an entry need only be right beside the row's largest.
    Rounding rounding;
    bool zero_row_sums;
  };

  /// The nodes must outlive this.
  EnclosedRows(const NodeSet<double>* nodes, Memory memory);

  /// Fills these rows of the result. The list is reordered.
  void fill(const Job& job, std::span<std::size_t> rows, Memory memory) const;

 private:
  /// With every node near, a row takes several times as long, but at high orders keeps more bits.
  enum class Near { few, all };

  void fill_batch(const Job& job, std::span<const std::size_t> rows, Near near,
                  Memory memory) const;
  /// Returns false if the row is still in doubt.
  [[nodiscard]] bool settle(const Job& job, std::size_t i, const Tile& tile,
                            std::size_t lane) const;
  void resolve(const Job& job, std::size_t i) const;

  const NodeSet<double>* nodes_;
  EnclosedNodes enclosed_;
  Lazy<DoubtResolver> resolver_;
};

}  // namespace fdw::detail
