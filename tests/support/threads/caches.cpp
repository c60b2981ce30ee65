#include <gmp.h>

#include <atomic>
#include <cstdlib>
#include <fdweights/grids.hpp>
#include <fdweights/weights.hpp>
#include <thread>

#include "support/testing.hpp"

namespace {

/// Counts the blocks that GMP and MPFR take on threads that have asked for it, while it lives.
class CountedBlocks {
 public:
  CountedBlocks() {
    mp_set_memory_functions(
        [](std::size_t bytes) {
          taken += static_cast<int>(counting);
          return std::malloc(bytes);
        },
        nullptr,
        [](void* block, std::size_t) {
          freed += static_cast<int>(counting);
          std::free(block);
        });
  }
  ~CountedBlocks() { mp_set_memory_functions(nullptr, nullptr, nullptr); }

  static inline thread_local bool counting = false;
  static inline std::atomic<int> taken = 0;
  static inline std::atomic<int> freed = 0;
};

}  // namespace

TEST_CASE("a thread that ends leaves none of MPFR's caches behind") {
  const CountedBlocks blocks;
  std::thread([] {
    CountedBlocks::counting = true;
    // These need pi and cosines, which fill the caches of constants and of integers.
    fdw::grid_nodes(fdw::Grid::chebyshev, 9);
    fdw::grid_nodes(fdw::Grid::chebyshev, 9, fdw::Precision::from_bits(200));
  }).join();
  CHECK(CountedBlocks::taken > 0);
  CHECK(CountedBlocks::freed == CountedBlocks::taken);
}
