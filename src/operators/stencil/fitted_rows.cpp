#include "operators/stencil/fitted_rows.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/schemes/least_squares.hpp>
#include <optional>
#include <vector>

#include "schemes/least_squares_in_hardware.hpp"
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

/// Rows of any width, without MPFR.
class QuickRows {
 public:
  QuickRows(int order, int degree)
      : order_(static_cast<std::size_t>(order)), degree_(static_cast<std::size_t>(degree)) {}

  /// Returns false if the row needs more precision, or a double's range cannot hold it.
  bool fill(std::span<double> weights, std::span<const double> nodes, double point) {
    if (!fit_ || found_.size() != nodes.size()) {
      fit_.emplace(nodes.size(), order_, degree_);
      found_.resize(nodes.size());
    }
    if (!(*fit_)(found_, nodes, point)) return false;
    const long double largest = std::max(std::ranges::max(found_), -std::ranges::min(found_));
    // A weight that symmetry makes zero comes out as noise, far below the row's rounding.
    const long double noise = largest * 0x1p-58L;
    std::ranges::transform(found_, weights.begin(), [&](long double weight) {
      return std::abs(weight) < noise ? 0 : static_cast<double>(weight);
    });
    return std::isnormal(static_cast<double>(noise)) && std::isfinite(static_cast<double>(largest));
  }

 private:
  std::size_t order_;
  std::size_t degree_;
  std::optional<schemes::HardwareFit> fit_;
  std::vector<long double> found_;
};

}  // namespace

RowFormula fitted_rows(const Mesh& mesh, std::span<const double> points, int order, int degree,
                       Rounding rounding) {
  return [&mesh, points, order, degree, rounding, quick = QuickRows(order, degree)](
             std::span<double> weights, std::size_t row, Footprint on) mutable {
    const bool wraps = on.first < 0 || on.first + std::ssize(weights) > mesh.size();
    if (rounding != Rounding::correct && !wraps &&
        quick.fill(weights, mesh.nodes().subspan(mesh.column(on.first), weights.size()),
                   points[row])) {
      return;
    }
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
