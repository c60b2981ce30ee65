// What the options of a staggered or designed operator come to at unit spacing.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <optional>
#include <span>
#include <vector>

#include "waves/design.hpp"
#include "waves/unit_operator.hpp"

namespace fdw::detail {

/// Whether the options ask for a design.
inline bool asks_for_design(const StencilOptions& options) {
  return options.band || options.tolerance || options.speed != Speed::phase;
}

class WaveScheme {
 public:
  /// Refuses options that the scheme cannot take, and fewer nodes than it needs. It derives
  /// nothing.
  WaveScheme(std::size_t nodes, int order, bool staggered, const StencilOptions& options);

  /// The formal accuracy inside.
  [[nodiscard]] int accuracy() const { return accuracy_; }
  /// Up and then down, or the one centred operator.
  [[nodiscard]] std::vector<UnitOperator> operators() const;

 private:
  void choose_stencil(const StencilOptions& options);
  void require_closure() const;
  [[nodiscard]] std::size_t least_nodes() const;
  /// The accuracy of the rows that the one-sided closure puts where the inner stencil does not fit.
  [[nodiscard]] int end_accuracy() const { return accuracy_ == 0 ? 2 : accuracy_; }
  [[nodiscard]] WallRows one_sided_rows(RowPlace place) const;

  std::size_t nodes_;
  int order_;
  bool staggered_;
  std::optional<double> period_;
  Closure closure_;
  std::size_t width_ = 0;
  int accuracy_ = 0;
  std::optional<Design> design_;
};

/// What StencilOperator's constructors give for a design.
BasicStencilOperator designed_operator(const Uniform& grid, int order,
                                       const StencilOptions& options);
BasicStencilOperator designed_operator(std::span<const double> nodes, int order,
                                       const StencilOptions& options);

}  // namespace fdw::detail
