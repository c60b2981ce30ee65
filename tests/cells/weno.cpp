#include <algorithm>
#include <concepts>
#include <fdweights/armadillo/cells.hpp>
#include <limits>
#include <random>

#include "cells/averages.hpp"

namespace fdw::test {
namespace {

template <std::floating_point T>
std::vector<T> reconstructed(const BasicWeno& weno, const std::vector<T>& averages,
                             End edge = End::last) {
  std::vector<T> values(averages.size());
  weno.apply(values, averages, {.edge = edge});
  return values;
}

/// The largest gap, or NaN if there is one.
template <std::floating_point T>
double worst_edge_gap(const std::vector<T>& found, const std::vector<double>& expected) {
  double gap = 0;
  for (std::size_t j = 0; j < found.size() && !std::isnan(gap); ++j) {
    if (!(std::abs(found[j] - expected[j]) <= gap)) gap = std::abs(found[j] - expected[j]);
  }
  return gap;
}

/// Noise that float holds exactly, with a jump in the middle.
std::vector<double> rough_averages(std::size_t count) {
  std::mt19937 random(7);
  std::vector<double> averages;
  for (std::size_t j = 0; j < count; ++j) {
    averages.push_back(std::ldexp(random() % 4096, -14) + (2 * j < count ? 0 : 1));
  }
  return averages;
}

/// The textbook's formula, from the table.
double textbook_weno(const WenoTable<>& table, const double* u, const WenoOptions& options) {
  const std::size_t k = table.ideal.size();
  std::vector<long double> indicators(k);
  std::vector<long double> values(k);
  for (std::size_t r = 0; r < k; ++r) {
    for (std::size_t l = 0; l + 1 < k; ++l) {
      long double term = 0;
      for (std::size_t j = 0; j < k; ++j) term += table.squares[r](l, j) * u[r + j];
      indicators[r] += table.factors[l] * term * term;
    }
    for (std::size_t j = 0; j < k; ++j) values[r] += table.stencils(r, j) * u[r + j];
  }
  long double sum = 0;
  long double total = 0;
  for (std::size_t r = 0; r < k; ++r) {
    const long double b = indicators[r] + options.epsilon.value_or(0);
    const long double ratio = (indicators[0] - indicators[k - 1]) / b;
    const long double share =
        table.ideal[r] * (options.blend == Blend::z
                              ? std::pow(1 + ratio * ratio, options.accuracy < 11 ? 1 : 2)
                              : 1 / (b * b));
    sum += share * values[r];
    total += share;
  }
  return static_cast<double>(sum / total);
}

TEST_CASE("Weno is the textbook's formula on every vector target") {
  const int accuracy = GENERATE(3, 5, 7, 9, 17);
  const bool stretched = GENERATE(false, true);
  const End edge = stretched == (accuracy % 4 == 1) ? End::first : End::last;
  const std::size_t reach = accuracy / 2;
  const std::size_t cells = 19 + 2 * reach;
  const Nodes edges = stretched ? uneven_nodes(cells + 1) : even_nodes(cells + 1);
  const std::vector<double> u = rough_averages(cells);
  const std::vector<float> single(u.begin(), u.end());
  for (const std::size_t cell : {reach, cells / 2, cells - 1 - reach}) {
    const Nodes window(&edges[cell - reach], &edges[cell + reach + 1] + 1);
    const auto table = weno_table(window, edges[edge == End::last ? cell + 1 : cell]);
    for (const Blend blend : all_blends) {
      const WenoOptions options{.accuracy = accuracy, .blend = blend, .epsilon = 1e-3};
      const BasicWeno weno(edges, options);
      const double expected = textbook_weno(table, &u[cell - reach], options);
      on_every_target([&] {
        CAPTURE(accuracy, stretched, cell, name(blend));
        CHECK(std::abs(reconstructed(weno, u, edge)[cell] - expected) < 1e-12);
        CHECK(std::abs(reconstructed(weno, single, edge)[cell] - expected) < 1e-5);
      });
    }
  }
}

/// The order at which the error falls from n cells to twice as many, over all of them or over those
/// that are far from the sine's extrema.
double weno_order(const WenoOptions& options, std::size_t n, double stretch, bool extrema) {
  const auto error = [&](std::size_t cells) {
    const Nodes edges = circle_edges(cells, stretch);
    const auto values = reconstructed(BasicWeno(edges, options), sine_averages(edges, 0.3));
    double largest = 0;
    // Away from the extrema, both grids are judged at the same points.
    const std::size_t step = extrema ? 1 : cells / n;
    for (std::size_t j = step - 1; j < cells; j += step) {
      const double x = edges[j + 1] + 0.3;
      if (extrema || std::abs(std::sin(x)) < 0.7) {
        largest = std::max(largest, std::abs(values[j] - std::sin(x)));
      }
    }
    return largest;
  };
  return std::log2(error(n) / error(2 * n));
}

TEST_CASE("Weno has its full order on smooth data, and at most one less at an extremum") {
  for (const auto& [accuracy, even] : {std::pair{3, 320}, {5, 160}, {7, 48}, {9, 32}, {11, 28}}) {
    for (const double stretch : {0.0, 0.5}) {
      CAPTURE(accuracy, stretch);
      // The widest cells are then alike on both grids.
      const auto cells = static_cast<std::size_t>(even * (1 + stretch));
      WenoOptions options{.accuracy = accuracy, .period = 2 * std::numbers::pi};
      CHECK(weno_order(options, cells, stretch, false) > accuracy - 0.4);
      CHECK(weno_order(options, cells, stretch, true) > accuracy - 1.2);
      options.blend = Blend::jiang_shu;
      CHECK(weno_order(options, cells, stretch, false) > accuracy - 0.5);
    }
  }
}

TEST_CASE("Weno is exact on the narrow stencils' polynomials up to a closed end") {
  for (const std::size_t k : {2, 3, 6}) {
    for (Nodes edges : {even_nodes(2 * k), even_nodes(14, 0.25), uneven_nodes(14, 0.25)}) {
      if (k == 6) std::ranges::reverse(edges);
      std::vector<double> u;
      std::vector<double> exact;
      for (std::size_t j = 0; j < edges.size(); ++j) {
        if (j > 0) u.push_back(to_double(power_average(edges[j - 1], edges[j], 1, k - 1)));
        exact.push_back(std::pow(edges[j] - 1, k - 1));
      }
      const BasicWeno weno(edges, {.accuracy = static_cast<int>(2 * k - 1)});
      const double tolerance = 1e-13 * std::ranges::max(exact);
      CHECK(worst_edge_gap(reconstructed(weno, u, End::first), exact) < tolerance);
      CHECK(worst_edge_gap(reconstructed(weno, u), {exact.begin() + 1, exact.end()}) < tolerance);
    }
  }
}

TEST_CASE("Weno overshoots a jump by less than 1%") {
  constexpr std::size_t cells = 64;
  for (int accuracy = 3; accuracy <= max_weno_accuracy; accuracy += 2) {
    for (const Blend blend : all_blends) {
      const Nodes edges = circle_edges(cells, accuracy % 4 == 1 ? 0.5 : 0);
      const BasicWeno weno(edges, {accuracy, 2 * std::numbers::pi, blend});
      for (const double wave : {0.0, 0.2}) {
        // The pulse is as narrow as one stencil, which makes the two outer indicators equal.
        std::vector<double> u = sine_averages(edges, 0);
        std::vector<double> exact(cells);
        for (std::size_t j = 0; j < cells; ++j) {
          const double step = j >= 40 || (j >= 16 && j <= 16U + accuracy / 2) ? 1 : 0;
          u[j] = wave * u[j] + step;
          exact[j] = wave * std::sin(edges[j + 1]) + step;
        }
        CAPTURE(accuracy, name(blend), wave);
        CHECK(worst_edge_gap(reconstructed(weno, u), exact) < 0.01);
      }
    }
  }
}

TEST_CASE("a jump that Weno carries along a grid overshoots by less than 1%") {
  for (int accuracy = 3; accuracy <= max_weno_accuracy; accuracy += 2) {
    const Weno weno(Uniform{41}, {.accuracy = accuracy, .period = 40});
    const auto euler = [&](const arma::vec& u) -> arma::vec {
      arma::vec flux;
      weno.apply(flux, u);
      return u - 0.25 * (flux - shift(flux, 1));
    };
    arma::vec u = arma::join_cols(arma::ones(20), arma::zeros(20));
    double overshoot = 0;
    for (int step = 0; step < 80; ++step) {
      u = (u + 2 * euler((3 * u + euler(euler(u))) / 4)) / 3;
      overshoot = std::max({overshoot, u.max() - 1, -u.min()});
    }
    CAPTURE(accuracy);
    CHECK(overshoot < 0.01);
    CHECK(u(30) > 0.99);
  }
}

TEMPLATE_TEST_CASE("Weno's result does not depend on the data's units", "", double, float) {
  using Limits = std::numeric_limits<TestType>;
  const std::vector<double> rough = rough_averages(24);
  std::vector<TestType> u(rough.begin(), rough.end());
  u.resize(44, -1);
  for (const int accuracy : {3, 5, 11}) {
    for (const Blend blend : all_blends) {
      const BasicWeno weno(uneven_nodes(45), {.accuracy = accuracy, .period = 50, .blend = blend});
      u.resize(weno.cells(), -1);
      const auto plain = reconstructed(weno, u);
      for (const TestType unit : {Limits::min() * 64, TestType(3e-10), TestType(1e-7),
                                  TestType(4e8), TestType(1e15), Limits::max() / 2}) {
        auto scaled = u;
        for (TestType& value : scaled) value *= unit;
        on_every_target([&] {
          auto values = reconstructed(weno, scaled);
          for (TestType& value : values) value /= unit;
          CAPTURE(accuracy, name(blend), unit);
          CHECK(worst_edge_gap(values, {plain.begin(), plain.end()}) < 200 * Limits::epsilon());
        });
      }
    }
  }
}

TEST_CASE("Weno's epsilon is in the data's units squared, however small or large") {
  const std::vector<double> u = rough_averages(20);
  const auto with_unit = [&](double unit) {
    std::vector<double> values = u;
    for (double& value : values) value *= unit;
    BasicWeno(Uniform{21}, {.epsilon = 0.01 * unit * unit}).apply(values, values);
    for (double& value : values) value /= unit;
    return values;
  };
  CHECK(worst_edge_gap(with_unit(1e-140), with_unit(1)) < 1e-14);
  CHECK(worst_edge_gap(with_unit(1e150), with_unit(1)) < 1e-14);
  CHECK(worst_edge_gap(reconstructed(BasicWeno(Uniform{21}), u), with_unit(1)) > 1e-3);
}

TEST_CASE("Weno treats each line of an array as it would alone") {
  const bool stretched = GENERATE(false, true);
  const bool periodic = GENERATE(false, true);
  for (const std::array sizes : {std::array<std::size_t, 3>{5, 7, 6}, {3, 150, 19}, {141, 9, 27}}) {
    const std::vector<double> u = rough_averages(sizes[0] * sizes[1] * sizes[2]);
    for (std::size_t axis = 0, inner = 1; axis < 3; inner *= sizes[axis++]) {
      const std::size_t n = sizes[axis];
      if (n < 5) continue;
      const Nodes edges = circle_edges(n, stretched ? 0.5 : 0);
      const BasicWeno weno(edges, {.period = periodic ? std::optional(edges[n]) : std::nullopt});
      std::vector<double> found(u.size());
      weno.apply(found, u, {sizes[0], sizes[1], sizes[2]}, axis);
      std::vector<double> expected(u.size());
      for (std::size_t l = 0; l < u.size() / n; ++l) {
        const std::size_t start = l / inner * inner * n + l % inner;
        std::vector<double> line(n);
        for (std::size_t i = 0; i < n; ++i) line[i] = u[start + i * inner];
        weno.apply(line, line);
        for (std::size_t i = 0; i < n; ++i) expected[start + i * inner] = line[i];
      }
      CHECK(worst_edge_gap(found, expected) == 0);
    }
  }
}

TEST_CASE("a periodic Weno takes its edges with or without the repeated one") {
  const std::vector<double> u = rough_averages(12);
  Nodes edges = circle_edges(12, 0.5);
  const WenoOptions options{.period = 2 * std::numbers::pi};
  const auto with_end = reconstructed(BasicWeno(edges, options), u);
  edges.pop_back();
  CHECK(reconstructed(BasicWeno(edges, options), u) == with_end);
  CHECK(BasicWeno(Uniform{13, 0.5}, {.period = 6}).cells() == 12);
  CHECK(BasicWeno(Uniform{12, -0.5}, {.period = 6}).cells() == 12);
}

TEST_CASE("Weno refuses what has no meaning") {
  const auto refused = [](ErrorCode code, const char* words, const auto& edges,
                          const WenoOptions& options) {
    check_refused(code, words, [&] { static_cast<void>(BasicWeno(edges, options)); });
  };
  const Uniform grid{9};
  refused(ErrorCode::invalid_argument, "odd", grid, {.accuracy = 4});
  refused(ErrorCode::invalid_argument, "from 3", grid, {.accuracy = 1});
  refused(ErrorCode::limit_exceeded, "to 17", grid, {.accuracy = 19});
  refused(ErrorCode::too_few_nodes, "9 cells", grid, {.accuracy = 9});
  refused(ErrorCode::invalid_argument, "epsilon is 0", grid, {.epsilon = 0});
  refused(ErrorCode::invalid_argument, "period is 7", grid, {.period = 7});
  refused(ErrorCode::invalid_argument, "shorter", even_nodes(9), {.period = 7});
  refused(ErrorCode::duplicate_nodes, "both 2", Nodes{0, 1, 2, 2, 3, 4}, {});
  refused(ErrorCode::invalid_argument, "turn back", Nodes{0, 1, 3, 2, 4, 5}, {});
  refused(ErrorCode::out_of_range, "differ too much", Nodes{-1e200, -1, 0, 1e-200, 1, 1e200}, {});

  const BasicWeno weno(grid);
  std::vector<double> u(9);
  check_refused(ErrorCode::shape_mismatch, "8 cells", [&] { weno.apply(u, u); });
  check_refused(ErrorCode::shape_mismatch, "8 x 2", [&] { weno.apply(u, u, {8, 2}, 0); });
  check_refused(ErrorCode::invalid_argument, "axis 3", [&] { weno.apply(u, u, {8, 2}, 3); });
}

}  // namespace
}  // namespace fdw::test
