// A cloud's matrices: their neighbours, their weights, and how they converge.
#include <omp.h>

#include <cstdint>
#include <fdweights/armadillo/scattered.hpp>
#include <string>
#include <utility>
#include <vector>

#include "scattered/reference.hpp"
#include "support/testing.hpp"

namespace fdw::test::scattered {
namespace {

/// The largest error of a Laplacian on (1 + x + 2y + ...)^degree, as a share of the largest value.
double polynomial_misfit(const arma::sp_mat& laplacian, const arma::mat& nodes, int degree) {
  const arma::vec slopes = arma::regspace(1, static_cast<double>(nodes.n_cols)) / abs(nodes).max();
  const arma::vec t = 1 + nodes * slopes;
  const arma::vec exact = degree * (degree - 1) * dot(slopes, slopes) * pow(t, degree - 2);
  return abs(laplacian * pow(t, degree) - exact).max() / abs(exact).max();
}

TEST_CASE("a cloud's rows take the nearest nodes, and of equals the first") {
  const arma::mat clustered = pow(random_nodes(400, 2, 1), 6);
  const arma::mat shuffled = lattice({7, 7, 7}).eval().rows(sort_index(random_nodes(343, 1, 2)));
  for (const arma::mat& nodes : {clustered, shuffled, lattice({150}), lattice({19, 11})}) {
    const arma::mat at = join_cols(nodes.head_rows(150), 2 * nodes.tail_rows(30) + 0.5);
    for (const std::size_t width : {1, 12, 30}) {
      std::vector<std::size_t> expected;
      for (arma::uword i = 0; i < at.n_rows; ++i) {
        const arma::vec distances = sum(square(nodes.each_row() - at.row(i)), 1);
        const arma::uvec nearest = sort(arma::uvec(stable_sort_index(distances)).head(width));
        expected.insert(expected.end(), nearest.begin(), nearest.end());
      }
      // A mean, so that no weight is zero.
      const Cloud cloud(nodes, {.degree = 0, .width = width, .fit = Fit::least_squares});
      on_every_target([&] { CHECK((cloud.csr("1", {.at = at}).columns == expected)); });
    }
  }
}

TEST_CASE("random clouds agree with exact arithmetic, on every target") {
  struct Case {
    arma::uword dimensions;
    const char* derivative;
    int degree;
  };
  unsigned seed = 0;
  for (const auto& [dimensions, derivative, degree] :
       {Case{1, "xx", 3}, Case{2, "xx + yy", 2}, Case{2, "x - 2*xy", 4}, Case{2, "xxyy", 4},
        Case{2, "xx + yy", 6}, Case{3, "xx + yy + zz", 2}, Case{3, "z", 3}}) {
    for (const Fit fit : {Fit::spline, Fit::least_squares}) {
      INFO(derivative << " to degree " << degree << ", fit " << static_cast<int>(fit));
      const arma::mat nodes = random_nodes(200, dimensions, ++seed);
      const Cloud cloud(nodes, {.degree = degree, .fit = fit});
      const Partials partials = derivative;
      const CloudRows rows{.count = degree == 6 ? 3 : 9};
      const Csr<> first = cloud.csr(partials, rows);
      std::vector<arma::vec> exact;
      for (std::size_t i = 0; i < first.rows(); ++i) {
        const arma::uvec columns = row_of(first, i).first;
        REQUIRE(columns.n_elem == 2 * exponents(dimensions, degree).size());
        exact.push_back(reference(nodes.rows(columns), partials, nodes.row(i), degree, fit));
      }
      on_every_target([&] {
        const Csr<> found = cloud.csr(partials, rows);
        for (std::size_t i = 0; i < exact.size(); ++i) {
          CHECK(row_units(row_of(found, i).second, exact[i]) < (fit == Fit::spline ? 1e7 : 1e3));
        }
      });
    }
  }
}

TEST_CASE("a close pair of nodes keeps its digits") {
  arma::mat nodes = random_nodes(100, 2, 3);
  for (const double gap : {1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-9}) {
    nodes.row(1) = nodes.row(0) + gap;
    const auto [columns, weights] = row_of(Cloud(nodes, {.degree = 2}).csr("xx + yy"), 0);
    const arma::vec exact = reference(nodes.rows(columns), "xx + yy", nodes.row(0), 2, Fit::spline);
    CHECK(row_units(weights, exact) < 1e7);
  }
  nodes.row(1) = nodes.row(0) + 2e-16;
  check_refused(ErrorCode::duplicate_nodes, "indices 0 and 1",
                [&] { return Cloud(nodes).laplacian(); });
}

TEST_CASE("a cloud's weights do not depend on its origin or its scale") {
  const arma::mat nodes = 16 * random_nodes(300, 2, 4);
  const arma::sp_mat near = Cloud(nodes, {.degree = 4}).laplacian();
  CHECK(same_bits(Cloud(nodes + 5e6, {.degree = 4}).laplacian(), near));
  for (const double scale : {0x1p-400, 0x1p400}) {
    CHECK(same_bits(Cloud(scale * nodes, {.degree = 4}).laplacian() * (scale * scale), near));
  }
}

TEST_CASE("scattered derivatives converge at the degree plus one, less the order") {
  const int degree = GENERATE(range(2, 7));
  const Fit fit = GENERATE(Fit::spline, Fit::least_squares);
  // One pattern of nodes shrinks about a point, so that no chance enters the ratio of the errors.
  const arma::mat pattern = lattice({12, 12}) + 0.6 * random_nodes(144, 2, 5) - 6;
  const arma::mat points = 8 * random_nodes(40, 2, 6) - 4;
  const auto errors = [&](double h) {
    const arma::vec slopes{1, 0.7};
    const arma::vec f = exp(h * pattern * slopes), g = exp(h * points * slopes);
    const auto d = Cloud(h * pattern, {.degree = degree, .fit = fit})
                       .matrices({"1", "y", "xx + yy"}, {.at = h * points});
    return arma::vec{norm((d[0] * f - g) / g), norm((d[1] * f - 0.7 * g) / g),
                     norm((d[2] * f - 1.49 * g) / g)};
  };
  const arma::vec rates = log2(errors(0.06) / errors(0.03));
  for (int order = 0; order < 3; ++order) {
    INFO("degree " << degree << ", order " << order);
    CHECK(std::abs(rates[order] - (degree + 1 - order)) < 0.25);
  }
}

TEST_CASE("stencils widen on a lattice's edge and along survey lines") {
  const arma::mat lines = lattice({60, 4}) * diagmat(arma::vec{0.1, 1});
  const arma::mat turned = lines * arma::mat{{0.6, 0.8}, {-0.8, 0.6}};
  const arma::mat wobbly = lines + 1e-5 * random_nodes(240, 2, 7);
  for (const auto& [nodes, degree] : {std::pair{lattice({14, 14}), 6},
                                      {lattice({7, 7, 7}), 4},
                                      {lines, 2},
                                      {turned, 2},
                                      {wobbly, 2}}) {
    const arma::sp_mat a = Cloud(nodes, {.degree = degree}).laplacian();
    CHECK(polynomial_misfit(a, nodes, degree) < 1e-9);
    CHECK(abs(a).max() < 1e4);
    const CloudOptions fixed{.degree = degree, .width = 2 * exponents(nodes.n_cols, degree).size()};
    const Cloud narrow(nodes, fixed);
    check_refused(ErrorCode::singular, "leave it free", [&] { return narrow.laplacian(); });
  }
  check_refused(ErrorCode::singular, "node at index 5, (0.5, 0), can give 'y' to degree 0", [&] {
    return Cloud(lines, {.width = 12}).derivative("y", {.first = 5, .count = 1});
  });
  const arma::vec t = arma::linspace(0, 6, 200);
  check_refused(ErrorCode::singular, "the 200 nodes nearest the point at index 0", [&] {
    return Cloud(5e6 + join_rows(cos(t), sin(t))).laplacian({.at = arma::rowvec{5e6, 5e6}});
  });
}

TEST_CASE("a cloud's digits depend on neither the threads, the share of rows nor the company") {
  const arma::mat nodes =
      join_cols(random_nodes(2000, 2, 8), lattice({40, 5}) * diagmat(arma::vec{0.02, 0.1}) + 1.5);
  const Cloud cloud(nodes);
  const int threads = omp_get_max_threads();
  omp_set_num_threads(3);
  const auto together = cloud.matrices({"x", "y", "xx + yy", "xxy"});
  omp_set_num_threads(1);
  CHECK(same_bits(together[0], cloud.derivative({1, 0})));
  CHECK(same_bits(together[1], cloud.derivative("y", {.at = nodes})));
  CHECK(same_bits(together[2], cloud.laplacian()));
  omp_set_num_threads(threads);
  const arma::sp_mat share = cloud.derivative("xxy", {.first = 1900, .count = 200});
  CHECK(same_bits(share, together[3].rows(1900, 2099)));

  const Csr<std::int32_t> rows = cloud.csr<std::int32_t>("xxy", {.first = 1900, .count = 200});
  REQUIRE(rows.values.size() == share.n_nonzero);
  const arma::sp_mat by_rows = share.t();
  CHECK(std::equal(rows.values.begin(), rows.values.end(), by_rows.values));
  CHECK(std::equal(rows.columns.begin(), rows.columns.end(), by_rows.row_indices,
                   [](auto a, auto b) { return std::cmp_equal(a, b); }));
  CHECK(same_bits(cloud.derivative("1"), arma::speye(2200, 2200)));
  CHECK(cloud.derivative("0").n_nonzero == 0);
  CHECK(size(cloud.laplacian({.first = 2200})) == arma::size(0, 2200));
}

TEST_CASE("rows that are shorter and longer than usual keep their places") {
  const arma::mat nodes =
      join_cols(lattice({30, 3}) * diagmat(arma::vec{0.2, 1}), lattice({9, 9}) + 9);
  const Cloud cloud(nodes, {.degree = 1, .fit = Fit::least_squares});
  const Csr<> whole = cloud.csr("y");
  Csr<> joined;
  arma::uvec lengths(nodes.n_rows);
  for (std::size_t i = 0; i < nodes.n_rows; ++i) {
    const Csr<> row = cloud.csr("y", {.first = i, .count = 1});
    for (std::size_t k = 0; k < row.values.size(); ++k) joined.add(row.columns[k], row.values[k]);
    joined.end_row();
    lengths[i] = row.values.size();
  }
  CHECK((lengths.min() < 6 && lengths.max() > 6));
  CHECK((whole.starts == joined.starts && whole.columns == joined.columns &&
         whole.values == joined.values));
  CHECK(abs(cloud.derivative("y") * nodes.col(1) - 1).max() < 1e-13);
}

TEST_CASE("bad clouds are refused with their cause") {
  using enum ErrorCode;
  const arma::mat nodes = random_nodes(100, 2, 9);
  const Cloud cloud(nodes);
  check_refused(duplicate_nodes, "indices 7 and 100",
                [&] { return Cloud(join_cols(nodes, nodes.row(7))); });
  check_refused(limit_exceeded, "limit is 1000", [&] { return Cloud(nodes, {.width = 1001}); });
  check_refused(limit_exceeded, "limit is 20", [&] { return Cloud(nodes, {.degree = 21}); });
  check_refused(limit_exceeded, "limit is 10000000", [&] {
    return BasicCloud({nodes.memptr(), max_cloud_nodes + 1, 2, 0, 0});
  });
  check_refused(limit_exceeded, "entries", [&] {
    const MatrixView<const double> many{nodes.memptr(), max_cloud_nodes, 2, 0, 0};
    return cloud.csrs({"xx", "xy", "yy", "xx", "xy", "yy"}, {.at = many});
  });
  check_refused(limit_exceeded, "wider index", [&] { return cloud.csr<std::int8_t>("x"); });
  check_refused(too_few_nodes, "only 100", [&] { return Cloud(nodes, {.width = 101}); });
  check_refused(invalid_argument, "along z", [&] { return cloud.derivative("z"); });
  check_refused(invalid_argument, "only 100 rows",
                [&] { return cloud.laplacian({.first = 99, .count = 2}); });
  check_refused(shape_mismatch, "3 coordinates",
                [&] { return cloud.laplacian({.at = arma::mat(4, 3)}); });
  check_refused(not_finite, "point at index 0",
                [&] { return cloud.laplacian({.at = nodes / 0.0}); });
  check_refused(out_of_range, "too far", [&] { return cloud.laplacian({.at = nodes * 1e200}); });
}

}  // namespace
}  // namespace fdw::test::scattered
