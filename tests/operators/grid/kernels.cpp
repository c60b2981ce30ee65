// Every vector target and type of data, against matrices.
#include <omp.h>

#include "operators/grid/random_formulas.hpp"

namespace fdw::test::grid {
namespace {

template <class Wide, class Narrow>
void check_both_precisions(const Trial& trial, const SweepTuning& tuning = {}) {
  on_every_target([&] {
    trial.check<Wide>(tuning);
    trial.check<Narrow>(tuning);
  });
}

void check_trial(const Twin& twin, const Extents& shape, const ApplyOptions& options, bool complex,
                 const SweepTuning& tuning = {}) {
  const Trial trial(twin, shape, options, complex);
  if (complex) return check_both_precisions<Complex, std::complex<float>>(trial, tuning);
  check_both_precisions<double, float>(trial, tuning);
}

}  // namespace

TEST_CASE("random formulas on random shapes agree with their matrices") {
  for (unsigned seed = 0; seed < 160; ++seed) {
    const bool complex = seed % 3 == 0;
    RandomFormulas random(seed, complex);
    const Extents& shape = random.shape();
    INFO("seed " << seed << ", shape " << detail::shape_text(shape));
    const Twin twin = random.formula(static_cast<int>(seed % 4));
    SweepTuning tuning = seed % 5 < 2 ? tiny_tiles : SweepTuning{};
    if (seed % 7 < 2) tuning.extra_inlined_loads = 100;
    check_trial(twin, shape, random.options(), complex, tuning);
    if (seed % 4 < 3) Trial(twin, shape, {}, complex).check_matrix();
  }
}

TEST_CASE("the usual stars agree with their matrices") {
  const int radius = GENERATE(1, 2, 3, 4);
  std::mt19937 random(radius);
  const std::size_t side = 2 * radius + 2;
  // The first has aligned lines, and the others end in every part of a vector.
  const std::array<Extents, 4> shapes{{{24, side, side},
                                       {std::size_t{17} + radius, side, side},
                                       {24, side + 3, 1},
                                       {std::size_t{26} + radius, side + 1, 1}}};
  for (std::size_t s = 0; s < shapes.size(); ++s) {
    const Extents& shape = shapes[s];
    INFO("radius " << radius << ", shape " << detail::shape_text(shape));
    Twin laplacian = number_twin(0, shape);
    for (std::size_t axis = 0; axis < 3 && shape[axis] > 1; ++axis) {
      const double spacing = s % 2 == 0 ? 1 : 0.5 + static_cast<double>(axis);
      StencilOptions options{.accuracy = 2 * radius};
      if (s == 1) options.period = spacing * static_cast<double>(shape[axis]);
      if (s == 3 && axis == 0) options.closure = Closure::sbp;
      laplacian =
          laplacian + axis_twin(axis, uniform_stencil(shape[axis], 2, options, spacing), shape);
    }
    check_trial(laplacian, shape, {.scale = 0.5}, false, s % 2 == 0 ? tiny_tiles : SweepTuning{});
    check_trial(number_twin(2, shape) + laplacian, shape, {.keep = s < 2 ? -1 : 0}, false);
    const Twin speed =
        radius % 2 == 0 ? array_twin<double>(random, shape) : array_twin<float>(random, shape);
    check_trial(number_twin(2, shape) + speed * laplacian, shape,
                {.scale = 3, .keep = s == 2 ? 0 : -1}, false);
  }
}

TEST_CASE("short products agree with their matrices, whether they are stored or repeated") {
  const bool complex = GENERATE(false, true);
  const bool periodic = GENERATE(false, true);
  // Long lines are joined, and planes enough to be taken together lie along the faces.
  const Extents shape = GENERATE(Extents{131, 11, 1}, Extents{37, 6, 9}, Extents{5, 19, 10});
  INFO("shape " << detail::shape_text(shape) << ", periodic " << periodic);
  std::mt19937 random(5);
  const Twin a = array_twin<double>(random, shape);
  const Twin b = array_twin<float>(random, shape);
  Twin flux = number_twin(0.5, shape);
  Twin carried = number_twin(0, shape);
  Twin drift = number_twin(0, shape);
  for (std::size_t axis = 0; axis < 3 && shape[axis] > 1; ++axis) {
    const auto d = [&](int order, StencilOptions options) {
      if (periodic) options.period = static_cast<double>(shape[axis]);
      return axis_twin(axis, uniform_stencil(shape[axis], order, options), shape);
    };
    const Twin down = d(1, {.accuracy = 1, .bias = -1});
    flux = flux + down * a * d(1, {.accuracy = 1, .bias = 1});
    carried =
        carried + d(1, {}) * a + profile_twin<double>(random, axis, shape) * down * b * d(1, {});
    drift = drift + d(2, {}) + (axis == 1 ? b : a) * d(1, {});
  }
  for (const Twin& twin : {flux, a * flux, carried, drift}) {
    check_trial(twin, shape, {.scale = 3, .keep = periodic ? 0 : -1}, complex);
    check_trial(twin, shape, {.keep = 1}, complex, tiny_tiles);
    check_trial(twin, shape, {}, complex, {.extra_inlined_loads = 100});
  }
}

TEST_CASE("lines longer than the buffer are taken in pieces") {
  const bool complex = GENERATE(false, true);
  const Extents shape{2100, 1, 1};
  // Rows of weights -1 and 1 over growing distances have a band only if `reach` is 1.
  for (const std::size_t reach : {1, 3}) {
    Csr<> matrix{{0}, {}, {}};
    Entries entries;
    for (std::size_t i = 0; i < shape[0]; ++i) {
      for (const std::size_t j : {i, i + 1 + i % reach}) {
        if (j >= shape[0]) continue;
        matrix.columns.push_back(j);
        matrix.values.push_back(j == i ? -1 : 1 + static_cast<double>(i % 7));
        entries.push_back({i, j, matrix.values.back()});
      }
      matrix.starts.push_back(matrix.values.size());
    }
    std::mt19937 random(1);
    const Twin twin{along(0, matrix, shape[0]), {{entries}}, shape[0]};
    check_trial(array_twin<double>(random, shape) * twin, shape, {.keep = 2}, complex);
  }
}

TEST_CASE("operators with points of their own change the shape") {
  const std::size_t axis = GENERATE(0, 1, 2);
  const bool complex = GENERATE(false, true);
  Extents nodes{3, 4, 2};
  nodes[axis] = 27;
  Extents cells = nodes;
  --cells[axis];
  const Nodes x = complex ? uneven_nodes(27) : even_nodes(27);
  const Nodes middle = midpoints(x);
  std::mt19937 random(2);
  const Twin flux = array_twin<double>(random, cells) *
                    axis_twin(axis, BasicStencilOperator(x, 1, {.width = 4, .at = middle}), nodes);
  const Twin divergence = axis_twin(axis, BasicStencilOperator(middle, 1, {.at = x}), cells);
  CHECK(flux.op.result_extents(nodes) == cells);
  for (const Twin& twin : {flux, divergence * flux + number_twin(3, nodes)}) {
    check_trial(twin, nodes, {.keep = 1}, complex);
    Trial(twin, nodes, {}, complex).check_matrix();
  }
}

TEMPLATE_TEST_CASE("no digit of a formula depends on where its arrays start", "", double, float) {
  using Numbers = std::vector<TestType>;
  const int accuracy = GENERATE(2, 8);
  const std::size_t line = GENERATE(16, 24, 40, 101);
  const Extents shape{line, 10, 10};
  std::mt19937 random(4);
  const Numbers values = values_as<TestType>(random_values(random, shape.size(), false));
  GridOperator op = uniform_laplacian(shape, accuracy);
  const bool star = GENERATE(true, false);
  if (!star) op += coefficient(values, shape) * along(0, uniform_stencil(line, 1));
  on_every_target([&] {
    std::vector<Numbers> results;
    for (std::size_t offset = 0; offset < 8; ++offset) {
      Numbers f(offset);
      f.insert(f.end(), values.begin(), values.end());
      Numbers g = f;
      op.apply(std::span(g).subspan(offset), std::span(f).subspan(offset), shape, {.keep = -1});
      results.emplace_back(g.begin() + static_cast<std::ptrdiff_t>(offset), g.end());
    }
    CHECK(std::ranges::count(results, results[0]) == std::ssize(results));
  });
}

TEST_CASE("no digit of a grid operator's result depends on the threads") {
  const Extents shape{37, 31, 33};
  std::mt19937 random(3);
  const auto values = values_as<double>(random_values(random, shape.size(), false));
  const GridOperator a = coefficient(values, shape);
  const GridOperator dz = along(2, uniform_stencil(shape[2], 1));
  const std::array others{along(2, BasicStencilOperator(uneven_nodes(shape[2]), 1)), a * dz,
                          dz * a * dz, dz * dz * a * dz};
  const GridOperator op = uniform_laplacian(shape, 4) / 3.0 + others[GENERATE(0, 1, 2, 3)];
  const int usual = omp_get_max_threads();
  std::vector<std::vector<double>> results;
  for (const int threads : {1, 2, 5}) {
    omp_set_num_threads(threads);
    op.apply(results.emplace_back(values), values, shape, {.keep = 0.1});
  }
  omp_set_num_threads(usual);
  CHECK((results[0] == results[1] && results[0] == results[2]));
}

}  // namespace fdw::test::grid
