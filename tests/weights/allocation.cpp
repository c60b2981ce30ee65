// The span form of weights stays off the heap.
#include <fdweights/weights.hpp>

#include "support/allocations.hpp"
#include "support/testing.hpp"
#include "weights/samples.hpp"

TEST_CASE("stencils of up to 32 nodes do not allocate") {
  using namespace fdw::test;
  Doubles graded = spaced_nodes(32, 0, 1);
  for (double& node : graded) node = std::pow(1.5, node);
  Doubles w(32);
  for (const Doubles& x : {lobatto_nodes(32), spaced_nodes(32, -16, 1), graded}) {
    for (const fdw::Method method : fdw::all_methods) {
      const long before = allocations;
      for (const int order : {0, 2, 31}) fdw::weights(std::span(w), x, order, {.method = method});
      const long count = allocations - before;
      CHECK(count == 0);
    }
  }
  const long before = allocations;
  fdw::weights(std::span(w), graded, 8, {.rounding = fdw::Rounding::correct});
  const std::array cancelling{0.0, 1e-6, 1.0};
  fdw::weights(std::span(w).first(3), cancelling, 1, {.at = 0.5});
  const long correctly_rounded = allocations - before;
  fdw::weights(graded, 2);
  const long with_a_new_vector = allocations - before;
  CHECK(correctly_rounded == 0);
  CHECK(with_a_new_vector == 1);
}
