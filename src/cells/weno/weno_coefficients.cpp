#include "cells/weno/weno_coefficients.hpp"

#include <array>
#include <cmath>
#include <fdweights/detail/weights/dispatch.hpp>
#include <limits>
#include <numeric>
#include <optional>
#include <span>
#include <string_view>

#include "cells/edges.hpp"
#include "cells/formulas.hpp"
#include "kernels/cells/weno.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
namespace cells {
namespace {

constexpr std::size_t cells_per_batch = 256;

using StencilShares = std::array<double, max_weno_stencils>;

/// Refuses coefficients so large that an indicator could overflow in T, even on data near 1.
template <std::floating_point T>
void require_moderate(std::span<const double> coefficients, std::string_view type) {
  const double limit = std::sqrt(std::numeric_limits<T>::max()) / 1024;
  if (std::ranges::all_of(coefficients, [&](double c) { return std::abs(c) < limit; })) return;
  fail(ErrorCode::out_of_range, "the widths of neighbouring cells differ too much for WENO in ",
       type, "; merge the narrowest cells, or lower the accuracy");
}

/// The ideal weights at the edge of index `own`, of the stencils of k cells among these edges.
/// There a stencil interpolates the mean from that edge to each of its others, so Aitken's lemma
/// splits the wide stencil into narrower ones, and adds only positive terms.
StencilShares ideal_at_edge(std::span<const double> edges, std::size_t own, std::size_t k) {
  const auto other = [&](std::size_t j) { return edges[j < own ? j : j + 1] - edges[own]; };
  StencilShares shares{1};
  for (std::size_t count = 1, width = edges.size() - 1; width > k; ++count, --width) {
    for (std::size_t r = count; r-- > 0;) {
      const double low = other(r);
      const double high = other(r + width - 1);
      shares[r + 1] += shares[r] * (low / (low - high));
      shares[r] *= high / (high - low);
    }
  }
  return shares;
}

/// Rewrites weights for averages as weights for the differences between neighbours, in all columns
/// but the last. What is left over falls on the average of cell `own`.
void weigh_differences(Matrix<double>& rows, std::size_t own) {
  const std::size_t last = rows.columns() - 1;
  for (std::size_t l = 0; l < rows.rows(); ++l) {
    double sum = 0;
    for (std::size_t j = 0; j < own; ++j) rows(l, j) = sum -= rows(l, j);
    for (std::size_t j = own; j < last; ++j) rows(l, j) = rows(l, j + 1);
    for (std::size_t j = last; j-- > own + 1;) rows(l, j - 1) += rows(l, j);
  }
}

/// Givens's rotations keep the sum of the squares of the rows' products with any vector.
void make_triangular(Matrix<double>& rows) {
  for (std::size_t top = 0; top < rows.rows(); ++top) {
    for (std::size_t l = top + 1; l < rows.rows(); ++l) {
      const double length = std::hypot(rows(top, top), rows(l, top));
      if (length == 0) continue;
      const double cosine = rows(top, top) / length;
      const double sine = rows(l, top) / length;
      for (std::size_t j = top; j < rows.rows(); ++j) {
        const double upper = rows(top, j);
        rows(top, j) = cosine * upper + sine * rows(l, j);
        rows(l, j) = cosine * rows(l, j) - sine * upper;
      }
    }
  }
}

/// Fills one cell's column. Stencils that would leave a closed grid keep their zeros.
void fill_cell(MatrixView<double> column, const Mesh& mesh, NodeIndex cell,
               const Smoothness<double>& smoothness) {
  const std::size_t k = smoothness.factors().size() + 1;
  const WenoSlots slots{k};
  const auto reach = static_cast<NodeIndex>(k) - 1;
  const NodeIndex before = mesh.periodic() ? reach : std::min(reach, cell);
  const NodeIndex after = mesh.periodic() ? reach : std::min(reach, mesh.size() - 2 - cell);

  StackMemory memory;
  Scratch<double> edges(memory.get());
  const double origin = mesh.nodes()[static_cast<std::size_t>(cell)];
  const double width = edge_offset(mesh, cell + 1, origin);
  for (NodeIndex j = -before; j <= after + 1; ++j) {
    edges.push_back(edge_offset(mesh, cell + j, origin) / width);
  }
  const auto own = static_cast<std::size_t>(before);
  const std::array ideal{ideal_at_edge(edges, own, k), ideal_at_edge(edges, own + 1, k)};

  const std::size_t first = k - 1 - own;
  const std::size_t count = edges.size() - k;
  column(slots.contrast(first), 0) += 1;
  column(slots.contrast(first + count - 1), 0) -= 1;
  for (std::size_t s = 0, r = first; s < count; ++s, ++r) {
    const Matrix<double> derivatives =
        derivative_weights<double>(std::span(edges).subspan(s, k + 1), 0.5, k, memory.get());
    Matrix<double> squares = smoothness.squares(derivatives);
    Matrix<double> steps(2, k);
    for (std::size_t j = 0; j < k; ++j) {
      for (std::size_t l = 0; l + 1 < k; ++l) squares(l, j) *= std::sqrt(smoothness.factors()[l]);
      steps(0, j) = value_weight(derivatives, j, -0.5);
      steps(1, j) = value_weight(derivatives, j, 0.5);
    }
    weigh_differences(steps, own - s);
    weigh_differences(squares, own - s);
    make_triangular(squares);
    for (std::size_t j = 0; j + 1 < k; ++j) {
      for (std::size_t l = 0; l <= j; ++l) column(slots.square(r, l, j), 0) = squares(l, j);
    }
    for (std::size_t edge = 0; edge < 2; ++edge) {
      const std::size_t shift = edge * slots.per_edge();
      column(slots.ideal(r) + shift, 0) = ideal[edge][s];
      for (std::size_t j = 0; j + 1 < k; ++j) {
        column(slots.step(r, j) + shift, 0) = ideal[edge][s] * steps(edge, j);
      }
    }
  }
}

}  // namespace
}  // namespace cells

