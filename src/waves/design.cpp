#include "waves/design.hpp"

#include <cmath>
#include <fdweights/support/error.hpp>
#include <numbers>

namespace fdw::detail {
namespace {

void require_band(double band) {
  if (!std::isfinite(band)) {
    fail(ErrorCode::not_finite, "the band is ", band, "; it must be finite");
  }
  if (band > 0 && band <= std::numbers::pi) return;
  fail(ErrorCode::invalid_argument, "the band is ", band,
       "; give the greatest wavenumber times the spacing, above 0 and at most pi, which is the "
       "shortest wave that a grid holds");
}

void require_speed_tolerance(double tolerance) {
  constexpr double least = 1e-14;
  constexpr double most = 0.1;
  if (!std::isfinite(tolerance)) {
    fail(ErrorCode::not_finite, "the tolerance is ", tolerance, "; it must be finite");
  }
  if (tolerance < least) {
    fail(ErrorCode::invalid_argument, "the nodes cannot reach a tolerance of ", tolerance,
         ", since rounding their weights changes the speed by more; give at least ", least);
  }
  if (tolerance > most) {
    fail(ErrorCode::invalid_argument, "the tolerance is ", tolerance,
         "; give the speed's relative error, at most ", most, ", such as 0.001 for 0.1%");
  }
}

void require_one_aim(const WaveOptions& options) {
  if (options.band.has_value() == options.tolerance.has_value()) {
    fail(ErrorCode::invalid_argument, "a design has ", options.band ? "both" : "neither",
         " a band ", options.band ? "and" : "nor",
         " a tolerance; give a band for least squares, or a tolerance for the widest band");
  }
  static_cast<void>(name(options.speed));  // refuses a number that is no speed
  if (options.tolerance) return require_speed_tolerance(*options.tolerance);
  require_band(*options.band);
  if (options.speed != Speed::phase) {
    fail(ErrorCode::invalid_argument,
         "a band is fitted by least squares, and takes no speed; give a tolerance in its place");
  }
}

}  // namespace

Design::Design(std::size_t width, int order, const WaveOptions& options)
    : width_(width), order_(order), options_(options) {
  if (order != 1 && order != 2) {
    fail(ErrorCode::invalid_argument, "there is no design for order ", order, "; give 1 or 2");
  }
  if (width > max_design_nodes) {
    fail(ErrorCode::limit_exceeded, "a design on ", width, " nodes is past the limit of ",
         max_design_nodes, "; give fewer");
  }
  if (width <= static_cast<std::size_t>(order)) {
    fail(ErrorCode::too_few_nodes, "a design of order ", order, " needs at least ", order + 1,
         " nodes, but has ", width);
  }
  require_one_aim(options);
  if (options.accuracy < 0) {
    fail(ErrorCode::invalid_argument, "the accuracy is ", options.accuracy,
         "; a design takes 0 or more");
  }
  if (options.tolerance && !symmetric()) {
    fail(ErrorCode::invalid_argument,
         "a tolerance needs the point in the middle of the nodes, since any other stencil damps or "
         "amplifies waves too; set 'at' to their middle, or give a band");
  }
  if (constraints() > unknowns()) {
    fail(ErrorCode::too_few_nodes, "accuracy ", options.accuracy, " sets ", constraints(),
         " constraints, but ", width, " nodes have only ", unknowns(),
         " independent weights; add nodes or lower the accuracy");
  }
}

std::size_t Design::first_unknown() const {
  if (!symmetric()) return 0;
  return order_ == 1 ? (width_ + 1) / 2 : width_ / 2;
}

Mpfr Design::offset(std::size_t unknown, Precision precision) const {
  return Mpfr(static_cast<int>(node(unknown)), precision) - Mpfr(options_.at, precision);
}

int Design::copies(std::size_t unknown) const {
  return symmetric() && 2 * node(unknown) + 1 != width_ ? 2 : 1;
}

// The moments below order + accuracy are fixed. Symmetry makes every other one vanish by itself.
std::size_t Design::constraints() const {
  const std::size_t moments = static_cast<std::size_t>(order_) + options_.accuracy;
  return symmetric() ? (moments + (order_ == 2 ? 1 : 0)) / 2 : moments;
}

void Design::constrain(Matrix<Mpfr>& system, std::size_t column, Precision precision) const {
  for (std::size_t j = 0; j < unknowns(); ++j) {
    const Mpfr x = offset(j, precision);
    Mpfr term(copies(j), precision);
    std::size_t row = 0;
    for (int power = 0; row < constraints(); ++power, term *= x) {
      if (symmetric() && power % 2 != order_ % 2) continue;
      system(row, column) = Mpfr(power == order_ ? order_ : 0, precision);  // 1! and 2!
      system(row++, j) = term;
    }
  }
}

std::vector<Rational> Design::weights() const {
  const Precision target = Precision::from_bits(112);
  const bool ripples = options_.tolerance && unknowns() > constraints();
  const std::vector<Mpfr> found = ripples ? widest_band(*this, target) : fit_band(*this, target);
  std::vector<Rational> all(width_);
  for (std::size_t j = 0; j < found.size(); ++j) {
    mpfr_get_q(all[node(j)].get_mpq_t(), found[j].get());
    if (copies(j) == 2) all[width_ - 1 - node(j)] = parity() * all[node(j)];
  }
  return all;
}

void require_even_for_design(const Mesh& mesh) {
  if (mesh.uniform()) return;
  fail(ErrorCode::invalid_argument,
       "a band or a tolerance needs evenly spaced nodes, but the gaps ",
       mesh.periodic() ? "round the period " : "",
       "are uneven; give a uniform grid, or an accuracy alone");
}

void fail_to_converge(const Design& design) {
  fail(ErrorCode::singular, "the design on ", design.width(),
       " nodes did not converge; try other nodes, or a smaller ",
       design.options().band ? "band" : "tolerance");
}

}  // namespace fdw::detail
