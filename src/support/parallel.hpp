// All of the library's threading: a parallel loop that exceptions may leave and fork() may follow.
#pragma once

#include <atomic>
#include <concepts>
#include <cstddef>
#include <exception>

namespace fdw::detail {

/// How many threads a parallel_for begun here would have. That is one inside another parallel
/// region, unless nesting is on, and in the forked child of a process that has used our threads.
std::size_t thread_count();

/// Whether there are several threads to run on. If so, notes that they have been used.
bool claim_threads();

/// Calls body(0) to body(count - 1), on OpenMP's threads if `worthwhile`. If calls throw, the
/// exception of the lowest index is rethrown, so errors do not depend on the thread count.
template <std::invocable<std::size_t> Body>
void parallel_for(std::size_t count, bool worthwhile, const Body& body) {
  if (!worthwhile || count < 2 || !claim_threads()) {
    for (std::size_t k = 0; k < count; ++k) body(k);
    return;
  }
  std::exception_ptr error;
  std::atomic<std::size_t> failed_at = count;
#pragma omp parallel for schedule(dynamic)
  for (std::size_t k = 0; k < count; ++k) {
    if (k > failed_at) continue;
    try {
      body(k);
    } catch (...) {
#pragma omp critical(fdweights_parallel_for)
      if (k < failed_at) {
        failed_at = k;
        error = std::current_exception();
      }
    }
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace fdw::detail
