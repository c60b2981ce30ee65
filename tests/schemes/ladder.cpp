#include "numbers/ladder.hpp"

#include <optional>
#include <vector>

#include "support/testing.hpp"

namespace fdw::test {

TEST_CASE("A ladder is climbed until an attempt succeeds, and no higher than its top") {
  std::vector<long> tried;
  const auto needing = [&](long enough) {
    tried.clear();
    return [&tried, enough](long bits) {
      tried.push_back(bits);
      return bits >= enough ? std::optional(bits) : std::nullopt;
    };
  };
  CHECK(detail::climb({.first = 100}, needing(300)) == 400);
  CHECK(tried == std::vector<long>{100, 200, 400});
  CHECK(!detail::climb({.first = 10, .last = 500, .growth = 4}, needing(501)));
  CHECK(tried == std::vector<long>{10, 40, 160, 500});
  CHECK(detail::climb({.first = 64, .last = 8}, needing(1)) == 64);
}

}  // namespace fdw::test
