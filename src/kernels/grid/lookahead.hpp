// Keeps the memory busy while a sweep works on what is already in the cache.
#pragma once

#include <cstddef>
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

  [[gnu::always_inline]] void fetch(std::size_t cache_lines) {
    if (next_ >= end_ && !advance()) return;
    const std::size_t left = static_cast<std::size_t>(end_ - next_);
    const std::size_t bytes = cache_lines * cache_line_bytes;
    const char* const first = next_;
    next_ += bytes < left ? bytes : left;
    // Into the second-level cache: a patch is too large for the first.
    for (std::size_t k = 0; k < bytes; k += cache_line_bytes) __builtin_prefetch(first + k, 0, 2);
  }

 private:
  bool advance() {
    if (rest_.empty()) return false;
    Stretch& stretch = rest_.front();
    next_ = stretch.first;
    end_ = next_ + stretch.bytes;
    if (--stretch.count == 0) {
      rest_ = rest_.subspan(1);
    } else {
      stretch.first += stretch.stride;
    }
    return true;
  }

  std::span<Stretch> rest_;
  const char* next_ = nullptr;
  const char* end_ = nullptr;
};

/// A kernel's part in that: so many cache lines for each one that it writes.
struct FetchShare {
  Lookahead* lookahead = nullptr;
  double rate = 0;
};

}  // namespace fdw::detail