WenoCoefficients::WenoCoefficients(std::size_t k, std::size_t cells, bool periodic)
    : k_(k), cells_(cells), periodic_(periodic), uniform_(true) {
  // The shortest grid has a cell of every kind.
  std::vector<double> edges(periodic ? 2 * k - 1 : 2 * k);
  std::iota(edges.begin(), edges.end(), 0.0);
  fill(Mesh(edges, periodic ? std::optional(edges.back() + 1) : std::nullopt));
}

WenoCoefficients::WenoCoefficients(std::size_t k, const Mesh& edges)
    : k_(k), cells_(cells::cell_count(edges)), periodic_(edges.periodic()), uniform_(false) {
  fill(edges);
}

void WenoCoefficients::fill(const Mesh& edges) {
  const std::size_t columns = cells::cell_count(edges);
  // An odd number of vectors keeps the rows from competing for the same sets of the cache.
  stride_ = ((columns / weno_lanes + 2) | 1) * weno_lanes;
  const std::size_t rows = WenoSlots{k_}.size();
  doubles_.resize(rows * stride_);
  const cells::Smoothness<double> smoothness(k_, 1.0);
  const std::size_t batches = (columns - 1) / cells::cells_per_batch + 1;
  parallel_for(batches, true, [&](std::size_t batch) {
    const std::size_t first = batch * cells::cells_per_batch;
    for (std::size_t c = first; c < std::min(columns, first + cells::cells_per_batch); ++c) {
      cells::fill_cell({&doubles_[c], rows, 1, stride_}, edges, static_cast<NodeIndex>(c),
                       smoothness);
    }
  });
  cells::require_moderate<double>(doubles_, "double");
}

WenoCoefficients::Floats::Floats(const std::vector<double>& doubles) {
  const FloatingPointScope scope;
  cells::require_moderate<float>(doubles, "float");
  values.assign(doubles.begin(), doubles.end());
}

}  // namespace fdw::detail
