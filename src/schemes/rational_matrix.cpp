#include <algorithm>
#include <fdweights/detail/weights/dispatch.hpp>
#include <fdweights/methods/barycentric_rational.hpp>
#include <fdweights/schemes/rational_matrix.hpp>
#include <utility>

#include "schemes/accurate_rows.hpp"
#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace schemes {
namespace {

std::size_t checked_degree(int degree, std::size_t nodes) {
  if (degree < 0 || std::cmp_greater_equal(degree, nodes)) {
    fail(ErrorCode::invalid_argument, "the blending degree is ", degree, "; on ", nodes,
         nodes == 1 ? " node" : " nodes", " it must be from 0 to ", nodes - 1);
  }
  return static_cast<std::size_t>(degree);
}

/// A caller's barycentric weights, or else the degree from which to form them.
template <SchemeScalar T>
struct Blend {
  std::vector<T> given;
  std::size_t degree = 0;
};

template <SchemeScalar T>
Blend<T> checked_blend(const RationalOptions<T>& options, std::size_t nodes) {
  if (!options.barycentric_weights) {
    const int usual = std::min(3, static_cast<int>(nodes) - 1);
    return {{}, checked_degree(options.degree.value_or(usual), nodes)};
  }
  if (options.degree) {
    fail(ErrorCode::invalid_argument,
         "a blending degree and barycentric weights cannot be combined; leave out one of them");
  }
  const std::span<const T> b = *options.barycentric_weights;
  if (b.size() != nodes) {
    fail(ErrorCode::shape_mismatch, "there are ", b.size(), " barycentric weights for ", nodes,
         " nodes; give one for each node");
  }
  require_finite(b, "barycentric weight");
  if (const auto zero = std::find(b.begin(), b.end(), T(0)); zero != b.end()) {
    fail(ErrorCode::invalid_argument, "the barycentric weight at index ", zero - b.begin(),
         " is 0, so its node would not be interpolated; remove the node");
  }
  return {{b.begin(), b.end()}};
}

template <SchemeScalar T>
void fill_rational(MatrixView<T> result, std::span<const Mpfr> nodes, Ranks ascending,
                   std::span<const Mpfr> points, std::size_t order, const Blend<Mpfr>& blend) {
  const auto barycentric = [&](Precision precision) {
    if (!blend.given.empty()) return blend.given;
    return floater_hormann<Mpfr>(with_precision(nodes, precision), ascending, blend.degree);
  };
  MatrixFormula formula{nodes, ascending, points, order,
                        exponent_spread(barycentric(finest_precision(nodes)))};
  formula.in_every_arithmetic([&]<Real W>(const W&, Precision precision) -> RowFormula<W> {
    return [order, x = converted<W>(nodes, precision), z = converted<W>(points, precision),
            b = converted<W>(barycentric(precision), precision)](std::size_t i, std::span<W> row) {
      return rational_weights<W>(x, b, z[i], order, row, heap());
    };
  });
  fill_accurately(result, formula);
}

template <SchemeScalar T>
std::vector<T> normalised_blend(std::span<const T> nodes, int degree) {
  const Scheme<T> scheme = checked_scheme<T>(nodes, 0, {});
  const std::size_t checked = checked_degree(degree, nodes.size());
  return evaluate(scheme, [&](const Scheme<T>& s) {
    std::vector<T> b = floater_hormann<T>(s.nodes, s.ascending, checked);
    const T lowest = b[s.ascending[0]];
    for (T& weight : b) weight = weight / lowest;
    return b;
  });
}

}  // namespace
}  // namespace schemes

void rational_rows(MatrixView<double> result, std::span<const double> nodes, int order,
                   const RationalOptions<double>& options) {
  using schemes::as_mpfr;
  const ArithmeticScope scope;
  const std::span<const double> points = options.at.value_or(nodes);
  require_request(nodes.size(), order, points, result);
  const NodeSet<double> checked(nodes, schemes::heap());
  const auto blend = schemes::checked_blend(options, nodes.size());
  const auto compute = [&](const Request<double>& request) {
    schemes::fill_rational(result, as_mpfr(nodes), checked.ascending(), as_mpfr(request.points),
                           request.lowest, {as_mpfr(blend.given), blend.degree});
    for (std::size_t i = 0; i < result.rows && order > 0; ++i) zero_row_sum(request.row(0, i));
  };
  const Request<double> request{points, static_cast<std::size_t>(order), {&result, 1}, true};
  // Floater and Hormann's weights are as symmetric as the nodes. A caller's need not be.
  if (blend.given.empty()) {
    with_structure(checked, request, schemes::heap(), compute);
  } else {
    compute(request);
  }
}

void rational_rows(MatrixView<Mpfr> result, std::span<const Mpfr> nodes, int order,
                   const RationalOptions<Mpfr>& options) {
  const ArithmeticScope scope;
  const std::span<const Mpfr> at = options.at.value_or(nodes);
  require_request(nodes.size(), order, at, result);
  const NodeSet<Mpfr> checked(nodes, schemes::heap());
  schemes::fill_rational(result, checked.values(), checked.ascending(), schemes::as_mpfr(at),
                         static_cast<std::size_t>(order),
                         schemes::checked_blend(options, nodes.size()));
}

void rational_rows(MatrixView<Rational> result, std::span<const Rational> nodes, int order,
                   const RationalOptions<Rational>& options) {
  const std::span<const Rational> points = options.at.value_or(nodes);
  require_request(nodes.size(), order, points, result);
  const NodeSet<Rational> checked(nodes, schemes::heap());
  auto [b, degree] = schemes::checked_blend(options, nodes.size());
  if (b.empty()) b = floater_hormann(nodes, checked.ascending(), degree);
  std::vector<Rational> row(nodes.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!rational_weights<Rational>(checked.values(), b, points[i], static_cast<std::size_t>(order),
                                    row, schemes::heap())) {
      schemes::fail_at_pole(describe(points[i]));
    }
    for (std::size_t j = 0; j < row.size(); ++j) result(i, j) = row[j];
  }
}

std::vector<double> blended_weights(std::span<const double> nodes, int degree) {
  const ArithmeticScope scope;
  std::vector<double> result;
  result.reserve(nodes.size());
  for (const Mpfr& weight : schemes::normalised_blend<Mpfr>(schemes::as_mpfr(nodes), degree)) {
    if (!std::isnormal(result.emplace_back(to_double(weight)))) {
      fail(ErrorCode::out_of_range, "the barycentric weight at index ", result.size() - 1, " is ",
           weight.to_string(3), "; lower the degree, or work in multiple precision");
    }
  }
  return result;
}

std::vector<Mpfr> blended_weights(std::span<const Mpfr> nodes, int degree) {
  const ArithmeticScope scope;
  return schemes::normalised_blend(nodes, degree);
}

std::vector<Rational> blended_weights(std::span<const Rational> nodes, int degree) {
  return schemes::normalised_blend(nodes, degree);
}

}  // namespace fdw::detail
