#include <cmath>
#include <fdweights/schemes/compact.hpp>
#include <fdweights/schemes/hermite_data.hpp>
#include <fdweights/schemes/wavenumber.hpp>
#include <fdweights/weights.hpp>

#include "support/arithmetic_scope.hpp"

namespace fdw {
namespace detail::schemes {
namespace {

using Amplitude = std::complex<long double>;

/// Both sides of any scheme: row k of `weights` is for the k-th derivative at the nodes.
struct Sides {
  Matrix<double> weights;
  std::vector<double> implicit;
};

Sides sides_of(const std::vector<double>& nodes, int order, const SchemeOptions<double>& options) {
  if (highest_multiplicity(options.multiplicities, nodes.size()) > 1) {
    return {hermite_weights(nodes, order, options), {}};
  }
  CompactWeights<std::vector<double>> found;
  if (options.implicit.empty()) {
    found.weights = fdw::weights(nodes, order, {.at = options.at});
  } else {
    found = compact_weights(nodes, order, options);
  }
  Sides sides{{1, nodes.size()}, found.implicit};
  for (std::size_t j = 0; j < nodes.size(); ++j) sides.weights(0, j) = found.weights[j];
  return sides;
}

/// exp(i angle) - 1, without cancellation at small angles.
Amplitude wave_minus_one(long double angle) {
  const long double half_sine = std::sin(angle / 2);
  return {-2 * half_sine * half_sine, std::sin(angle)};
}

/// What the scheme returns for exp(ik(x - z)).
Amplitude response(const Sides& sides, std::span<const double> nodes, int order, long double k,
                   const SchemeOptions<double>& options) {
  const auto phase = [&](long double x) { return k * (x - options.at); };
  // The values' weights sum to 1 or 0. Taking that as known keeps long waves accurate.
  Amplitude left = 1;
  Amplitude right = order == 0 ? 1 : 0;
  for (std::size_t i = 0; i < sides.implicit.size(); ++i) {
    const long double alpha = sides.implicit[i];
    left += std::polar(1.0L, phase(options.implicit[i])) * alpha;
    if (order == 0) right += alpha;
  }
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const Amplitude change = wave_minus_one(phase(nodes[j]));
    right += change * static_cast<long double>(sides.weights(0, j));
    Amplitude derivative = change + 1.0L;
    for (std::size_t row = 1; row < sides.weights.rows(); ++row) {
      derivative *= Amplitude(0, k);
      right += derivative * static_cast<long double>(sides.weights(row, j));
    }
  }
  return right / left;
}

}  // namespace
}  // namespace detail::schemes

std::vector<std::complex<double>> modified_wavenumber(std::span<const double> nodes, int order,
                                                      std::span<const double> wavenumbers,
                                                      const SchemeOptions<double>& options) {
  const detail::ArithmeticScope scope;
  detail::require_finite(wavenumbers, "wavenumber");
  const auto sides = detail::schemes::sides_of({nodes.begin(), nodes.end()}, order, options);
  std::vector<std::complex<double>> result;
  result.reserve(wavenumbers.size());
  for (const double k : wavenumbers) {
    std::complex<double> value(detail::schemes::response(sides, nodes, order, k, options));
    for (int turn = 0; turn < order % 4; ++turn) value = {value.imag(), -value.real()};
    if (!detail::is_finite(value)) {
      detail::fail(ErrorCode::out_of_range, "the scheme's response to wavenumber ", k,
                   " is infinite or overflows; leave that wavenumber out");
    }
    result.push_back(value + std::complex<double>());  // -0 becomes 0
  }
  return result;
}

}  // namespace fdw
