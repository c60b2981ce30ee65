// Keeps the memory busy while a sweep works on what is already in the cache.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace fdw::detail {

inline constexpr std::size_t cache_line_bytes = 64;

/// Asks for consecutive memory, a few requests at a time. Many at once would take all the buffers
/// that the first-level cache has for misses, and the work would stall behind them.
struct Fetcher {
  std::uintptr_t next = 0;
  std::size_t stride = 0;  ///< the bytes that it moves on for each request that is due

  /// Into the second-level cache, since a patch is too large for the first. A prefetch past the end
  /// of an array does no harm.
  template <std::size_t Requests>
  [[gnu::always_inline]] void fetch() {
    const std::size_t bytes = Requests * stride;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    const char* const start = reinterpret_cast<const char*>(next);
    next += bytes;
#pragma GCC unroll 8
    for (std::size_t k = 0; k < Requests * cache_line_bytes; k += cache_line_bytes) {
      if (k > cache_line_bytes && k >= bytes) return;
      __builtin_prefetch(start + k, 0, 2);
    }
  }

  /// Into the first-level cache.
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void fetch_near(const void* start) {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Bytes; k += cache_line_bytes) {
      __builtin_prefetch(static_cast<const char*>(start) + k, 0, 3);
    }
  }
};

/// The parts of arrays that the next patch will touch. The kernels ask for them in step with their
/// own work.
class Lookahead {
 public:
  /// `count` runs of `bytes` each, `stride` bytes apart.
  struct Stretch {
    const char* first;
    std::size_t bytes;
    std::size_t count;
    std::size_t stride;
  };

  Lookahead() = default;
  /// Uses up the stretches, `stride` bytes for each request that is due.
  Lookahead(std::span<Stretch> stretches, std::size_t stride)
      : rest_(stretches), fetcher_{0, stride} {}

  [[nodiscard]] bool active() const { return fetcher_.stride != 0; }

  /// A copy, so that it can stay in registers. Give it back with suspend().
  [[nodiscard, gnu::always_inline]] Fetcher resume() {
    if (fetcher_.next >= end_) advance();
    return fetcher_;
  }
  [[gnu::always_inline]] void suspend(const Fetcher& fetcher) { fetcher_.next = fetcher.next; }

 private:
  [[gnu::noinline]] void advance() {
    if (rest_.empty()) {
      // Any further requests are for something that is in the cache.
      fetcher_ = {reinterpret_cast<std::uintptr_t>(this), 0};
      end_ = UINTPTR_MAX;
      return;
    }
    Stretch& stretch = rest_.front();
    fetcher_.next = reinterpret_cast<std::uintptr_t>(stretch.first);
    end_ = fetcher_.next + stretch.bytes;
    if (--stretch.count == 0) {
      rest_ = rest_.subspan(1);
    } else {
      stretch.first += stretch.stride;
    }
  }

  std::span<Stretch> rest_;
  Fetcher fetcher_;
  std::uintptr_t end_ = 0;
};

/// A request is due for this many bytes that the kernels load.
inline constexpr std::size_t bytes_loaded_a_request = 2 * cache_line_bytes;

}  // namespace fdw::detail
