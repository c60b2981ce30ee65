#include "operators/stencil/fitted_rows.hpp"

#include <algorithm>
#include <concepts>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/schemes/least_squares.hpp>
#include <vector>

#include "schemes/scheme.hpp"

namespace fdw::detail {
namespace {

/// offset_of(k) is the exact distance from the row's point to the k-th node of its footprint.
template <std::invocable<NodeIndex> Offset>
void fit_to_offsets(std::span<double> weights, const Offset& offset_of, int order, int degree,
                    double point) {
  const Precision precision = Precision::from_bits(192);
  std::vector<Mpfr> offsets;
  for (NodeIndex k = 0; k < std::ssize(weights); ++k) offsets.emplace_back(offset_of(k), precision);
  const std::vector<Mpfr> fit =
      fitted_stencil(std::span<const Mpfr>(offsets), order, degree, Mpfr(Rational(0), precision));
  schemes::store_row(as_row(weights), fit, static_cast<std::size_t>(order), point);
}

}  // namespace

RowFormula fitted_rows(const Mesh& mesh, std::span<const double> points, int order, int degree) {
  return [&mesh, points, order, degree](std::span<double> weights, std::size_t row, Footprint on) {
    const auto offset_of = [&](NodeIndex k) -> Rational {
      const NodeIndex j = on.first + k;
      return Rational(mesh.nodes()[mesh.column(j)]) - Rational(points[row]) +
             Rational(mesh.turn()) * static_cast<long>(mesh.turns(j));
    };
    fit_to_offsets(weights, offset_of, order, degree, points[row]);
  };
}

RowFormula fitted_rows(double spacing, int order, int degree) {
  return [spacing, order, degree](std::span<double> weights, std::size_t row, Footprint on) {
    const auto offset_of = [&](NodeIndex k) -> Rational {
      return Rational(spacing) * (on.first + k - static_cast<NodeIndex>(row));
    };
    fit_to_offsets(weights, offset_of, order, degree, static_cast<double>(row) * spacing);
  };
}

}  // namespace fdw::detail
