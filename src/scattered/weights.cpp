#include <cstdint>
#include <fdweights/scattered/weights.hpp>
#include <fdweights/support/error.hpp>
#include <numeric>
#include <vector>

#include "kernels/scattered/tuning.hpp"
#include "scattered/checks.hpp"
#include "scattered/formulas.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw {

std::vector<double> scattered_weights(MatrixView<const double> nodes, const Partials& derivative,
                                      const ScatteredOptions<double>& options) {
  using namespace detail;
  const ArithmeticScope scope;
  const scattered::ScaledNodes cloud(nodes, max_scattered_width);
  const int degree =
      scattered::checked_degree(options.degree, derivative, cloud.dimensions, options.fit);
  scattered::Formulas formulas(cloud, degree, scattered::spline_power(derivative, options.fit));
  formulas.add(derivative);

  std::vector<std::uint32_t> all(nodes.rows);
  std::iota(all.begin(), all.end(), 0);
  const Point point =
      options.at.empty() ? Point{} : cloud.scaled(as_row<const double>(options.at))[0].x;
  std::vector<double> weights(nodes.rows);
  Verdict verdict{};
  fit_stencils(formulas.plan(), {cloud.nodes,
                                 {&point, 1},
                                 nodes.rows,
                                 all.data(),
                                 tuning::scattered::growth_to_refuse,
                                 true,
                                 weights.data(),
                                 &verdict});
  if (verdict != Verdict::sound) {
    formulas.refuse(verdict, 0, {point, all},
                    "at " + cloud.describe(point) + ", the " + as_text(nodes.rows) + " nodes",
                    "add nodes");
  }
  formulas.finish(weights, 0, {point, all});
  return weights;
}

}  // namespace fdw
