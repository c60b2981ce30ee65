// Every list in an options struct, a condition or an axis outlives the expression that gave it.
// The address sanitizer reports one that does not; without it, the values come back overwritten.
#include <fdweights/analysis/digits.hpp>
#include <fdweights/analysis/errors.hpp>
#include <fdweights/schemes.hpp>

#include "operators/boundary/problems.hpp"

namespace fdw::test {
namespace {

/// Takes the memory that a dangling list of two would still point to.
std::vector<Nodes> reuse_freed_memory() { return std::vector(16, Nodes{-7, -7}); }

void check_kept(const OptionalValues<double>& list) {
  const auto litter = reuse_freed_memory();
  REQUIRE(list);
  CHECK(Nodes(list->begin(), list->end()) == Nodes{0.5, 1.5});
}

TEMPLATE_TEST_CASE("evaluation points outlive a temporary, an expression or a braced list", "",
                   StencilOptions, FourierOptions, MatrixOptions<double>, WeightedOptions<double>,
                   RationalOptions<double>, AuditOptions) {
  const arma::vec x{0, 1};
  const TestType from_vector{.at = Nodes{0.5, 1.5}};
  const TestType from_column{.at = arma::vec{0.5, 1.5}};
  const TestType from_expression{.at = x + 0.5};
  const TestType from_braces{.at = {0.5, 1.5}};
  TestType assigned;
  assigned.at = Nodes{0.5, 1.5};
  const TestType copied = [] {
    const TestType original{.at = {0.5, 1.5}};
    return TestType(original);
  }();
  for (const TestType& options :
       {from_vector, from_column, from_expression, from_braces, assigned, copied}) {
    check_kept(options.at);
  }
}

TEST_CASE("the other lists in options outlive their sources") {
  const arma::vec x{0, 1};
  const RationalOptions<double> from_vector{.barycentric_weights = Nodes{0.5, 1.5}};
  const RationalOptions<double> from_expression{.barycentric_weights = x + 0.5};
  const RationalOptions<double> from_braces{.barycentric_weights = {0.5, 1.5}};
  for (const auto& options : {from_vector, from_expression, from_braces}) {
    check_kept(options.barycentric_weights);
  }
  const DigitsOptions listed{.inputs = std::vector{Rational(1, 3), Rational(2)}};
  const DigitsOptions braced{.inputs = {Rational(1, 3), Rational(2)}};
  const MatrixOptions<Rational> exact{.at = {Rational(1, 3), Rational(2)}};
  const auto litter = reuse_freed_memory();
  CHECK(listed.inputs[0] == Rational(1, 3));
  CHECK(braced.inputs[1] == 2);
  CHECK(exact.at->front() == Rational(1, 3));
}

TEST_CASE("axes, conditions, boundaries and factors own what they were given") {
  const auto [ends, factors] = [] {
    const Axis axis(2 * unit_nodes(5), {.accuracy = 2});
    const Condition wall = equation(Nodes{1, 1}, Nodes{8}).at(2);
    const auto litter = reuse_freed_memory();
    const Boundary made(axis, dirichlet(0 * unit_nodes(5)), wall);
    return std::pair(made, made.factor(stencil_matrix(2 * unit_nodes(5), 2)));
  }();
  CHECK(distance(ends.solve(factors, filled(5, 2)), {0, 0.25, 1, 2.25, 4}) < 1e-14);
}

}  // namespace
}  // namespace fdw::test
