// On evenly spaced nodes every cardinal function is a shift of one, S(t), with t in spacings:
//
//   sin(pi t) / (pi t),  or with period n,  sin(pi t) / (n sin(pi t / n))  (tan if n is even).
//
// So one table of its integrals from 0 to each whole number serves every row.
#include <algorithm>
#include <bit>
#include <cstdlib>
#include <numbers>

#include "grids/gauss_rule.hpp"
#include "schemes/integrals.hpp"
#include "schemes/lattice.hpp"
#include "support/parallel.hpp"

namespace fdw::detail::schemes {

/// How many spacings a limit may lie beyond the nodes.
constexpr long farthest_limit = 100'000;

/// Not in an anonymous namespace: in a unity build GCC warns of a lambda that captures such a type.
class WaveIntegrals {
 public:
  /// A period of 0 stands for sinc. S has no wavenumber past pi, which fixes the rule.
  WaveIntegrals(int period, Precision precision)
      : period_(period),
        pi_(Mpfr::pi(precision)),
        rule_(gauss_rule(Grid::legendre, points_at(precision), precision)),
        table_{Mpfr(0, precision)} {}

  static std::size_t points_at(Precision precision) {
    return 1 +
           static_cast<std::size_t>(degree_to_match(std::numbers::pi / 2, 0, precision.bits())) / 2;
  }

  void tabulate(int reach) {
    for (const Mpfr& step : steps(0, reach, 1)) table_.push_back(table_.back() + step);
  }

  /// For each node j below `count`, the integral of S from 0 to point - j.
  [[nodiscard]] std::vector<Mpfr> up_to(const LatticePoint& point, int count) const {
    const auto whole = static_cast<int>(point.whole.get_si());
    const int first = whole - count + 1;
    std::vector<Mpfr> found = steps(first, count, point.part);
    for (int m = first; m <= whole; ++m) found[m - first] += m < 0 ? -table_[-m] : table_[m];
    std::ranges::reverse(found);
    return found;
  }

 private:
  /// The integrals of S from m to m + length, for `count` whole numbers m from `first` up.
  [[nodiscard]] std::vector<Mpfr> steps(int first, int count, const Rational& length) const {
    std::vector<Mpfr> sums(count, Mpfr(0, pi_.precision()));
    const Mpfr half(Rational(length / 2), pi_.precision());
    for (std::size_t s = 0; s < rule_.nodes.size() && length != 0; ++s) {
      const Mpfr offset = (rule_.nodes[s] + 1) * half;
      const Mpfr numerator = sin(pi_ * offset) * rule_.weights[s] * half;
      for (int k = 0; k < count; ++k) sums[k] += numerator / denominator(first + k, offset);
    }
    return sums;
  }

  /// sin(pi offset) / S(m + offset)
  [[nodiscard]] Mpfr denominator(int m, const Mpfr& offset) const {
    if (period_ != 0) m %= period_;
    Mpfr value = (offset + m) * pi_;
    if (period_ != 0) {
      value /= period_;
      (period_ % 2 == 0 ? mpfr_tan : mpfr_sin)(value.get(), value.get(), MPFR_RNDN);
      value *= period_;
    }
    return m % 2 == 0 ? value : -value;
  }

  int period_;
  Mpfr pi_;
  GaussRule rule_;
  std::vector<Mpfr> table_;
};

template <WeightedScalar T>
void integrate_waves(MatrixView<T> result, const Integrals& integrals) {
  const bool periodic = integrals.interpolant == Interpolant::trigonometric;
  const Lattice lattice(integrals.nodes, periodic ? "trigonometric" : "sinc");
  const int n = static_cast<int>(integrals.nodes.size());
  const LatticePoint from = lattice.locate(integrals.from);

  int reach = 0;
  double tables = 1;
  long cancelled_bits = 0;  // in the difference of the integrals up to two close limits
  const auto located = [&](const Mpfr& limit) {
    LatticePoint point = lattice.locate(limit);
    if (point.whole < -farthest_limit || point.whole >= n + farthest_limit) {
      fail(ErrorCode::limit_exceeded, "the limit ", describe(limit), " is more than ",
           farthest_limit, " spacings from the nodes; choose one nearer to them");
    }
    const auto whole = static_cast<int>(point.whole.get_si());
    reach = std::max({reach, whole, n - 1 - whole});
    if (point.part != 0) ++tables;
    const Mpfr distance(Rational(point.part - from.part + (point.whole - from.whole)),
                        integrals.target);
    if (distance != 0) cancelled_bits = std::max(cancelled_bits, -2 * mpfr_get_exp(distance.get()));
    return point;
  };
  located(integrals.from);
  std::vector<LatticePoint> limits(result.rows);
  std::ranges::transform(integrals.limits, limits.begin(), located);

  const Precision precision =
      Precision::from_bits(integrals.target.bits() + 64 + cancelled_bits +
                           2 * static_cast<long>(std::bit_width(static_cast<unsigned>(reach))));
  require_affordable_integrals(
      (tables * n + reach) * static_cast<double>(WaveIntegrals::points_at(precision)), precision);
  WaveIntegrals waves(periodic ? n : 0, precision);
  waves.tabulate(reach);
  const std::vector<Mpfr> base = waves.up_to(from, n);
  const Mpfr spacing(lattice.spacing(), precision);
  parallel_for(result.rows, result.rows * result.columns > 4'000, [&](std::size_t i) {
    std::vector<Mpfr> row = waves.up_to(limits[i], n);
    for (std::size_t j = 0; j < row.size(); ++j) (row[j] -= base[j]) *= spacing;
    store_integrals(result.row_range(i, 1), row, integrals.target);
  });
}

template void integrate_waves(MatrixView<double>, const Integrals&);
template void integrate_waves(MatrixView<Mpfr>, const Integrals&);

}  // namespace fdw::detail::schemes
