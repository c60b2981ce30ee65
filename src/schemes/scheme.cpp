#include "schemes/scheme.hpp"

#include <algorithm>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/methods/compact.hpp>
#include <numeric>
#include <random>

namespace fdw::detail {

std::vector<std::size_t> multiplicity_of_each(const std::vector<int>& multiplicities,
                                              std::size_t nodes) {
  require_node_count(nodes);
  if (multiplicities.size() > 1 && multiplicities.size() != nodes) {
    fail(ErrorCode::shape_mismatch, "there are ", multiplicities.size(), " multiplicities for ",
         nodes, " nodes; give one for each node, or one for all");
  }
  std::vector<std::size_t> each(nodes, 1);
  for (std::size_t j = 0; j < nodes && !multiplicities.empty(); ++j) {
    const int multiplicity = multiplicities[j % multiplicities.size()];
    if (multiplicity < 1) {
      fail(ErrorCode::invalid_argument, "the multiplicity of the node at index ", j, " is ",
           multiplicity, "; it must be 1 (the value alone) or more");
    }
    each[j] = static_cast<std::size_t>(multiplicity);
  }
  const std::size_t data = std::reduce(each.begin(), each.end());
  if (data > nodes) schemes::require_data_count(data);
  return each;
}

namespace schemes {
namespace {

template <SchemeScalar T>
void require_implicit_points(const SchemeOptions<T>& options) {
  const std::vector<T>& implicit = options.implicit;
  if (implicit.size() > max_implicit_points) {
    fail(ErrorCode::limit_exceeded, implicit.size(), " implicit points are past the limit of ",
         max_implicit_points);
  }
  require_finite<T>(implicit, "implicit point");
  for (std::size_t k = 0; k < implicit.size(); ++k) {
    if (implicit[k] == options.at) {
      fail(ErrorCode::duplicate_nodes, "the implicit point at index ", k,
           " is the evaluation point ", describe(options.at),
           ", whose coefficient is always 1; leave it out");
    }
    for (std::size_t j = 0; j < k; ++j) {
      if (implicit[j] == implicit[k]) {
        fail(ErrorCode::duplicate_nodes, "the implicit points at indices ", j, " and ", k,
             " are both ", describe(implicit[k]), "; remove one");
      }
    }
  }
}

std::vector<Mpfr> all_points(const Scheme<Mpfr>& scheme) {
  std::vector<Mpfr> all = scheme.nodes;
  all.insert(all.end(), scheme.points.begin(), scheme.points.end());
  return all;
}

Scheme<Mpfr> raised(Scheme<Mpfr> scheme, Precision precision) {
  scheme.nodes = with_precision(scheme.nodes, precision);
  scheme.points = with_precision(scheme.points, precision);
  return scheme;
}

/// How far rounding may have moved x: 16 roundoffs, for points that were computed. Far from the
/// origin that could be the whole spacing, so it is held to a small part of it.
Mpfr uncertainty(const Mpfr& x, const Scheme<Mpfr>& scheme, Precision precision) {
  Mpfr rounding = ldexp(abs(x), 4 - precision.bits());
  const std::vector<std::size_t>& index = scheme.ascending;
  if (index.size() < 2) return rounding;
  const auto above = std::partition_point(index.begin() + 1, index.end() - 1,
                                          [&](std::size_t j) { return scheme.nodes[j] < x; });
  Mpfr gap = scheme.nodes[above[0]] - scheme.nodes[above[-1]];
  if (above + 1 < index.end() && scheme.nodes[*above] == x) {
    gap = std::min(gap, scheme.nodes[above[1]] - x);
  }
  return std::min(rounding, ldexp(gap, -8));
}

/// Moves every point within its uncertainty. The same generator gives the same moves.
Scheme<Mpfr> shaken(const Scheme<Mpfr>& scheme, Precision given, Precision working,
                    std::mt19937& random) {
  Scheme<Mpfr> moved = raised(scheme, working);
  const auto shake = [&](std::vector<Mpfr>& values, const std::vector<Mpfr>& originals) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      const Mpfr fraction = as_mpfr(static_cast<double>(random()) * 0x1p-31 - 1);
      values[k] += fraction * uncertainty(originals[k], scheme, given);
    }
  };
  shake(moved.nodes, scheme.nodes);
  shake(moved.points, scheme.points);
  return moved;
}

std::vector<Mpfr> settled(const Scheme<Mpfr>& scheme, const Computation& compute) {
  const std::vector<Mpfr> points = all_points(scheme);
  auto values = settle(compute, finest_precision(points), exponent_spread(points));
  if (!values) {
    fail(ErrorCode::limit_exceeded, "the stencil of order ", scheme.order,
         " is too ill-conditioned for floating point; use fewer data, or exact fractions");
  }
  return std::move(*values);
}

}  // namespace

void require_data_count(std::size_t count) {
  if (count > max_scheme_data) {
    fail(ErrorCode::limit_exceeded, count, " values and derivatives are past the limit of ",
         max_scheme_data, " for a Hermite or compact stencil; use fewer");
  }
}

