#include <algorithm>
#include <fdweights/armadillo/cells.hpp>

#include "cells/averages.hpp"

namespace fdw::test {
namespace {

TEST_CASE("a cell operator converges at its accuracy, at the edges and at given points") {
  for (const int order : {0, 1, 2}) {
    for (const bool periodic : {false, true}) {
      const auto error = [&](std::size_t cells, bool at_edges) {
        const Nodes edges = circle_edges(cells, 0.5);
        Nodes points = at_edges ? edges : midpoints(edges);
        if (periodic && !at_edges) points[3] -= 3 * edges.back();
        StencilOptions options{.accuracy = 4};
        if (periodic) options.period = edges.back();
        if (!at_edges) options.at = points;
        const StencilOperator d = cell_operator(arma::vec(edges), order, options);
        CHECK(d.accuracy() == 4);
        const arma::vec exact = arma::sin(arma::vec(points) + 0.3 + order * std::numbers::pi / 2);
        return arma::abs(d * arma::vec(sine_averages(edges, 0.3)) - exact).max();
      };
      CAPTURE(order, periodic);
      CHECK(std::log2(error(80, true) / error(160, true)) > 3.7);
      CHECK(std::log2(error(80, false) / error(160, false)) > 3.7);
    }
  }
}

TEST_CASE("a cell operator has the textbook's rows") {
  const Uniform edges{.points = 101, .spacing = 0.5};
  CHECK(stencil_of(cell_operator(edges, 0, {.accuracy = 4}), 50) ==
        Stencil{{48, 49, 50, 51}, {-1.0 / 12, 7.0 / 12, 7.0 / 12, -1.0 / 12}});
  CHECK(stencil_of(cell_operator(edges, 1, {.accuracy = 4}), 50) ==
        Stencil{{48, 49, 50, 51}, {1.0 / 6, -2.5, 2.5, -1.0 / 6}});
  CHECK(stencil_of(cell_operator(edges, 0, {.width = 3, .bias = -1}), 50) ==
        Stencil{{48, 49, 50}, {-1.0 / 6, 5.0 / 6, 1.0 / 3}});
  CHECK(stencil_of(cell_operator(edges, 0, {.width = 3}), 0) ==
        Stencil{{0, 1, 2}, {11.0 / 6, -7.0 / 6, 1.0 / 3}});
}

TEST_CASE("a cell operator on Uniform edges is that on the same edges stored") {
  for (const std::size_t points : {8, 47, 48, 90}) {
    for (const double spacing : {0.25, -0.25}) {
      for (const int extra : {-1, 0, 1}) {  // closed; with the repeated edge; without it
        for (const int bias : {-2, 0, 2}) {
          StencilOptions options{.accuracy = 4, .bias = bias, .rounding = Rounding::correct};
          if (extra >= 0) options.period = 0.25 * static_cast<double>(points - 1 + extra);
          const int order = bias == 0 ? 1 : 0;
          const auto stored = cell_operator(even_nodes(points, spacing), order, options);
          const auto uniform = cell_operator(Uniform{points, spacing}, order, options);
          CAPTURE(points, spacing, extra, bias);
          CHECK(stored.rows() == points);
          CHECK(stored.columns() == (extra == 1 ? points : points - 1));
          CHECK(uniform.accuracy() == stored.accuracy());
          CHECK(stencils_of(uniform) == stencils_of(stored));
        }
      }
    }
  }
}

TEST_CASE("a cell operator refuses what has no meaning") {
  const auto refused = [](ErrorCode code, const char* words, const StencilOptions& options) {
    check_refused(code, words, [&] { cell_operator(even_nodes(6), 1, options); });
    check_refused(code, words, [&] { cell_operator(Uniform{6}, 1, options); });
  };
  refused(ErrorCode::too_few_nodes, "6 cells", {.accuracy = 5});
  refused(ErrorCode::invalid_argument, "2 cells", {.width = 1});
  refused(ErrorCode::invalid_argument, "other options", {.closure = Closure::sbp});
  refused(ErrorCode::invalid_argument, "other options", {.width = 4, .degree = 2});
  refused(ErrorCode::invalid_argument, "other options", {.width = 4, .band = 1});
  refused(ErrorCode::limit_exceeded, "255", {.width = 256});
  check_refused(ErrorCode::invalid_argument, "turn back", [] { cell_operator(Nodes{0, 2, 1}, 0); });
}

TEST_CASE("cells in Armadillo's types") {
  const arma::vec edges = arma::square(arma::regspace(1, 8));
  CHECK(cell_weights(edges.head(3), 1)(1) == 0.25);
  CHECK(cell_error(edges, 1).accuracy == 6);
  const auto table = weno_table(arma::regspace(0, 5), 3);
  CHECK(table.stencils(0, 2) == 11.0 / 6);
  CHECK(table.indicators[0](2, 2) == 10.0 / 3);

  // A straight line has its averages at the centres.
  const Weno weno(edges);
  const arma::rowvec centres = (edges.head(7) + edges.tail(7)).t() / 2;
  arma::rowvec lower;
  weno.apply(lower, centres, {.edge = End::first});
  CHECK(approx_equal(lower.t(), edges.head(7), "absdiff", 1e-13));
  arma::fcube values(2, 7, 3);
  values.each_slice() = repmat(arma::conv_to<arma::fmat>::from(centres), 2, 1);
  weno.apply(values, values, 1);
  CHECK(std::abs(values(1, 6, 2) - 64) < 1e-4);
  check_refused(ErrorCode::shape_mismatch, "pass a matrix",
                [&] { weno.apply(lower, arma::ones(7, 2), 0); });
}

}  // namespace
}  // namespace fdw::test
