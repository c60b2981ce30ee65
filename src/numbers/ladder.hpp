// The precision ladder: try a computation, and climb to more bits until its result is good enough.
#pragma once

#include <algorithm>
#include <concepts>
#include <limits>

namespace fdw::detail {

/// The numbers of bits to try: `first`, then `growth` times as many, and so on up to `last`.
struct Ladder {
  long first = 0;
  long last = std::numeric_limits<long>::max();  ///< by default, until Precision refuses
  long growth = 2;
};

/// Calls attempt(bits) on each rung until it returns true, or an optional that holds a value.
/// Returns the last answer, which is false or empty only if the top rung failed too.
///
/// The attempt is the judge. It may hold a bound on its error, or compare itself with the rung
/// below, as schemes::settle does for any formula.
template <std::invocable<long> Attempt>
auto climb(const Ladder& ladder, Attempt attempt) {
  for (long bits = ladder.first;; bits = std::min(ladder.growth * bits, ladder.last)) {
    auto found = attempt(bits);
    if (found || bits >= ladder.last) return found;
  }
}

}  // namespace fdw::detail
