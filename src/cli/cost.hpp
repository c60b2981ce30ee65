// Coarse counts of work, by which a command refuses at once what would not end soon.
//
// An operation is a few instructions on doubles, and a second is taken to hold 10^9 of them, so
// that every machine accepts the same commands. A count names the leading term only, and errs low.
#pragma once

#include <cstddef>
#include <fdweights/grids.hpp>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/weights/options.hpp>
#include <functional>
#include <span>
#include <string_view>

#include "cli/arguments.hpp"
#include "cli/formats/write.hpp"

namespace fdw::cli {

struct Cost {
  double operations = 0;
  double bytes = 0;
};

/// --time-limit.
OptionGroup cost_options();

/// Refuses work whose `cost` at this size is too great, and says how many `things` would do.
/// The cost must grow with the size.
void require_affordable(const Arguments& arguments, std::size_t size, std::string_view things,
                        const std::function<Cost(double)>& cost, std::string_view advice = {});

/// How long the numbers of a computation are. The default stands for doubles.
struct NumberLength {
  double bits = 0;           ///< of a decimal
  double bits_per_node = 0;  ///< of a fraction, which grows with each node that goes into it
  bool even = true;          ///< whether those nodes are evenly spaced

  /// For --digits. A long number among the `inputs` adds to the working precision.
  static NumberLength decimals(double digits, std::span<const Rational> inputs = {});
  /// For --exact, on these nodes.
  static NumberLength fractions(std::span<const Rational> nodes);

  [[nodiscard]] bool exact() const { return bits_per_node > 0; }
  /// The operations in one step of a recurrence, on numbers that are made from n nodes.
  [[nodiscard]] double step(double n = 0) const;
  /// The memory for one such number.
  [[nodiscard]] double bytes(double n = 0) const;
};

/// The length of a fraction.
std::size_t bits_of(const Rational& value);

/// For one of the polynomial weights on n nodes, if a step takes `step` operations.
double weight_operations(Method method, double n, int order, double step);
/// For the n nodes of a grid, to this many digits.
double grid_operations(Grid grid, double n, double digits);
/// To write one double.
inline double writing_operations(io::Format format) { return format == io::Format::npy ? 7 : 80; }

}  // namespace fdw::cli
