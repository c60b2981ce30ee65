// Matrices whose every row is accurate, from a formula that may lose digits in some of them. A row
// of doubles is tried in long double, and only one that fails its check there goes to Mpfr.
#pragma once

#include <cstddef>
#include <fdweights/detail/numbers/wide.hpp>
#include <fdweights/support/matrix.hpp>
#include <functional>
#include <span>
#include <vector>

#include "schemes/settle.hpp"

namespace fdw::detail::schemes {

/// Fills the row for the point of this index. False if it had to divide by zero.
template <Real W>
using RowFormula = std::function<bool(std::size_t, std::span<W>)>;

struct MatrixFormula {
  std::span<const Mpfr> nodes;
  std::span<const std::size_t> ascending;
  std::span<const Mpfr> points;
  std::size_t order = 0;
  long guard_bits = 0;  ///< as for `settle`, beyond what the nodes and points call for

  // Each prepares one arithmetic, from data of the given precision.
  std::function<RowFormula<Wide<double>>(Precision)> in_double = {};
  std::function<RowFormula<Wide<long double>>(Precision)> in_long_double = {};
  std::function<RowFormula<Mpfr>(Precision)> in_mpfr = {};

  /// Sets all three from `prepare(W(), precision)`.
  template <std::invocable<Mpfr, Precision> Prepare>
  void in_every_arithmetic(Prepare prepare) {
    in_double = std::bind_front(prepare, Wide<double>());
    in_long_double = std::bind_front(prepare, Wide<long double>());
    in_mpfr = std::bind_front(prepare, Mpfr());
  }
};

void fill_accurately(MatrixView<double> result, const MatrixFormula& formula);
/// To the finest precision among the nodes and points.
void fill_accurately(MatrixView<Mpfr> result, const MatrixFormula& formula);

[[noreturn]] void fail_at_pole(const std::string& point);

/// Values in the arithmetic W, which is a Wide or else Mpfr at this precision.
template <Real W>
std::vector<W> converted(std::span<const Mpfr> values, Precision precision) {
  if constexpr (std::same_as<W, Mpfr>) {
    return with_precision(values, precision);
  } else {
    using Part = decltype(W().narrow());
    std::vector<W> result;
    result.reserve(values.size());
    for (const Mpfr& value : values) {
      long exponent = 0;
      W product(static_cast<Part>(mpfr_get_ld_2exp(&exponent, value.get(), MPFR_RNDN)));
      W power(Part(exponent < 0 ? 0.5 : 2));
      for (; exponent != 0; exponent /= 2, power = power * power) {
        if (exponent % 2 != 0) product = product * power;
      }
      result.push_back(product);
    }
    return result;
  }
}

}  // namespace fdw::detail::schemes
