#include <algorithm>
#include <fdweights/methods/compact.hpp>
#include <fdweights/schemes/compact.hpp>

#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace schemes {
namespace {

template <SchemeScalar T>
CompactWeights<std::vector<T>> solve_compact(const Scheme<T>& scheme) {
  if (std::ranges::max(scheme.multiplicities) > 1) {
    fail(ErrorCode::invalid_argument,
         "a compact scheme takes no multiplicities; use hermite_weights for derivative data");
  }
  require_data_count(scheme.nodes.size());
  require_unique(scheme);
  const std::vector<T> all = evaluate(scheme, [](const Scheme<T>& s) {
    std::vector<T> found(s.nodes.size() + s.implicit_count(), T(0));
    if (!compact_coefficients<T>(s.nodes, s.ascending, s.points, s.order, found, heap())) {
      found.clear();
    }
    return found;
  });
  const auto split = all.begin() + std::ssize(scheme.nodes);
  return {{all.begin(), split}, {split, all.end()}};
}

}  // namespace
}  // namespace schemes

CompactWeights<std::vector<double>> compact_stencil(std::span<const double> nodes, int order,
                                                    const SchemeOptions<double>& options) {
  const ArithmeticScope scope;
  const auto scheme = schemes::checked_scheme(nodes, order, options);
  const auto precise = schemes::solve_compact(scheme);
  return {schemes::rounded_row(precise.weights, scheme.order, options.at),
          schemes::rounded_row(precise.implicit, scheme.order, options.at)};
}

CompactWeights<std::vector<Mpfr>> compact_stencil(std::span<const Mpfr> nodes, int order,
                                                  const SchemeOptions<Mpfr>& options) {
  const ArithmeticScope scope;
  return schemes::solve_compact(schemes::checked_scheme(nodes, order, options));
}

CompactWeights<std::vector<Rational>> compact_stencil(std::span<const Rational> nodes, int order,
                                                      const SchemeOptions<Rational>& options) {
  return schemes::solve_compact(schemes::checked_scheme(nodes, order, options));
}

}  // namespace fdw::detail
