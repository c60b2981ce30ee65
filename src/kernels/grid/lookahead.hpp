// Keeps the memory busy while a sweep works on what is already in the cache.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace fdw::detail {

inline constexpr std::size_t cache_line_bytes = 64;

/// The parts of arrays that the next patch will touch. The kernels ask for them a few cache lines
/// at a time, in step with their own work.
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
  /// Uses up the stretches.
  explicit Lookahead(std::span<Stretch> stretches) : rest_(stretches) {}

  /// Four cache lines at a time, into the second-level cache: a patch is too large for the first.
  /// A prefetch past the end of an array does no harm.
  [[gnu::always_inline]] void fetch(std::size_t fours) {
    if (fours == 0 || (next_ >= end_ && !advance())) return;
    std::uintptr_t address = next_;
    next_ += fours * 4 * cache_line_bytes;
    for (const std::uintptr_t stop = next_; address < stop; address += 4 * cache_line_bytes) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        __builtin_prefetch(reinterpret_cast<const char*>(address) + k * cache_line_bytes, 0, 2);
      }
    }
  }

 private:
  bool advance() {
    if (rest_.empty()) return false;
    Stretch& stretch = rest_.front();
    next_ = reinterpret_cast<std::uintptr_t>(stretch.first);
    end_ = next_ + stretch.bytes;
    if (--stretch.count == 0) {
      rest_ = rest_.subspan(1);
    } else {
      stretch.first += stretch.stride;
    }
    return true;
  }

  std::span<Stretch> rest_;
  std::uintptr_t next_ = 0;
  std::uintptr_t end_ = 0;
};

/// A kernel's part in that: so many cache lines for each one that it writes.
struct FetchShare {
  Lookahead* lookahead = nullptr;
  double rate = 0;
};

}  // namespace fdw::detail
