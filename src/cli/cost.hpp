// Estimates of time and memory, by which work that would not end soon is refused before it starts.
//
// Times are seconds on one core, in an optimised build. They are fixed figures, fitted to small
// runs, so that every machine accepts the same commands. tests/bench/limits.py tries them.
#pragma once

#include <cstddef>
#include <fdweights/grids.hpp>
#include <fdweights/numbers/rational.hpp>
#include <functional>
#include <span>
#include <string_view>

#include "cli/arguments.hpp"
#include "cli/formats/write.hpp"

namespace fdw::cli {

inline constexpr double nanosecond = 1e-9;
inline constexpr double microsecond = 1e-6;

struct Cost {
  double seconds = 0;
  double bytes = 0;
};

/// --time-limit.
OptionGroup cost_options();

/// Refuses work whose `cost` at this size is too great, and says how many `things` would do.
/// The cost must grow with the size.
void require_affordable(const Arguments& arguments, std::size_t size, std::string_view things,
                        const std::function<Cost(double)>& cost, std::string_view advice = {});

/// What the weights of n nodes cost in fractions or in long decimals.
class SlowArithmetic {
 public:
  /// For --exact, on these numbers.
  explicit SlowArithmetic(std::span<const Rational> numbers);
  /// For --digits, over all the precisions that it tries.
  explicit SlowArithmetic(double digits) : digits_(digits) {}

  [[nodiscard]] bool exact() const { return digits_ == 0; }
  /// Whether the numbers are evenly spaced, in the order given.
  [[nodiscard]] bool even() const { return even_; }
  /// One step of a recurrence, on numbers that are made from n nodes.
  [[nodiscard]] double step(double n) const;
  /// One factor in a product of n differences.
  [[nodiscard]] double factor(double n) const;
  /// The memory for one result.
  [[nodiscard]] double bytes(double n) const;
  /// The same numbers, where they do not stay whole.
  [[nodiscard]] SlowArithmetic with_division() const;

 private:
  double digits_ = 0;
  double bits_ = 0;  ///< of one node
  bool whole_ = true;
  bool even_ = true;
};

/// The length of a fraction.
std::size_t bits_of(const Rational& value);
/// An operation on two fractions of this length, which is mostly their greatest common divisor.
double fraction_seconds(double bits);
/// One pass over the nodes of a grid at this many digits.
double precise_grid_seconds(Grid grid, double n, double digits);
/// To write one double.
double writing_seconds(io::Format format);

}  // namespace fdw::cli
