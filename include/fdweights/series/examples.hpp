// The series on which Navarrete and Viswanath try their bounds, by name:
//
//   exp     exp(x)
//   cos     cos(x)
//   log     1 + log(1 + x)
//   randn   1, then independent standard normal coefficients. A seed gives the same ones
//   everywhere.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <cstdint>
#include <fdweights/numbers/rational.hpp>
#include <string_view>
#include <vector>

namespace fdw {

/// The most terms that exact_example_series gives.
inline constexpr std::size_t max_exact_example_terms = 2'000;

/// The doubles nearest the first coefficients of "exp", "cos", "log" for 1 + log(1 + x), or
/// "randn": 1, and then normal random numbers, which `seed` chooses. Refuses any other name.
FDW_API std::vector<double> example_series(std::string_view name, std::size_t terms,
                                           std::uint64_t seed = 1);
/// The same coefficients as fractions.
FDW_API std::vector<Rational> exact_example_series(std::string_view name, std::size_t terms,
                                                   std::uint64_t seed = 1);

}  // namespace fdw