template <SchemeScalar T>
Scheme<T> checked_scheme(std::span<const T> nodes, int order, const SchemeOptions<T>& options) {
  const NodeSet<T> checked(nodes, heap());
  std::vector<std::size_t> each = multiplicity_of_each(options.multiplicities, nodes.size());
  const std::size_t data = std::reduce(each.begin(), each.end());
  if (data > nodes.size() && !options.implicit.empty()) {
    fail(ErrorCode::invalid_argument,
         "multiplicities and implicit points cannot be combined; leave out one of them");
  }
  if (data > nodes.size() && std::cmp_greater_equal(order, data)) {
    fail(ErrorCode::too_few_nodes, "order ", order, " needs more than the ", data,
         " values and derivatives given; add nodes, raise the multiplicity or lower the order");
  }
  require_order(order, data);
  require_finite<T>({&options.at, 1}, "evaluation point");
  require_implicit_points(options);
  if (!options.implicit.empty()) require_data_count(data);

  std::vector<T> points = options.implicit;
  points.push_back(options.at);
  return {{nodes.begin(), nodes.end()},
          {checked.ascending().begin(), checked.ascending().end()},
          std::move(each),
          std::move(points),
          static_cast<std::size_t>(order)};
}

Scheme<Mpfr> checked_scheme(std::span<const double> nodes, int order,
                            const SchemeOptions<double>& options) {
  require_node_count(nodes.size());
  return checked_scheme<Mpfr>(
      as_mpfr(nodes), order,
      {as_mpfr(options.at), options.multiplicities, as_mpfr(options.implicit)});
}

std::vector<Mpfr> evaluate(const Scheme<Mpfr>& scheme,
                           const Formula<Mpfr, std::vector<Mpfr>>& formula) {
  return settled(scheme, [&](Precision working) { return formula(raised(scheme, working)); });
}

std::vector<Rational> evaluate(const Scheme<Rational>& scheme,
                               const Formula<Rational, std::vector<Rational>>& formula) {
  return formula(scheme);
}

// One random move in 25 changes the value by less than the points' own rounding did, so six are
// tried. They also give `settle` a scale against which to recognise an exact zero.
std::optional<Mpfr> unless_zero(const Scheme<Mpfr>& scheme, const Formula<Mpfr, Mpfr>& formula) {
  constexpr int trials = 6;
  const Precision given = finest_precision(all_points(scheme));
  const std::vector<Mpfr> values = settled(scheme, [&](Precision working) {
    std::vector<Mpfr> found{formula(raised(scheme, working))};
    std::mt19937 random;
    for (int trial = 0; trial < trials; ++trial) {
      found.push_back(formula(shaken(scheme, given, working, random)));
    }
    return found;
  });
  const auto is_close = [&](const Mpfr& value) { return abs(value - values[0]) < abs(values[0]); };
  if (!std::all_of(values.begin(), values.end(), is_close)) return std::nullopt;
  return values[0];
}

std::optional<Rational> unless_zero(const Scheme<Rational>& scheme,
                                    const Formula<Rational, Rational>& formula) {
  Rational value = formula(scheme);
  if (value == 0) return std::nullopt;
  return value;
}

template <SchemeScalar T>
void require_unique(const Scheme<T>& scheme) {
  const auto determinant = [](const Scheme<T>& s) {
    std::vector<T> alpha(s.implicit_count());
    return implicit_coefficients<T>(s.nodes, s.points, s.order, alpha, heap());
  };
  if (scheme.implicit_count() > 0 && !unless_zero(scheme, determinant)) {
    fail(ErrorCode::singular, "the compact scheme of order ", scheme.order, " at ",
         describe(scheme.points.back()),
         " has no unique solution on these points; add or remove a node or an implicit point");
  }
}

void store_row(MatrixView<double> row, std::span<const Mpfr> values, std::size_t order,
               double point) {
  for (std::size_t j = 0; j < values.size(); ++j) row(0, j) = to_double(values[j]) + 0.0;
  if (std::any_of(values.begin(), values.end(), [](const Mpfr& value) { return value != 0; })) {
    require_in_range(row, order, point);
  }
}

void store_row(MatrixView<Mpfr> row, std::span<const Mpfr> values, std::size_t /*order*/,
               double /*point*/) {
  for (std::size_t j = 0; j < values.size(); ++j) row(0, j) = values[j];
}

std::vector<double> rounded_row(std::span<const Mpfr> values, std::size_t order, double point) {
  std::vector<double> row(values.size());
  store_row(as_row<double>(row), values, order, point);
  return row;
}

LeadingError<Mpfr> error_of(int accuracy, const Mpfr& constant) {
  return {accuracy, constant, constant};
}

LeadingError<Rational> error_of(int accuracy, const Rational& constant) {
  return {accuracy, constant, Mpfr(constant, Precision::from_bits(128))};
}

LeadingError<double> in_doubles(const LeadingError<Mpfr>& error) {
  return {error.accuracy, to_double(error.error_constant) + 0.0, error.error_constant};
}

template Scheme<Mpfr> checked_scheme(std::span<const Mpfr>, int, const SchemeOptions<Mpfr>&);
template Scheme<Rational> checked_scheme(std::span<const Rational>, int,
                                         const SchemeOptions<Rational>&);
template void require_unique(const Scheme<Mpfr>&);
template void require_unique(const Scheme<Rational>&);

}  // namespace schemes
}  // namespace fdw::detail
