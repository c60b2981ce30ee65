// Where the samples of one series are, as windows need to know it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <fdweights/schemes/sampled_data.hpp>
#include <span>
#include <vector>

namespace fdw::detail::schemes {

inline bool is_missing(double x) { return x != x; }  // NOLINT(misc-redundant-expression)
inline bool is_missing(std::int64_t tick) { return tick == TimeStamps::missing; }

/// Refuses a sample that repeats the one before it, or goes against the direction so far.
template <class T>
void require_next_in_order(std::span<const T> x, std::size_t before, std::size_t next,
                           bool ascends);

/// Refuses a spacing or a unit that is zero or not finite, and a count other than `samples`.
void require_positions(const SamplePositions& x, std::size_t samples);

/// Positions that strictly ascend or descend, in a unit of their own that keeps them exact.
class Positions {
 public:
  /// Refuses gaps, repeats and turns. It may refer to the caller's doubles.
  Positions(const SamplePositions& x, std::size_t count);

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] bool ascends() const { return ascends_; }
  [[nodiscard]] bool even() const { return x_.empty() && ticks_.empty(); }
  /// How many of our units make one of the caller's.
  [[nodiscard]] long double per_unit() const { return per_unit_; }

  /// `count` positions from `first` on, perhaps shifted so that sample `origin` is at zero. They
  /// last as long as the buffer is left alone.
  std::span<const double> near(std::size_t origin, std::size_t first, std::size_t count,
                               std::vector<double>& buffer) const;
  /// Whether `near` rounds none of these, whichever of them is the origin.
  [[nodiscard]] bool exact_over(std::size_t first, std::size_t count) const;

 private:
  void take(double spacing);
  void take(std::span<const double> x);
  void take(const TimeStamps& stamps);

  std::size_t count_;
  bool ascends_ = true;
  long double per_unit_ = 1;
  std::span<const double> x_;
  std::vector<std::int64_t> ticks_;  ///< from the first sample
};

}  // namespace fdw::detail::schemes
