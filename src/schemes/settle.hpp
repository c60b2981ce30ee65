// Results that are right to a given precision, however ill-conditioned their formula: the working
// precision is doubled until the digits stop changing.
#pragma once

#include <fdweights/numbers/mpfr.hpp>
#include <functional>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

namespace fdw::detail::schemes {

inline std::pmr::memory_resource* heap() { return std::pmr::new_delete_resource(); }

/// Computes at the precision that it is given. Returns nothing if it had to divide by zero.
using Computation = std::function<std::vector<Mpfr>(Precision)>;

/// The values, rounded to `target`; nothing if they never settle. One that stays rounding noise
/// while the others have settled is zero. `guard_bits` must cover terms so small that two
/// precisions in a row would both drop them, and so agree on a wrong answer.
std::optional<std::vector<Mpfr>> settle(const Computation& compute, Precision target,
                                        long guard_bits);

/// How many powers of two lie between the largest value and the smallest that is not zero.
long exponent_spread(std::span<const Mpfr> values);
/// The same among the gaps between the nodes, their span, and the distances out to the points.
long length_spread(std::span<const Mpfr> nodes, std::span<const std::size_t> ascending,
                   std::span<const Mpfr> points);

Precision finest_precision(std::span<const Mpfr> values);
std::vector<Mpfr> with_precision(std::span<const Mpfr> values, Precision precision);

/// Doubles as they are, in 53 bits.
Mpfr as_mpfr(double value);
std::vector<Mpfr> as_mpfr(std::span<const double> values);
/// For code that takes either type.
inline Mpfr as_mpfr(const Mpfr& value) { return value; }
inline std::vector<Mpfr> as_mpfr(std::span<const Mpfr> values) {
  return {values.begin(), values.end()};
}

}  // namespace fdw::detail::schemes
