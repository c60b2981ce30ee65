// The stable methods in doubles: sends rows along their route, and makes use of symmetry.
#pragma once

#include <cstddef>
#include <fdweights/detail/weights/generic_evaluator.hpp>
#include <span>

#include "kernels/dense/panels.hpp"
#include "support/lazy.hpp"
#include "weights/enclosed_rows.hpp"
#include "weights/nodal_rows.hpp"
#include "weights/route.hpp"

namespace fdw::detail {

class TunedEvaluator final : public Evaluator<double> {
 public:
  /// Call this inside a FloatingPointScope.
  TunedEvaluator(std::span<const double> nodes, const PlanOptions& options, Memory memory);

  void evaluate(const Request<double>& request, Memory memory) const override;

 private:
  using Job = Request<double>;

  [[nodiscard]] const PanelNodes& panel_nodes() const;
  /// The route for rows that the small stencils and the closed forms have not taken.
  [[nodiscard]] Route dense_route(std::size_t order, bool textbook) const;

  void fill_nodal_rows(const Job& job, Memory memory) const;
  void fill_small_stencils(const Job& job, Memory memory) const;
  void fill_dense(const Job& job, Route route, Memory memory) const;
  [[nodiscard]] bool has_mirrored_halves(const Job& job) const;
  void fill_mirrored_halves(const Job& job, Route route, Memory memory) const;
  void fill_rows(const Job& job, Route route, std::size_t reflections, Memory memory) const;
  void fill_listed(const Job& job, std::size_t k, Route route, std::span<std::size_t> rows,
                   Memory memory) const;

  PlanOptions options_;
  NodeSet<double> nodes_;
  Memory memory_;
  Lazy<NodalRows> nodal_rows_;
  Lazy<PanelNodes> panel_nodes_;
  Lazy<EnclosedRows> enclosed_rows_;
  Lazy<MethodRows<double>> wide_rows_;
};

}  // namespace fdw::detail
