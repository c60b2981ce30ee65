#include <algorithm>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/methods/weighted.hpp>
#include <fdweights/schemes/weighted_matrix.hpp>

#include "schemes/accurate_rows.hpp"
#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace schemes {
namespace {

LogWeight<Mpfr> logarithm_of(Weight weight) {
  if (weight == Weight::hermite) {
    return [](const Mpfr& x, int k) { return k == 0 ? -x * x / 2 : k == 1 ? -x : k == 2 ? -1 : 0; };
  }
  if (weight != Weight::laguerre) {
    fail(ErrorCode::invalid_argument, "weight ", static_cast<int>(weight),
         " is neither hermite nor laguerre");
  }
  return [](const Mpfr& x, int k) { return (k == 0 ? -x : k == 1 ? -1 : 0) / 2; };
}

LogWeight<Mpfr> logarithm_of(const LogWeight<Mpfr>& own) { return own; }

LogWeight<Mpfr> logarithm_of(const LogWeight<double>& own) {
  if (!own) return {};
  return [own](const Mpfr& x, int k) {
    Mpfr value(0, x.precision());
    mpfr_set_ld(value.get(), own(mpfr_get_ld(x.get(), MPFR_RNDN), k), MPFR_RNDN);
    return value;
  };
}

/// w(scale * x), as multiples of its value at one node.
class ScaledWeight {
 public:
  ScaledWeight(LogWeight<Mpfr> logarithm, Mpfr scale, Mpfr reference)
      : logarithm_(std::move(logarithm)),
        scale_(std::move(scale)),
        reference_(std::move(reference)) {
    if (!logarithm_) {
      fail(ErrorCode::invalid_argument, "the weight is an empty function; give its logarithm");
    }
    require_scale(scale_);
  }

  [[nodiscard]] std::vector<Mpfr> values(std::span<const Mpfr> points, Precision precision) const {
    // A logarithm as large as 2^e has e fewer bits behind its point.
    const Mpfr size = abs(derivative(reference_, 0, precision)) + 1;
    const Precision working = Precision::from_bits(precision.bits() + mpfr_get_exp(size.get()));
    const Mpfr base = derivative(reference_, 0, working);
    std::vector<Mpfr> result;
    result.reserve(points.size());
    for (const Mpfr& x : points) {
      const Mpfr exponent = derivative(x, 0, working) - base;
      if (abs(exponent) > largest_exponent) {
        fail(ErrorCode::out_of_range, "the weight changes by a factor of exp(", describe(exponent),
             ") from ", describe(reference_), " to ", describe(x), "; lower the scale");
      }
      result.push_back(exp(exponent));
    }
    return result;
  }

  /// For each point z in turn, `terms` coefficients of (log w)'(z + t).
  [[nodiscard]] std::vector<Mpfr> slopes(std::span<const Mpfr> points, std::size_t terms,
                                         Precision precision) const {
    std::vector<Mpfr> result;
    result.reserve(points.size() * terms);
    for (const Mpfr& z : points) {
      Mpfr factor(scale_, precision);
      for (int k = 1; std::cmp_less_equal(k, terms); ++k) {
        result.push_back(derivative(z, k, precision) * factor);
        factor = factor * scale_ / k;
      }
    }
    return result;
  }

 private:
  /// Keeps ratios of weights within MPFR's default range of exponents.
  static constexpr int largest_exponent = 100'000'000;

  [[nodiscard]] Mpfr derivative(const Mpfr& x, int k, Precision precision) const {
    const Mpfr argument = Mpfr(x, precision) * scale_;
    Mpfr value = logarithm_(argument, k);
    if (!is_finite(value)) {
      fail(ErrorCode::not_finite, "derivative ", k, " of the weight's logarithm is ",
           describe(value), " at ", describe(argument),
           "; the weight must be positive and smooth at every node and point");
    }
    return {value, precision};
  }

  LogWeight<Mpfr> logarithm_;
  Mpfr scale_;
  Mpfr reference_;
};

template <WeightedScalar T>
void fill_weighted(MatrixView<T> result, std::span<const T> given_nodes, int order,
                   const WeightedOptions<T>& options) {
  const ArithmeticScope scope;
  require_order(order, given_nodes.size());
  const std::vector<Mpfr> points = as_mpfr(options.at.value_or(given_nodes));
  require_shape(result.rows, result.columns, points.size(), given_nodes.size());
  const NodeSet<Mpfr> nodes(as_mpfr(given_nodes), heap());
  require_finite<Mpfr>(points, "evaluation point");
  const ScaledWeight weight(
      std::visit([](const auto& chosen) { return logarithm_of(chosen); }, options.weight),
      as_mpfr(options.scale), nodes.ranked(nodes.size() / 2));

  const auto m = static_cast<std::size_t>(order);
  MatrixFormula formula{nodes.values(), nodes.ascending(), points, m};
  formula.in_every_arithmetic([&]<Real W>(const W&, Precision precision) -> RowFormula<W> {
    const auto in_w = [&](std::span<const Mpfr> values) { return converted<W>(values, precision); };
    const WeightedProducts<W> products(in_w(nodes.values()), nodes.ascending(),
                                       in_w(weight.values(nodes.values(), precision)), heap());
    return [m, products, z = in_w(points), w = in_w(weight.values(points, precision)),
            g = in_w(weight.slopes(points, m, precision))](std::size_t i, std::span<W> row) {
      products(z[i], w[i], std::span(g).subspan(i * m, m), row, heap());
      return true;
    };
  });
  fill_accurately(result, formula);
}

}  // namespace
}  // namespace schemes

void weighted_rows(MatrixView<double> result, std::span<const double> nodes, int order,
                   const WeightedOptions<double>& options) {
  schemes::fill_weighted(result, nodes, order, options);
}

void weighted_rows(MatrixView<Mpfr> result, std::span<const Mpfr> nodes, int order,
                   const WeightedOptions<Mpfr>& options) {
  schemes::fill_weighted(result, nodes, order, options);
}

}  // namespace fdw::detail
