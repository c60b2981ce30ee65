// In fractions nothing is lost to the power basis. With the origin at the lower limit, each
// cardinal function is the node polynomial deflated by one root, and is integrated term by term.
#include <fdweights/methods/common.hpp>

#include "schemes/integrals.hpp"

namespace fdw::detail::schemes {

void integrate_polynomials(MatrixView<Rational> result, std::span<const Rational> nodes,
                           const Rational& from, std::span<const Rational> limits) {
  const std::size_t n = nodes.size();
  if (limits.size() * n * n > max_exact_integral_work) {
    fail(ErrorCode::limit_exceeded, limits.size(), limits.size() == 1 ? " row" : " rows", " * ", n,
         "^2 nodes is past the limit of ", max_exact_integral_work,
         " for integrals in fractions; use fewer, or ask for a number of digits");
  }
  std::vector<Rational> roots(nodes.begin(), nodes.end());
  for (Rational& root : roots) root -= from;
  std::vector<Rational> ends(limits.begin(), limits.end());
  for (Rational& end : ends) end -= from;

  // Coefficients run from the highest power down.
  std::vector<Rational> omega(n + 1, 0);
  omega[0] = 1;
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t k = j + 1; k > 0; --k) omega[k] -= roots[j] * omega[k - 1];
  }
  std::vector<Rational> integrated(n);
  for (std::size_t j = 0; j < n; ++j) {
    Rational deflated = 0;
    for (std::size_t k = 0; k < n; ++k) {
      deflated = deflated * roots[j] + omega[k];
      integrated[k] = deflated / (n - k);
    }
    const auto product = node_product<Rational>(roots, j);
    for (std::size_t i = 0; i < ends.size(); ++i) {
      Rational sum = 0;
      for (const Rational& coefficient : integrated) (sum += coefficient) *= ends[i];
      result(i, j) = sum / product;
    }
  }
}

}  // namespace fdw::detail::schemes
