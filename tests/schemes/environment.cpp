// What holds for every scheme and grid alike: the caller's settings, and the rule for
// underflow.
#include <bit>
#include <fdweights/schemes.hpp>

#include "schemes/confluent.hpp"
#include "support/mpfr_scope.hpp"
#include "support/surroundings.hpp"

namespace fdw::test {
namespace {

std::vector<double> entries_of(const Matrix<double>& matrix) {
  return {matrix.view().data, matrix.view().data + matrix.rows() * matrix.columns()};
}

/// The bits of results whose working needs exponents far past 2^±6.
std::vector<std::uint64_t> bits_of_every_scheme() {
  std::vector<std::uint64_t> bits;
  const auto keep = [&](const std::vector<double>& values) {
    for (const double value : values) bits.push_back(std::bit_cast<std::uint64_t>(value));
  };
  for (const Grid grid : all_grids) {
    keep(grid_nodes(grid, 9));
    keep(grid_weights(grid, 9));
    keep(entries_of(antiderivative(grid_nodes(grid, 5), {.interpolant = interpolant_on(grid)})));
  }
  const std::vector<double> x{-1e6, 0, 1e-14, 1e6, 3e6};
  keep(entries_of(hermite_weights(x, 2, {.multiplicities = {2}})));
  keep(compact_weights(x, 1, {.implicit = {-1e6, 1e6}}).weights);
  keep({leading_error(x, 1).error_constant, least_squares_error(x, 1, 2).error_constant});
  keep({modified_wavenumber(x, 1, std::vector{1e-7}, {.multiplicities = {2}})[0].real()});
  keep(least_squares_weights(x, 1, 3));
  keep(differentiate(x, x, 1, {.width = 5, .degree = 3}));
  keep(floater_hormann_weights(x, 2));
  keep(entries_of(rational_diffmat(x, 1)));
  keep(quadrature(std::vector<double>{-1, 0, 1e-30, 1}));
  // These are large enough for threads.
  keep(entries_of(weighted_diffmat(grid_nodes(Grid::hermite, 64), 1)));
  keep(entries_of(sinc_diffmat(grid_nodes(Grid::sinc, 64), 2)));
  keep(grid_weights(Grid::chebyshev, 201));
  return bits;
}

/// The same in Mpfr, on numbers that the narrow range holds.
std::vector<std::vector<Mpfr>> every_scheme_in_mpfr() {
  const Precision precision = Precision::from_bits(100);
  const std::vector<Mpfr> x = grid_nodes(Grid::legendre_radau, 4, precision);
  return {x,
          grid_weights(Grid::hermite, 4, precision),
          quadrature(x),
          least_squares_weights(x, 1, 2),
          row_of(hermite_weights(x, 1, {.multiplicities = {2}}), 0),
          compact_weights(x, 1, {.implicit = {x[0]}}).weights,
          {leading_error(x, 1).error_constant, least_squares_error(x, 1, 2).error_constant},
          floater_hormann_weights(x, 1),
          row_of(rational_diffmat(x, 1), 0),
          row_of(weighted_diffmat(x, 1), 0),
          row_of(sinc_diffmat(grid_nodes(Grid::sinc, 4, precision), 1), 0)};
}

}  // namespace

TEST_CASE("Schemes and grids neither heed nor change the caller's MPFR settings") {
  const auto usual_bits = bits_of_every_scheme();
  const auto usual_values = every_scheme_in_mpfr();
  std::vector<std::vector<Mpfr>> values;
  {
    const detail::MpfrScope restore;
    mpfr_set_emin(-16);
    mpfr_set_emax(6);
    mpfr_clear_flags();
    mpfr_set_erangeflag();
    const auto bits = bits_of_every_scheme();
    CHECK(mpfr_flags_save() == MPFR_FLAGS_ERANGE);
    CHECK(bits == usual_bits);
    values = every_scheme_in_mpfr();
    check_refused(ErrorCode::duplicate_nodes, "1e+100", [] {
      return quadrature(std::vector{1e100, 1e100});
    });
    CHECK(mpfr_get_emin() == -16);
    CHECK(mpfr_get_emax() == 6);
  }
  CHECK(values == usual_values);
}

TEST_CASE("Schemes and grids spring none of the caller's floating-point traps") {
  CHECK(with_traps(bits_of_every_scheme) == bits_of_every_scheme());
}

TEST_CASE("A row is refused if its largest weight underflows, and a zero is +0") {
  const std::vector<double> far{0, 5e161, 2e162, 5e163};
  const auto refused = [](auto call) { check_refused(ErrorCode::out_of_range, "underflow", call); };
  refused([&] { return rational_diffmat(far, 2); });
  refused([&] { return hermite_weights(far, 2); });
  refused([&] { return compact_weights(far, 2, {.implicit = {5e161}}); });
  refused([&] { return weighted_diffmat(far, 2, {.scale = 1e-163}); });

  // Beside a normal weight, those of the far nodes underflow from both sides.
  const std::vector<double> x{0, 1, 1e200, 2e200};
  for (const std::vector<double>& row :
       {row_of(hermite_weights(x, 1), 0), compact_weights(x, 1).weights,
        least_squares_weights(x, 1, 3), quadrature(x, {0, 1}),
        row_of(rational_diffmat(x, 1, {.at = {0.0}}), 0),
        row_of(weighted_diffmat(x, 1, {.at = {0.0}, .scale = 1e-200}), 0)}) {
    CHECK(std::isnormal(row[0]));
    CHECK(std::bit_cast<std::uint64_t>(row[2]) == 0);
    CHECK(std::bit_cast<std::uint64_t>(row[3]) == 0);
  }
  // Symmetry mirrors the zeros of a row too.
  const std::vector<double> symmetric{-1e200, -1, 0, 1, 1e200};
  for (const double weight : entries_of(rational_diffmat(symmetric, 1, {.at = {-0.5, 0, 0.5}}))) {
    CHECK((weight != 0 || !std::signbit(weight)));
  }
}

}  // namespace fdw::test
