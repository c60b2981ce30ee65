// Parts of an axis.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

namespace fdw::detail {

struct IndexRange {
  std::size_t first = 0;
  std::size_t last = 0;  ///< one past the end

  [[nodiscard]] std::size_t size() const { return last - first; }
  [[nodiscard]] bool holds(std::size_t index) const { return index >= first && index < last; }
  bool operator==(const IndexRange&) const = default;
  /// The part that lies in `other`.
  [[nodiscard]] IndexRange within(IndexRange other) const {
    return {std::clamp(first, other.first, other.last), std::clamp(last, other.first, other.last)};
  }
};

/// `count` indices from `first` on, which wrap round at the axis's `length`, as a periodic stencil
/// does. A window on the whole axis starts at 0.
struct AxisWindow {
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t length = 0;

  static AxisWindow on(IndexRange range, std::size_t length) {
    return {range.first, range.size(), length};
  }

  bool operator==(const AxisWindow&) const = default;
  [[nodiscard]] bool whole() const { return count == length; }
  /// Where an index is kept in an array that holds only the window.
  [[nodiscard]] std::size_t place(std::size_t index) const {
    return index >= first ? index - first : index + length - first;
  }
  /// In the order in which they are kept. The second is empty unless the window wraps.
  [[nodiscard]] std::array<IndexRange, 2> pieces() const {
    const std::size_t last = std::min(first + count, length);
    return {{{first, last}, {0, first + count - last}}};
  }

  /// Grows by as little as it can, to hold `other` too.
  void include(const AxisWindow& other) {
    if (other.count == 0) return;
    const std::size_t from_here = std::max(count, place(other.first) + other.count);
    const std::size_t from_there = std::max(other.count, other.place(first) + count);
    if (count == 0) {
      *this = other;
    } else {
      *this = {from_here <= from_there ? first : other.first, std::min(from_here, from_there),
               length};
    }
    if (count >= length) *this = {0, length, length};
  }
};

}  // namespace fdw::detail
