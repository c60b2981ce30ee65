// Dense matrices on one thread, storage reused, against the faster of two vectorised Welfert loops.
#include <fmt/format.h>
#include <hwy/targets.h>
#include <omp.h>

#include "baselines.hpp"
#include "cases.hpp"
#include "timing.hpp"

using namespace fdw;
using namespace fdw::bench;

namespace {

/// Prints each speed-up over the faster Welfert loop, and their geometric means.
void race_matrices(std::initializer_list<std::size_t> sizes) {
  fmt::print(
      "nodes order | Welfert us   fill arbitrary Chebyshev correct products | Welfert's ours\n");
  GeometricMean arbitrary;
  GeometricMean first_order;
  GeometricMean symmetric;
  GeometricMean correct;
  for (const std::size_t n : sizes) {
    const std::vector<double> x = arbitrary_nodes(n);
    const std::vector<double> chebyshev = chebyshev_nodes(n);
    Matrix<double> matrix(n, n);
    for (const int order : {1, 2, 4, 8}) {
      std::vector<double> workspace((order + 4) * n);
      const auto welfert = [&] { welfert_matrix(matrix.view().data, x, order, workspace.data()); };
      const auto [inverting, by_sums, fill, on_arbitrary, on_chebyshev, products, rounded] =
          best_seconds(
              welfert,
              [&] { welfert_matrix_by_sums(matrix.view().data, x, order, workspace.data()); },
              [&] { fill_matrix(matrix.view().data, n); },
              [&] { diffmat(matrix.view(), x, order); },
              [&] { diffmat(matrix.view(), chebyshev, order); },
              [&] { diffmat(matrix.view(), x, order, {.method = Method::partial_products}); },
              [&] { diffmat(matrix.view(), x, order, {.rounding = Rounding::correct}); });
      const double theirs = std::min(inverting, by_sums);
      const Matrix<double> reference = matrix;
      welfert();
      if (order == 1) first_order.add(theirs / on_arbitrary);
      fmt::print("{:5} {:5} | {:10.2f} {:6.1f} {:9.2f} {:9.2f} {:7.2f} {:8.2f} | {:9.2g} {:4.0f}\n",
                 n, order, theirs * 1e6, theirs / fill, arbitrary.add(theirs / on_arbitrary),
                 symmetric.add(theirs / on_chebyshev), correct.add(theirs / rounded),
                 theirs / products, row_error(matrix, reference),
                 row_error(diffmat(x, order), reference));
    }
  }
  fmt::print(
      "Geometric means: arbitrary {:.2f}, at order 1 {:.2f}, Chebyshev {:.2f}, correct {:.2f}\n",
      arbitrary.value(), first_order.value(), symmetric.value(), correct.value());
}

void race_on_target(std::int64_t target) {
  hwy::SetSupportedTargetsForTest(target);
  fmt::print("\nThe library on {}: times as fast as Welfert, and row error in units of roundoff\n",
             hwy::TargetName(target));
  race_matrices({17, 33, 65});
  race_matrices({150, 500, 1500});
}

void race_all_orders() {
  constexpr std::size_t n = 500;
  const std::vector<double> x = arbitrary_nodes(n);
  std::vector<Matrix<double>> matrices(9, Matrix<double>(n, n));
  std::vector<MatrixView<double>> views;
  views.reserve(matrices.size());
  for (Matrix<double>& matrix : matrices) views.push_back(matrix.view());
  const auto [together, apart, fill] = best_seconds([&] { diffmat_up_to<double>(views, x, 8); },
                                                    [&] {
                                                      for (int order = 0; order <= 8; ++order)
                                                        diffmat(views[order], x, order);
                                                    },
                                                    [&] {
                                                      for (const MatrixView<double>& view : views)
                                                        fill_matrix(view.data, n);
                                                    });
  fmt::print(
      "\nOrders 0 to 8 on {} nodes in one pass: {:.2f} times as fast as one at a time, and {:.1f} "
      "times as long as filling them\n",
      n, apart / together, together / fill);
}

}  // namespace

int main() {
  omp_set_num_threads(1);
  race_all_orders();
  const std::int64_t supported = hwy::SupportedTargets() & HWY_TARGETS;
  const std::int64_t best = supported & -supported;
  race_on_target(best);
  if (best != HWY_AVX2 && (supported & HWY_AVX2) != 0) race_on_target(HWY_AVX2);
}
