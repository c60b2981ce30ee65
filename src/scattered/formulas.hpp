// Derivatives in the kernel's terms, and the kernel's answers in the caller's.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <fdweights/scattered/partials.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/scattered/fit.hpp"
#include "scattered/nodes.hpp"

namespace fdw::detail::scattered {

/// The power of r that the spline takes for a derivative, or 0 for least squares.
int spline_power(const Partials& derivative, Fit fit);

/// One stencil: a point, and the positions of its nodes in the cloud.
struct StencilAt {
  Point point;
  std::span<const std::uint32_t> chosen;
};

/// Checked derivatives with one degree and one spline, on the scale of a cloud that outlives this.
class Formulas {
 public:
  Formulas(const ScaledNodes& cloud, int degree, int power);

  void add(const Partials& derivative);
  [[nodiscard]] const FitPlan& plan() const { return plan_; }

  /// Takes one target's weights from the kernel's scale to the caller's, if double can hold them.
  void finish(std::span<double> weights, std::size_t target, const StencilAt& stencil) const;

  /// Throws the error for a verdict that is not sound. `name` names the stencil's nodes.
  [[noreturn]] void refuse(Verdict verdict, std::size_t target, const StencilAt& stencil,
                           const std::string& name, std::string_view remedy) const;

 private:
  [[nodiscard]] int possible_degree(std::size_t target, const StencilAt& stencil) const;
  [[noreturn]] void refuse_crowding(const StencilAt& stencil) const;

  struct Derivative {
    Partials partials;
    bool interpolates = false;
    /// The kernel's weights are multiplied by both, since one double may not hold the product.
    std::array<double, 2> factors{};
  };

  const ScaledNodes* cloud_;
  FitPlan plan_;
  std::vector<Derivative> derivatives_;
};

}  // namespace fdw::detail::scattered
