// The default method for doubles, plain or correctly rounded: hands panels of rows to the vector
// kernels and to threads, and takes what they cannot do to slower code that can.
#pragma once

#include <cstddef>
#include <fdweights/detail/weights/dispatch.hpp>
#include <fdweights/detail/weights/generic_evaluator.hpp>
#include <optional>
#include <span>

#include "kernels/dense/panels.hpp"
#include "support/lazy.hpp"
#include "weights/doubt_resolver.hpp"

namespace fdw::detail {

class TunedEvaluator final : public Evaluator<double> {
 public:
  TunedEvaluator(std::span<const double> nodes, Rounding rounding, Memory memory);

  void evaluate(const Request<double>& request, Memory memory) const override;

 private:
  /// One order, at some points.
  struct Job {
    std::span<const double> points;
    std::size_t order;
    MatrixView<double> result;
    bool zero_row_sums;
    /// If set, the entry opposite result(0, 0): opposite points' rows are filled too, going upward.
    double* mirror = nullptr;

    [[nodiscard]] Request<double> request() const {
      return {points, order, {&result, 1}, zero_row_sums};
    }

    [[nodiscard]] Job part(std::size_t first, std::size_t count) const {
      return {points.subspan(first, count), order, result.row_range(first, count), zero_row_sums,
              mirror == nullptr ? nullptr : mirror - first};
    }
  };

  struct CorrectTwin {
    explicit CorrectTwin(std::span<const double> nodes)
        : evaluator(make_evaluator(nodes, {.rounding = Rounding::correct})) {}
    SharedEvaluator<double> evaluator;
  };

  [[nodiscard]] bool try_small_stencils(const Job& job) const;
  [[nodiscard]] bool try_irregular(const Job& job, Memory memory) const;
  [[nodiscard]] bool try_mirrored_halves(const Job& job, Memory memory) const;
  void fill_structured(const Job& job, Memory memory) const;
  [[nodiscard]] bool try_panels(const Job& job, Memory memory) const;
  [[nodiscard]] bool try_panel(const Job& job, Memory memory) const;
  [[nodiscard]] bool run_kernel(const Job& job, char* in_doubt, Memory memory) const;
  void fill_with_wide_exponents(const Job& job, Memory memory) const;

  Rounding rounding_;
  NodeSet<double> nodes_;
  /// Empty if the barycentric weights span more than the range of double.
  std::optional<PanelNodes> panel_nodes_;
  Memory memory_;
  Lazy<MethodRows<double>> wide_rows_;
  Lazy<DoubtResolver> resolver_;
  Lazy<CorrectTwin> correct_;
};

}  // namespace fdw::detail
