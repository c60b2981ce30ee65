#include "operators/factor/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <fstream>
#include <new>
#include <span>

#include "operators/factor/lapack.hpp"

namespace fdw::detail {
namespace {

// The pages are never touched, so this takes microseconds.
bool can_map(std::span<const double> blocks) {
  // For the allocator's own rounding, and the small blocks that come with any large one.
  constexpr double spare_bytes = 0x1p20;
  if (blocks.empty()) return true;
  if (blocks[0] > 0x1p60) return false;
  const auto bytes = static_cast<std::size_t>(blocks[0] + spare_bytes);
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) return false;
  const bool rest = can_map(blocks.subspan(1));
  munmap(block, bytes);
  return rest;
}

}  // namespace

double memory_limit() {
  double limit =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit cap{};
    if (getrlimit(resource, &cap) == 0) limit = std::min(limit, static_cast<double>(cap.rlim_cur));
  }
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double cap = 0; std::ifstream(path) >> cap) limit = std::min(limit, cap);
  }
  return limit;
}

bool can_allocate(std::initializer_list<double> blocks) { return can_map(blocks); }

void reserve_blas_buffer() {
  constexpr double buffer_bytes = 0x1p27;
  static std::atomic<bool> reserved = false;
  if (reserved) return;
  if (!can_allocate({buffer_bytes})) throw std::bad_alloc();
  const int one = 1;
  double entry = 1;
  int pivot = 0;
  int info = 0;
  dgetrf_(&one, &one, &entry, &one, &pivot, &info);
  reserved = true;
}

std::string memory_text(double bytes) {
  return bytes < 1e9 ? std::to_string(std::lround(bytes / 1e6)) + " MB"
                     : shortest_text(std::round(bytes / 1e8) / 10) + " GB";
}

}  // namespace fdw::detail
