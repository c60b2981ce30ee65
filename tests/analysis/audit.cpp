// Audits of long, periodic and Fourier matrices, and the analyses' independence of MPFR's settings.
#include <cmath>
#include <fdweights/analysis/digits.hpp>
#include <fdweights/analysis/errors.hpp>
#include <fdweights/operators/fourier.hpp>
#include <fdweights/weights.hpp>
#include <numbers>

#include "operators/support.hpp"
#include "support/surroundings.hpp"

namespace fdw::test {
namespace {

auto five_errors(const Errors& errors) {
  return std::tuple(errors.row_error, errors.entry_error, errors.derivative_error,
                    errors.truncation_error, errors.sampling_error);
}

}  // namespace

TEST_CASE("a banded audit counts no zeros, and takes more nodes than a dense matrix has") {
  const Nodes x = even_nodes(max_nodes + 1, 0.25);
  const Nodes at{x[1], x[max_nodes - 1]};
  Csr<> rows{{0, 2, 5}, {0, 2, max_nodes - 2, max_nodes - 1, max_nodes}, {-2, 2, -2, 0, 2}};
  CHECK(audit(rows, x, 1, {.at = at}).row_error == 0);
  rows.values[4] *= 1 + 0x1p-20;
  CHECK(audit(rows, x, 1, {.at = at}).row_error == 0x1p-20);

  check_refused(ErrorCode::shape_mismatch, "evaluation points", [&] { audit(rows, x, 1); });
  rows.columns[4] = max_nodes + 1;
  check_refused(ErrorCode::shape_mismatch, "index 1", [&] { audit(rows, x, 1, {.at = at}); });
  rows.starts[2] = 6;
  check_refused(ErrorCode::shape_mismatch, "starts", [&] { audit(rows, x, 1, {.at = at}); });
  check_refused(ErrorCode::limit_exceeded, "1000000",
                [&] { audit(rows, Nodes(max_banded_audit_nodes + 1), 1); });
}

TEST_CASE("a periodic audit carries nodes round the period without rounding") {
  // Correctly rounded weights are within a unit; a rounded copy of a node would cost hundreds.
  Nodes x = uneven_nodes(12, 0.1);
  for (double& node : x) node += 127.3;
  const double period = x.back() - x[0] + 0.1 + 1e-15;
  const Csr<> rows =
      BasicStencilOperator(x, 2, {.width = 5, .period = period, .rounding = Rounding::correct})
          .csr();
  CHECK(audit(rows, x, 2, {.period = period}).entry_error <= unit_roundoff);
  CHECK(audit(rows, x, 2).row_error > 0.1);
  check_refused(ErrorCode::invalid_argument, "period", [&] { audit(rows, x, 2, {.period = 0.5}); });

  // The central difference of sin is cos(x) sin(h) / h, also across the seam.
  const Nodes even = even_nodes(8, 0.5);
  const Errors central =
      audit(BasicStencilOperator(even, 1, {.period = 4}).csr(), even, 1, {.period = 4});
  CHECK(std::abs(central.truncation_error - (1 - 2 * std::sin(0.5))) < 1e-15);
}

TEST_CASE("a dense periodic matrix is audited as a Fourier matrix") {
  constexpr double period = 2 * std::numbers::pi;
  const std::size_t n = GENERATE(4, 7, 12);
  const int order = GENERATE(0, 1, 2, 5);
  CAPTURE(n, order);
  const Nodes x = even_nodes(n, period / static_cast<double>(n));
  Matrix<double> d(n, n);
  fourier_diffmat(d.view(), order, {.period = period, .rounding = Rounding::correct});
  const Errors errors = audit(d.view(), x, order, {.period = period});
  CHECK(errors.entry_error <= unit_roundoff);
  CHECK(errors.truncation_error < 1e-11);
  d(1, 1) += 1e-3;
  CHECK(audit(d.view(), x, order, {.period = period}).row_error > 1e-8);
  check_refused(ErrorCode::invalid_argument, "evenly",
                [&] { audit(d.view(), x, 1, {.period = 7}); });
}

TEST_CASE("the analyses neither read nor change MPFR's settings") {
  check_apart_from_mpfr([] {
    const Nodes x = uneven_nodes(20, 1e-3);
    const std::vector<Rational> fractions{0, {1, 3000}, {1, 7000}};
    const auto compute = [&](Precision precision) {
      return weights(to_mpfr(fractions, precision), 2);
    };
    return std::tuple(
        five_errors(compare(x, {3}, {.methods = {Method::welfert}})[0].errors),
        five_errors(audit(BasicStencilOperator(x, 2).csr(), x, 2)), with_digits(30, compute),
        derivatives_up_to(TestFunction::gaussian, Mpfr(9, Precision::from_bits(99)), 3));
  });
}

}  // namespace fdw::test
