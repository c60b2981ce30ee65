// The error bound that correct rounding rests on, against exact rationals.
#include <fdweights/weights.hpp>

#include "kernels/enclosed/tiles.hpp"
#include "support/testing.hpp"
#include "weights/samples.hpp"

using namespace fdw::test;

namespace {

/// The first lane's enclosures. The near nodes reach `spare` further than they must.
std::vector<fdw::detail::Enclosure> enclosures_at(const Doubles& x, std::size_t order, double at,
                                                  std::size_t spare) {
  using namespace fdw::detail;
  const Memory heap = std::pmr::new_delete_resource();
  const NodeSet<double> set(x, heap);
  const EnclosedNodes nodes(x, set.ascending(), set.symmetric(), heap);
  const Neighbourhood around(x, at, order);
  REQUIRE((nodes.weights.in_range && around.usable));
  Doubles entries(x.size() * max_lanes);
  Tile tile{};
  tile.points.fill(at);
  tile.exponents.fill(static_cast<double>(around.exponent));
  tile.first = around.first;
  tile.end = std::min(around.end + spare, x.size());
  tile.period = around.period;
  tile.on_nodes = std::binary_search(x.begin(), x.end(), at);
  tile.entries = entries.data();
  tile.stride = max_lanes;
  std::vector<Enclosure> enclosures(x.size());
  fill_tiles(nodes, {order, false, enclosures.data()}, {&tile, 1}, heap);
  return enclosures;
}

/// Checks every enclosure on every target, and returns the widest over the largest weight.
double check_enclosures(Doubles x, int order, double at, std::size_t spare = 0) {
  std::sort(x.begin(), x.end());
  CAPTURE(x.size(), order, at);
  const std::vector<fdw::Rational> exact = ExactWeights(x).exact(at, order);
  const auto precision = fdw::Precision::from_bits(2200);
  std::vector<fdw::Mpfr> weights;
  fdw::Mpfr largest = 0;
  for (const fdw::Rational& weight : exact) {
    largest = std::max(largest, abs(weights.emplace_back(weight, precision)));
  }
  double widest = 0;
  on_every_target([&] {
    const auto found = enclosures_at(x, static_cast<std::size_t>(order), at, spare);
    int outside = 0;
    for (std::size_t j = 0; j < x.size(); ++j) {
      const auto part = [&](double value) {
        return ldexp(fdw::Mpfr(value, precision), static_cast<long>(found[j].exponent));
      };
      const fdw::Mpfr radius = part(found[j].radius);
      outside += abs(weights[j] - part(found[j].high) - part(found[j].low)) <= radius ? 0 : 1;
      widest = std::max(widest, fdw::to_double(radius / largest));
    }
    CHECK(outside == 0);
  });
  return widest;
}

}  // namespace

TEST_CASE("the exact weight lies inside each enclosure, on random nodes") {
  std::mt19937_64 random(7);
  for (int trial = 0; trial < 30; ++trial) {
    const int n = 1 + static_cast<int>(random() % 75);
    const int order = static_cast<int>(random() % std::min(n, trial % 4 == 0 ? 40 : 12));
    const Doubles x = trial % 3 == 0 ? clustered_nodes(n, random) : random_nodes(n, random);
    check_enclosures(x, order, trial % 2 == 0 && order > 0 ? x[0] : 0.123, trial % 8);
  }
}

TEST_CASE("enclosures hold at any scale") {
  Doubles geometric = spaced_nodes(40, 0, 1);
  for (double& node : geometric) node = std::pow(2.9, node);
  check_enclosures(geometric, 3, 2);
  check_enclosures(geometric, 20, geometric[30]);
  check_enclosures(spaced_nodes(64, 0, 1000), 4, 1.07e9);
  check_enclosures(spaced_nodes(12, 0, 1e-290), 5, 1e200 * 1e-290);
  check_enclosures(lobatto_nodes(21), 0, 1e-300);
  check_enclosures(lobatto_nodes(21), 2, 5e-324);
}

// Radii that grew with the size or the order would send every row to MPFR.
TEST_CASE("enclosures hold, and stay narrow, on hundreds of nodes and at high order") {
  const auto [n, order] = GENERATE(table<int, int>({{530, 2}, {300, 9}, {200, 33}, {101, 90}}));
  Doubles x = lobatto_nodes(n);
  for (double& node : x) node = std::round(node * 0x1p22) * 0x1p-22;  // short fractions are quick
  CHECK(check_enclosures(x, order, x[n / 3]) < 0x1p-80);
}

TEST_CASE("an enclosure gives a double only if all of it rounds to that") {
  using fdw::detail::nearest_double;
  CHECK(nearest_double({1, 0x1p-54, 0x1p-60, 3}) == 8);
  CHECK(std::isnan(nearest_double({1, 0x1p-53, 0x1p-90, 3})));
  CHECK(std::isnan(nearest_double({0, 0, 0x1p-900, 0})));
  CHECK(std::isinf(nearest_double({1, 0, 0x1p-90, 1024})));
  CHECK(nearest_double({1, 0, 0x1p-90, -5000}) == 0);
  // Just off a tie between subnormals, where rounding to 53 bits first would land on it.
  CHECK(nearest_double({0x1p50 + 0.5, 0x1p-20, 0x1p-40, -1074}) == (0x1p50 + 1) * 0x1p-1074);
  CHECK(nearest_double({-1.5, 0x1p-40, 0x1p-90, -1074}) == -0x1p-1074);
  CHECK(std::isnan(nearest_double({2.5, 0, 0x1p-90, -1074})));
}
