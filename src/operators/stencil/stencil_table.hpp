// Stencil rows that keep their options, and so can be computed again on other nodes.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <optional>
#include <span>
#include <vector>

#include "operators/stencil/sbp_rule.hpp"
#include "operators/stencil/stencil_rows.hpp"

namespace fdw::detail {

class StencilTable final : public StencilRows {
 public:
  StencilTable(std::span<const double> nodes, int order, const StencilOptions& options);
  StencilTable(const Uniform& grid, int order, const StencilOptions& options);

  [[nodiscard]] std::shared_ptr<StencilRows> clone() const override {
    return std::make_shared<StencilTable>(*this);
  }
  void update(std::span<const double> nodes, std::optional<std::span<const double>> at) override;

 private:
  StencilTable(int order, const StencilOptions& options, std::size_t points);

  void compute(std::span<const double> nodes, std::optional<std::span<const double>> at);
  void stage_one_sided(const Mesh& mesh, std::optional<std::span<const double>> at);
  /// The grid is the mesh times `scale`. If `shared`, the band's rows are all alike.
  void stage_sbp(const Mesh& mesh, double scale, bool shared);

  std::optional<SbpRule> sbp_;
  StencilRule rule_;
  Rounding rounding_;
  std::optional<std::vector<double>> points_;
  Stored spare_;
};

}  // namespace fdw::detail
