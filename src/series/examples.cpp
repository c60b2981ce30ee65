#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/series/checks.hpp>
#include <fdweights/series/examples.hpp>
#include <random>

#include "support/arithmetic_scope.hpp"

namespace fdw {
namespace {

/// Box and Muller's transform, correctly rounded at each step: the standard fixes the engine's
/// output, but neither std::normal_distribution nor the last bit of std::log.
double standard_normal(std::mt19937_64& engine) {
  const Precision precision = Precision::from_bits(53);
  const auto uniform = [&] {
    return Mpfr(static_cast<double>((engine() >> 11) + 1) * 0x1p-53, precision);
  };
  const Mpfr radius = sqrt(-2 * log(uniform()));
  return to_double(radius * cos(2 * Mpfr::pi(precision) * uniform()));
}

std::vector<Rational> taylor_series(std::string_view name, std::size_t terms) {
  std::vector<Rational> series{1};
  Rational reciprocal_factorial = 1;
  for (unsigned long k = 1; k < terms; ++k) {
    if (name == "log") {
      series.emplace_back(k % 2 == 1 ? 1 : -1, k);
    } else {
      reciprocal_factorial /= k;
      const int cosine_sign = k % 2 == 1 ? 0 : k % 4 == 0 ? 1 : -1;
      series.emplace_back(reciprocal_factorial * (name == "exp" ? 1 : cosine_sign));
    }
  }
  return series;
}

void require_example(std::string_view name) {
  if (name != "exp" && name != "cos" && name != "log" && name != "randn") {
    detail::fail(ErrorCode::invalid_argument, "there is no example series called \"", name,
                 "\"; choose exp, cos, log or randn");
  }
}

}  // namespace

std::vector<double> example_series(std::string_view name, std::size_t terms, std::uint64_t seed) {
  require_example(name);
  detail::require_terms(terms);
  const detail::ArithmeticScope scope;
  std::vector<double> series;
  if (name == "randn") {
    std::mt19937_64 engine(seed);
    for (series = {1}; series.size() < terms;) series.push_back(standard_normal(engine));
    return series;
  }
  constexpr std::size_t factorials_in_range = 180;  // 1 / 180! rounds to zero
  const std::size_t nonzero = name == "log" ? terms : std::min(terms, factorials_in_range);
  for (const Rational& exact : taylor_series(name, nonzero)) series.push_back(to_double(exact));
  series.resize(terms);
  return series;
}

std::vector<Rational> exact_example_series(std::string_view name, std::size_t terms,
                                           std::uint64_t seed) {
  require_example(name);
  detail::require_terms(terms, max_exact_example_terms, "an exact example");
  if (name != "randn") return taylor_series(name, terms);
  const std::vector<double> series = example_series(name, terms, seed);
  return {series.begin(), series.end()};
}

}  // namespace fdw
