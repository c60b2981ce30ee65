#include "schemes/sampled_data/positions.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <numeric>
#include <variant>

#include "kernels/stencil/band.hpp"

namespace fdw::detail::schemes {
namespace {

template <class T>
void require_strictly_monotone(std::span<const T> x) {
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (is_missing(x[j]) || std::isinf(static_cast<double>(x[j]))) {
      fail(ErrorCode::not_finite, "the x value at index ", j,
           is_missing(x[j]) ? " is missing; set gaps to \"skip\" to leave such samples out"
                            : " is infinite; give finite numbers");
    }
    if (j > 0) require_next_in_order(x, j - 1, j, x[1] > x[0]);
  }
}

/// Whether x is as near a straight line as a few roundings leave it. Where the doubles are so
/// coarse that this is a visible share of a step, the unevenness may be real, and is kept.
bool is_even_within_rounding(std::span<const double> x, const Gaps& gaps, double step) {
  const double size = std::max(std::abs(x.front()), std::abs(x.back()));
  const double tolerance = std::min(0x1p-51 * size, 0x1p-26 * std::abs(step));
  if (!std::isnormal(step) || !(gaps.greatest - gaps.least <= 4 * tolerance)) return false;
  double steps = 0;
  return std::ranges::all_of(
      x, [&](double node) { return std::abs(node - x[0] - steps++ * step) <= tolerance; });
}

}  // namespace

template <class T>
void require_next_in_order(std::span<const T> x, std::size_t before, std::size_t next,
                           bool ascends) {
  if (x[next] == x[before]) {
    fail(ErrorCode::duplicate_nodes, "x is ", x[next], " at both indices ", before, " and ", next,
         "; remove one of the samples, or set repeats to \"average\"");
  }
  if ((x[next] > x[before]) != ascends) {
    fail(ErrorCode::invalid_argument, "x turns back from ", x[before], " to ", x[next],
         " at index ", next, "; sort the samples");
  }
}

template void require_next_in_order(std::span<const double>, std::size_t, std::size_t, bool);
template void require_next_in_order(std::span<const std::int64_t>, std::size_t, std::size_t, bool);

void require_positions(const SamplePositions& x, std::size_t samples) {
  std::size_t count = samples;
  if (const auto* spacing = std::get_if<double>(&x)) {
    if (*spacing == 0 || !std::isfinite(*spacing)) {
      fail(*spacing == 0 ? ErrorCode::duplicate_nodes : ErrorCode::not_finite, "the spacing is ",
           *spacing, "; give the distance between two samples");
    }
  } else if (const auto* stamps = std::get_if<TimeStamps>(&x)) {
    if (!(stamps->ticks_per_unit > 0) || std::isinf(stamps->ticks_per_unit)) {
      fail(ErrorCode::invalid_argument, "ticks_per_unit is ", stamps->ticks_per_unit,
           "; give a positive number, such as 1e9 for nanoseconds");
    }
    count = stamps->ticks.size();
  } else {
    count = std::get<std::span<const double>>(x).size();
  }
  if (count != samples) {
    fail(ErrorCode::shape_mismatch, "x has ", count, " values and y has ", samples,
         "; give one x for each sample, or a spacing");
  }
}

Positions::Positions(const SamplePositions& x, std::size_t count) : count_(count) {
  std::visit([&](const auto& given) { take(given); }, x);
}

void Positions::take(double spacing) {
  ascends_ = spacing > 0;
  per_unit_ = 1.0L / std::abs(spacing);
}

void Positions::take(std::span<const double> x) {
  if (count_ < 2) return require_strictly_monotone(x);
  ascends_ = x.front() < x.back();
  const Gaps gaps = measure_gaps(x, ascends_ ? 1 : -1);
  if (!(gaps.least > 0) || std::isinf(gaps.greatest)) require_strictly_monotone(x);
  const long double step =
      (static_cast<long double>(x.back()) - x.front()) / static_cast<long double>(count_ - 1);
  if (is_even_within_rounding(x, gaps, static_cast<double>(step))) {
    per_unit_ = 1 / std::abs(step);
  } else {
    x_ = x;
  }
}

void Positions::take(const TimeStamps& stamps) {
  const std::span<const std::int64_t> ticks = stamps.ticks;
  require_strictly_monotone(ticks);
  if (count_ < 2) return;
  ascends_ = ticks.front() < ticks.back();
  // The longest tick that counts every step keeps the numbers small, and simple answers exact.
  std::int64_t longest = 0;
  ticks_.resize(count_);
  for (std::size_t j = 0; j < count_; ++j) {
    if (__builtin_sub_overflow(ticks[j], ticks[0], &ticks_[j]) || is_missing(ticks_[j])) {
      fail(ErrorCode::out_of_range, "x runs from ", ticks[0], " to ", ticks[j],
           ", which are 2^63 or more apart; count it in a coarser unit");
    }
    if (longest == 0 || (longest > 1 && ticks_[j] % longest != 0)) {
      longest = std::gcd(longest, ticks_[j]);
    }
  }
  if (std::abs(ticks_.back()) / longest == static_cast<std::int64_t>(count_ - 1)) {
    ticks_ = {};
  } else if (longest > 1) {
    for (std::int64_t& tick : ticks_) tick /= longest;
  }
  per_unit_ = stamps.ticks_per_unit / static_cast<long double>(longest);
}

std::span<const double> Positions::near(std::size_t origin, std::size_t first, std::size_t count,
                                        std::vector<double>& buffer) const {
  if (!x_.empty()) return x_.subspan(first, count);
  buffer.resize(count);
  for (std::size_t j = 0; j < count; ++j) {
    const auto steps = static_cast<std::int64_t>(first + j) - static_cast<std::int64_t>(origin);
    buffer[j] = static_cast<double>(even() ? (ascends_ ? steps : -steps)
                                           : ticks_[first + j] - ticks_[origin]);
  }
  if (!exact_over(first, count) && std::ranges::adjacent_find(buffer) != buffer.end()) {
    fail(ErrorCode::out_of_range, "the steps of x near index ", origin,
         " differ by a factor of over 2^53; split the data at the long step");
  }
  return buffer;
}

bool Positions::exact_over(std::size_t first, std::size_t count) const {
  constexpr std::int64_t largest_exact = std::int64_t{1} << 53;
  return ticks_.empty() || std::abs(ticks_[first + count - 1] - ticks_[first]) <= largest_exact;
}

}  // namespace fdw::detail::schemes
