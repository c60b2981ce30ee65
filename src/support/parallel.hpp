// All of the library's threading: a parallel loop that exceptions may leave and fork() may follow.
#pragma once

#include <concepts>
#include <cstddef>
#include <fdweights/detail/support/interruption.hpp>

namespace fdw::detail {

/// How many threads a parallel_for begun here would have. That is one inside another parallel
/// region, unless nesting is on, and in a forked child.
std::size_t thread_count();

/// The threaded half of parallel_for, which calls step(body, k) for each k below `count`.
void share_among_threads(std::size_t count, void (*step)(const void*, std::size_t),
                         const void* body);

/// Calls body(0) to body(count - 1), on OpenMP's threads if `worthwhile`. If calls throw, the
/// exception of the lowest index is rethrown, so errors do not depend on the thread count. The
/// loop may be interrupted before any call.
template <std::invocable<std::size_t> Body>
void parallel_for(std::size_t count, bool worthwhile, const Body& body) {
  if (!worthwhile || count < 2 || thread_count() == 1) {
    for (std::size_t k = 0; k < count; ++k) {
      interruption_point();
      body(k);
    }
    return;
  }
  const auto step = [](const void* erased, std::size_t k) {
    (*static_cast<const Body*>(erased))(k);
  };
  share_among_threads(count, step, &body);
}

}  // namespace fdw::detail
