// Single stencils: tables, exact arithmetic, and the degree that a formula has.
#include <fdweights/armadillo/scattered.hpp>
#include <string>
#include <vector>

#include "scattered/reference.hpp"
#include "support/testing.hpp"

namespace fdw::test::scattered {
namespace {

Matrix<Rational> in_fractions(const arma::mat& nodes) {
  Matrix<Rational> result(nodes.n_rows, nodes.n_cols);
  std::copy(nodes.begin(), nodes.end(), result.view().data);
  return result;
}

const arma::mat five_point_star{{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}};

TEST_CASE("partial derivatives are read from text, exactly") {
  const std::vector<std::pair<std::string, std::string>> readings{
      {"xx+yy", "xx + yy"},
      {" yx - 2 z", "-2*z + xy"},
      {"1/12*xxxx+0.1", "1/10 + 1/12*xxxx"},
      {"xx/12 + -y*3", "-3*y + 1/12*xx"},
      {"2.5e-1x + x", "5/4*x"},
      {"x - x", "0"},
      {"1", "1"}};
  for (const auto& [given, expected] : readings) {
    CHECK(Partials(given).text() == expected);
    CHECK(Partials(expected).terms() == Partials(given).terms());
  }
  CHECK((0.5 * Partials("xx") - Partials({0, 1})).text() == "-y + 1/2*xx");
  for (const char* bad :
       {"", "xx +", "xx yy", "x*y", "x^2", "x2", "dx", "1/0", "1e", "1e9999", "--x"}) {
    INFO(bad);
    check_refused(ErrorCode::invalid_argument, "cannot read", [&] { return Partials(bad); });
  }
  check_refused(ErrorCode::limit_exceeded, "20", [] { return Partials(std::string(21, 'x')); });
  check_refused(ErrorCode::invalid_argument, "-1", [] { return Partials({-1, 0}); });
  check_refused(ErrorCode::not_finite, "nan", [] { return arma::datum::nan * Partials("x"); });
}

// Patra and Karttunen, "Stencils with isotropic discretization error for differential operators".
TEST_CASE("the isotropic Laplacians on 9, 19 and 27 nodes are those of the tables") {
  const Partials plane = "xx + yy + xxxx/12 + xxyy/6 + yyyy/12";
  const Partials space = plane + "zz + zzzz/12 + xxzz/6 + yyzz/6";
  const auto check = [](const arma::mat& nodes, const Partials& derivative, int degree,
                        const std::vector<int>& by_distance, int divisor) {
    const Matrix<Rational> exact = in_fractions(nodes);
    const auto weights = scattered_weights(exact.view(), derivative, {.degree = degree});
    const arma::vec rounded =
        scattered_weights(nodes, derivative, {.degree = degree, .fit = Fit::least_squares});
    for (arma::uword i = 0; i < nodes.n_rows; ++i) {
      const Rational expected = Rational(by_distance.at(accu(nodes.row(i) != 0))) / divisor;
      CHECK(weights[i] == expected);
      CHECK(std::abs(rounded[i] - to_double(expected)) < 1e-15);
    }
    CHECK(scattered_degree(exact.view(), weights, derivative) == (degree | 1));
    CHECK(scattered_degree(exact.view(), weights, Partials::laplacian(nodes.n_cols)) == 3);
  };
  const arma::mat cube = lattice({3, 3, 3}) - 1;
  check(lattice({3, 3}) - 1, plane, 5, {-20, 4, 1}, 6);
  check(cube.rows(find(sum(abs(cube), 1) < 3)), space, 5, {-24, 2, 1}, 6);
  // At degree 5 the corners' weight is free. The tables' 1/30 comes with these terms of order 6.
  const Partials sixth =
      "xxxxxx/360 + yyyyyy/360 + zzzzzz/360 + xxyyzz/30 + xxxxyy/72 + xxyyyy/72 + xxxxzz/72 + "
      "xxzzzz/72 + yyyyzz/72 + yyzzzz/72";
  check(cube, space + sixth, 6, {-128, 14, 3, 1}, 30);
}

TEST_CASE("one scattered stencil is right to a few units, on every target") {
  struct Case {
    arma::uword dimensions, nodes;
    const char* derivative;
    int degree;
  };
  unsigned seed = 0;
  for (const auto& [dimensions, count, derivative, degree] :
       {Case{1, 9, "xxx", 4}, Case{2, 6, "xy", 2}, Case{2, 13, "1", 2},
        Case{2, 20, "3 - x + 2*yy", 3}, Case{2, 31, "xxxx + 2*xxyy + yyyy", 4},
        Case{2, 56, "xx + yy", 6}, Case{3, 8, "z", 1}, Case{3, 40, "xyz - xz", 3}}) {
    for (const Fit fit : {Fit::spline, Fit::least_squares}) {
      const arma::mat nodes = random_nodes(count, dimensions, ++seed);
      const arma::rowvec at =
          seed % 4 == 3 ? nodes.row(2).eval() : 1.5 * random_nodes(1, dimensions, 0).row(0);
      const arma::vec exact = reference(nodes, derivative, at, degree, fit);
      INFO(derivative << " to degree " << degree << ", fit " << static_cast<int>(fit));
      const ScatteredOptions<> options{.at = at, .degree = degree, .fit = fit};
      const Partials partials = derivative;
      on_every_target(
          [&] { CHECK(row_units(scattered_weights(nodes, partials, options), exact) <= 4); });
    }
  }
}

TEST_CASE("least squares takes high orders, and its fractions agree with the defining equations") {
  const arma::mat nodes = round(64 * random_nodes(45, 2, 5));
  const arma::vec expected = reference(nodes, "xxxyyy - x", {30, 31}, 6, Fit::least_squares);
  const Matrix<Rational> exact = in_fractions(nodes);
  arma::vec found(nodes.n_rows);
  std::ranges::transform(
      scattered_weights(exact.view(), "xxxyyy - x", {.at = {30, 31}, .degree = 6}), found.begin(),
      [](const Rational& w) { return to_double(w); });
  CHECK(row_units(found, expected) <= 2);
  found = scattered_weights(nodes, "xxxyyy - x",
                            {.at = {30, 31}, .degree = 6, .fit = Fit::least_squares});
  CHECK(row_units(found, expected) <= 4);
  CHECK(scattered_degree(nodes, found, "xxxyyy - x", {30, 31}) == 6);
}

TEST_CASE("a lattice's dependent equations are accepted where they agree") {
  const arma::vec laplacian{-4, 1, 1, 1, 1};
  CHECK(all(scattered_weights(five_point_star, "xx + yy") == laplacian));
  CHECK(all(scattered_weights(five_point_star, "x") == arma::vec{0, 0.5, -0.5, 0, 0}));
  CHECK(scattered_degree(five_point_star, laplacian, "xx + yy") == 3);
  CHECK(scattered_degree(five_point_star, laplacian, "xx") == 1);
  CHECK(scattered_degree(five_point_star, laplacian, "1") == -1);

  // Turned and moved to map coordinates, the star is one only to within rounding.
  arma::mat turned = five_point_star * arma::mat{{0.6, 0.8}, {-0.8, 0.6}};
  turned.each_row() += arma::rowvec{512345.678, 5412345.678};
  const arma::vec found = scattered_weights(turned, "xx + yy", {.at = turned.row(0)});
  CHECK(abs(found - laplacian).max() < 1e-7);
  CHECK(scattered_degree(turned, found, "xx + yy", turned.row(0)) == 3);

  const arma::mat thin = five_point_star * diagmat(arma::vec{1, 0x1p-20});
  CHECK(all(scattered_weights(thin, "yy") == 0x1p40 * arma::vec{-2, 0, 0, 1, 1}));
}

TEST_CASE("nodes that cannot give a derivative are refused, with the degree that they do give") {
  const auto refused = [](const arma::mat& nodes, const char* derivative, const char* words) {
    for (const Fit fit : {Fit::spline, Fit::least_squares}) {
      check_refused(ErrorCode::singular, words, [&] {
        return scattered_weights(nodes, derivative, {.at = mean(nodes), .degree = 2, .fit = fit});
      });
    }
  };
  refused(five_point_star, "xy", "to degree 1 but not 2");
  const arma::vec t = arma::linspace(0, 6, 14);
  for (const double origin : {0.0, 5e6, 1e12}) {
    INFO("origin " << origin);
    refused(origin + join_rows(t, 0.3 * t), "y", "to degree 0 but not 2");
    refused(origin + join_rows(t, 1e-16 * sin(9 * t)), "yy", "to degree 1 but not 2");
    refused(origin + join_rows(cos(t), sin(t)), "xx + yy", "to degree 1 but not 2");
  }
  refused(round(1e6 * join_rows(cos(t), sin(t))) / 1e6, "xx + yy", "to degree 1 but not 2");
  const Matrix<Rational> exact = in_fractions(five_point_star);
  check_refused(ErrorCode::singular, "to degree 2 but not 3",
                [&] { return scattered_weights(exact.view(), "x", {.degree = 3}); });
}

TEST_CASE("bad scattered stencils are refused with their cause") {
  const arma::mat nodes = random_nodes(12, 2, 1);
  const auto refused = [](ErrorCode code, const char* words, const arma::mat& x,
                          const Partials& derivative, const ScatteredOptions<>& options = {}) {
    check_refused(code, words, [&] { return scattered_weights(x, derivative, options); });
  };
  using enum ErrorCode;
  refused(duplicate_nodes, "indices 3 and 12", join_cols(nodes, nodes.row(3)), "x");
  refused(duplicate_nodes, "indices 0 and 1", arma::mat{{0.0, 1}, {-0.0, 1}}, "x");
  refused(duplicate_nodes, "indices 3 and 12", join_cols(nodes, nodes.row(3) + 2e-16), "xx",
          {.degree = 2});
  refused(not_finite, "index 12 has y", join_cols(nodes, arma::rowvec{0, arma::datum::inf}), "x");
  refused(not_finite, "point", nodes, "x", {.at = {0, arma::datum::nan}});
  refused(invalid_argument, "along z", nodes, "xz");
  refused(invalid_argument, "at least 2", nodes, "xx", {.degree = 1});
  refused(shape_mismatch, "3 orders", nodes, {1, 0, 0});
  refused(shape_mismatch, "3 coordinates", nodes, "x", {.at = {0, 0, 0}});
  refused(shape_mismatch, "2 x 12", nodes.t(), "x");
  refused(too_few_nodes, "no nodes", arma::mat(0, 2), "x");
  refused(limit_exceeded, "least squares", nodes, "xxxxx");
  refused(limit_exceeded, "limit is 20", nodes, "x", {.degree = 21});
  refused(limit_exceeded, "limit is 12", random_nodes(9, 3, 1), "x", {.degree = 13});
  refused(limit_exceeded, "limit is 1000", random_nodes(1001, 2, 1), "x");
  refused(out_of_range, "too large", 1e-200 * nodes, "xx", {.degree = 2});
  refused(out_of_range, "too small", 1e200 * nodes, "xx", {.degree = 2});
  const Matrix<Rational> many = in_fractions(random_nodes(900, 2, 1));
  check_refused(limit_exceeded, "too long",
                [&] { return scattered_weights(many.view(), "x", {.degree = 20}); });
  check_refused(invalid_argument, "least squares",
                [&] { return scattered_weights(many.view(), "x", {.fit = Fit::spline}); });
}

}  // namespace
}  // namespace fdw::test::scattered
