#include <algorithm>
#include <array>
#include <bit>
#include <fdweights/schemes/sinc_matrix.hpp>

#include "schemes/lattice.hpp"
#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
namespace schemes {
namespace {

// Derivatives here are those of g(u) = sin(u) / u, at u = pi t.

/// For |u| up to pi / 2: g^(m)(u) = sum_k cos((m + k) pi / 2) u^k / (k! (m + k + 1)).
Mpfr sinc_derivative_by_series(const Mpfr& u, int order) {
  int k = order % 2;
  Mpfr term = k == 0 ? Mpfr(1, u.precision()) : u;
  if ((order + k) % 4 != 0) term = -term;
  Mpfr sum = term / (order + k + 1);
  for (; ldexp(abs(term), u.precision().bits()) > abs(sum); k += 2) {
    term = -term * u * u / (k + 1) / (k + 2);
    sum += term / (order + k + 3);
  }
  return sum;
}

/// Elsewhere: u g^(k) + k g^(k-1) = sin^(k)(u), of which `sines` holds the first four.
Mpfr sinc_derivative_by_recurrence(const Mpfr& u, int order, const std::array<Mpfr, 4>& sines) {
  Mpfr value = sines[0] / u;
  for (int k = 1; k <= order; ++k) ((value *= -k) += sines[k % 4]) /= u;
  return value;
}

/// The weights of the first `count` points of the lattice.
std::vector<Mpfr> sinc_row(const LatticePoint& point, const Rational& spacing, int count, int order,
                           Precision target) {
  const auto compute = [&](Precision precision) {
    const Mpfr pi = Mpfr::pi(precision);
    const Mpfr whole(Rational(point.whole), precision);
    const Mpfr part(point.part, precision);
    const Mpfr sine = sin(pi * part);
    const Mpfr cosine = cos(pi * part);
    const std::array sines{sine, cosine, -sine, -cosine};
    Mpfr factor = pi / Mpfr(spacing, precision);
    mpfr_pow_si(factor.get(), factor.get(), order, MPFR_RNDN);
    std::vector<Mpfr> row;
    row.reserve(count);
    bool odd = point.whole % 2 != 0;
    for (int j = 0; j < count; ++j, odd = !odd) {
      const Mpfr u = (whole - j + part) * pi;
      const Mpfr value = whole == j ? sinc_derivative_by_series(u, order)
                                    : sinc_derivative_by_recurrence(u, order, sines);
      row.push_back((odd ? -value : value) * factor);
    }
    return row;
  };
  // The recurrence loses less than order! near the point.
  const long lost_bits = order * static_cast<long>(std::bit_width(static_cast<unsigned>(order)));
  return settle(compute, target, lost_bits).value();
}

template <WeightedScalar T>
void fill_sinc(MatrixView<T> result, std::span<const T> given_nodes, int order,
               const SincOptions<T>& options) {
  const ArithmeticScope scope;
  require_node_count(given_nodes.size());
  require_order(order, max_nodes);
  if (order > max_sinc_order) {
    fail(ErrorCode::limit_exceeded, "order ", order, " is past the limit of ", max_sinc_order,
         " for a sinc matrix");
  }
  const std::vector<Mpfr> nodes = as_mpfr(given_nodes);
  const std::vector<Mpfr> points = as_mpfr(options.at.value_or(given_nodes));
  const Lattice lattice(nodes, "sinc");
  require_shape(result.rows, result.columns, points.size(), nodes.size());
  require_finite<Mpfr>(points, "evaluation point");
  const Precision target = std::max(finest_precision(nodes), finest_precision(points));
  const int n = static_cast<int>(nodes.size());
  // The row of each node is a window on this one.
  const std::vector<Mpfr> band = sinc_row({n - 1, 0}, lattice.spacing(), 2 * n - 1, order, target);
  parallel_for(result.rows, result.rows * result.columns > 4'000, [&](std::size_t i) {
    const LatticePoint point = lattice.locate(points[i]);
    const auto store = [&](std::span<const Mpfr> row) {
      store_row(result.row_range(i, 1), row, order, to_double(points[i]));
    };
    if (point.part == 0 && point.whole >= 0 && point.whole < n) {
      store(std::span(band).subspan(n - 1 - point.whole.get_ui(), n));
    } else {
      store(sinc_row(point, lattice.spacing(), n, order, target));
    }
  });
}

}  // namespace
}  // namespace schemes

void sinc_rows(MatrixView<double> result, std::span<const double> nodes, int order,
               const SincOptions<double>& options) {
  schemes::fill_sinc(result, nodes, order, options);
}

void sinc_rows(MatrixView<Mpfr> result, std::span<const Mpfr> nodes, int order,
               const SincOptions<Mpfr>& options) {
  schemes::fill_sinc(result, nodes, order, options);
}

}  // namespace fdw::detail
