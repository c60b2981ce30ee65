// Results with a chosen number of correct digits, from any computation in multiple precision.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/support/matrix.hpp>
#include <functional>
#include <span>
#include <vector>

namespace fdw {

/// What with_digits should know before its first call.
struct DigitsOptions {
  /// The exact numbers that the computation rounds: nodes, points, an interval's ends. The
  /// precision starts high enough to tell them apart. A named container is not copied.
  KeptValues<Rational> inputs = {};
  /// The size of the result, if known, so that one too large is refused before any work.
  std::size_t entries = 0;
};

/// Calls `compute` at doubling precisions until two calls agree on `digits` digits of every entry;
/// print the entries with to_string(digits). An entry that goes on shrinking, far below the
/// smallest in its row, is a true zero and comes back as exactly 0.
///
/// `compute` must round its input afresh in each call. The limits are Precision::max_digits, and
/// 2 GiB for the result of one call.
FDW_API Matrix<Mpfr> with_digits(long digits, const std::function<Matrix<Mpfr>(Precision)>& compute,
                                 const DigitsOptions& options = {});
/// The same for a result that is one row.
FDW_API std::vector<Mpfr> with_digits(long digits,
                                      const std::function<std::vector<Mpfr>(Precision)>& compute,
                                      const DigitsOptions& options = {});

/// Each fraction, rounded to `precision`.
FDW_API std::vector<Mpfr> to_mpfr(std::span<const Rational> values, Precision precision);

}  // namespace fdw
