// How results are computed: --method, --rounding, --digits and --exact.
#pragma once

#include <fdweights/support/matrix.hpp>
#include <fdweights/weights/options.hpp>
#include <span>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/formats/write.hpp"

namespace fdw::cli {

/// The most nodes that --exact and --digits take in one stencil or dense matrix.
inline constexpr std::size_t max_precise_nodes = 2'000;

/// --digits and --exact.
OptionGroup precision_options();
/// Those, --method and --rounding.
OptionGroup arithmetic_options();

/// The --method and the --rounding. Refuses the options of this group that contradict each other.
PlanOptions plan_options(const Arguments& arguments);

/// Says so if the --method cannot have changed the result.
void note_idle_method(const Arguments& arguments);

std::vector<io::Numeral> fractions(std::span<const Rational> values);
/// Refuses weights whose largest overflows or underflows.
std::vector<double> nearest_doubles(std::span<const Rational> weights);

/// Measures the digits that a method loses, against the default method on the same nodes.
class LossMeter {
 public:
  void compare(MatrixView<const double> found, MatrixView<const double> stable);
  /// Silent if the differences were no more than rounding explains.
  void warn_of_loss(Method method, int order) const;

 private:
  double worst_ = 0;  ///< row error
};

}  // namespace fdw::cli
