// Sums and differences of pairs: how a line is split into its even and odd parts, and joined again.
#pragma once

#include <cstddef>

namespace fdw::detail {

/// Runs of numbers, `step` apart.
template <class T>
struct Runs {
  T* first;
  std::ptrdiff_t step;
};

/// sum = a + b and difference = sign * (a - b), on `count` runs of `length` numbers.
struct Butterflies {
  /// Which array, if any, is taken backwards along each run, from the place that is given.
  enum class Backwards { none, b, difference };

  Runs<double> sum;
  Runs<double> difference;
  Runs<const double> a;
  Runs<const double> b;
  std::size_t length;
  std::size_t count;
  double sign;
  Backwards backwards;
};

void add_and_subtract(const Butterflies& job);

}  // namespace fdw::detail
