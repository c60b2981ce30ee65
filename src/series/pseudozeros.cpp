#include <cmath>
#include <fdweights/series/roots.hpp>
#include <limits>
#include <optional>
#include <ranges>

#include "series/evaluator.hpp"
#include "support/arithmetic_scope.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

/// The level function in hardware, which settles every point that is not close to a root.
class QuickLevel {
 public:
  explicit QuickLevel(const Reference& polynomial) {
    for (const ComplexMpfr& b : std::views::reverse(polynomial)) {
      const Term term{narrowed(b.real()), narrowed(b.imag()), narrowed(abs(b))};
      in_range_ = in_range_ && (b == 0 || std::isnormal(term.modulus));
      terms_.push_back(term);
    }
  }

  /// Nothing where rounding or the exponent's range could touch the first five digits.
  [[nodiscard]] std::optional<double> operator()(long double x, long double y) const {
    using Limits = std::numeric_limits<long double>;
    const long double radius = std::hypot(x, y);
    Term sum{};
    for (const Term& b : terms_) {
      sum = {sum.real * x - sum.imag * y + b.real, sum.real * y + sum.imag * x + b.imag,
             sum.modulus * radius + b.modulus};
    }
    const long double level = std::hypot(sum.real, sum.imag) / sum.modulus;
    const long double least = 0x1p20L * Limits::epsilon() * static_cast<long double>(terms_.size());
    if (!in_range_ || !std::isnormal(sum.modulus * least) || !std::isfinite(level) ||
        level < least) {
      return std::nullopt;
    }
    return static_cast<double>(level);
  }

 private:
  struct Term {
    long double real, imag, modulus;
  };

  static long double narrowed(const Mpfr& x) { return mpfr_get_ld(x.get(), MPFR_RNDN); }

  std::vector<Term> terms_;  ///< from the leading one down
  bool in_range_ = true;
};

}  // namespace

Matrix<double> level_grid(const Reference& polynomial, Values<double> x, Values<double> y) {
  if (std::max({x.size(), y.size(), x.size() * y.size()}) > max_level_points) {
    fail(ErrorCode::limit_exceeded, "the grid has ", x.size(), " x ", y.size(),
         " points; give it at most ", max_level_points);
  }
  require_finite(x, "real part");
  require_finite(y, "imaginary part");
  const ArithmeticScope scope;
  const QuickLevel quick(polynomial);
  const PolynomialEvaluator p(polynomial);
  const auto precise = [&](std::complex<double> point) {
    const ComplexMpfr z(point, polynomial[0].precision());
    const Mpfr size = abs(p(z));
    return size == 0 ? 0 : to_double(size / p.absolute(z));
  };
  Matrix<double> levels(x.size(), y.size());
  const bool worthwhile = x.size() * y.size() > 1000 && mpfr_buildopt_tls_p() != 0;
  parallel_for(y.size(), worthwhile, [&](std::size_t j) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      const std::optional<double> level = quick(x[i], y[j]);
      levels(i, j) = level ? *level : precise({x[i], y[j]});
    }
  });
  return levels;
}

}  // namespace fdw::detail
