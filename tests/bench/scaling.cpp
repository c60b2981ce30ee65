// How a dense matrix's time and workspace depend on its size.
#include <fmt/format.h>
#include <malloc.h>
#include <omp.h>

#include <atomic>
#include <cstdlib>
#include <new>

#include "baselines.hpp"
#include "cases.hpp"
#include "timing.hpp"

using namespace fdw;
using namespace fdw::bench;

namespace {

std::atomic<std::size_t> bytes_held;
std::atomic<std::size_t> most_bytes_held;

void* counted_allocate(std::size_t bytes, std::size_t alignment) {
  void* block = nullptr;
  if (posix_memalign(&block, std::max(alignment, sizeof(void*)), bytes) != 0) {
    throw std::bad_alloc();
  }
  most_bytes_held = std::max(most_bytes_held.load(), bytes_held += malloc_usable_size(block));
  return block;
}

void counted_free(void* block) {
  bytes_held -= malloc_usable_size(block);
  std::free(block);
}

class Case {
 public:
  Case(std::size_t n, int order) : nodes_(arbitrary_nodes(n)), matrix_(n, n), order_(order) {}

  void run() { diffmat(matrix_.view(), nodes_, order_); }

  [[nodiscard]] double nanoseconds_an_entry() {
    const auto n = static_cast<double>(nodes_.size());
    return best_seconds([&] { run(); })[0] * 1e9 / (n * n);
  }

  [[nodiscard]] double nanoseconds_to_fill_an_entry() {
    const auto n = static_cast<double>(nodes_.size());
    return best_seconds([&] { fill_matrix(matrix_.view().data, nodes_.size()); })[0] * 1e9 /
           (n * n);
  }

 private:
  std::vector<double> nodes_;
  Matrix<double> matrix_;
  int order_;
};

void compare_powers_of_two() {
  fmt::print("\nPowers of two, order 2: nanoseconds an entry\n");
  fmt::print("    n |  n - 8  n - 1      n  n + 1  n + 8\n");
  for (const std::size_t n : {128, 256, 512, 1024, 2048}) {
    fmt::print("{:5} |", n);
    for (const std::size_t size : {n - 8, n - 1, n, n + 1, n + 8}) {
      fmt::print(" {:6.2f}", Case(size, 2).nanoseconds_an_entry());
    }
    fmt::print("\n");
  }
}

void compare_sizes() {
  fmt::print("\nGrowth, order 4\nnodes | ns an entry  to fill one  workspace KiB  bytes a node\n");
  for (const std::size_t n : {1500, 3000, 7500, 15000}) {
    Case work(n, 4);
    const std::size_t before = most_bytes_held = bytes_held.load();
    const double time = work.nanoseconds_an_entry();
    const std::size_t workspace = most_bytes_held - before;
    fmt::print("{:5} | {:11.2f} {:12.2f} {:14} {:13}\n", n, time,
               work.nanoseconds_to_fill_an_entry(), workspace / 1024, workspace / n);
  }
}

}  // namespace

void* operator new(std::size_t bytes) { return counted_allocate(bytes, alignof(std::max_align_t)); }
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return counted_allocate(bytes, static_cast<std::size_t>(alignment));
}
void operator delete(void* block) noexcept { counted_free(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { counted_free(block); }

int main() {
  omp_set_num_threads(1);
  compare_powers_of_two();
  compare_sizes();
}
