#include "weights/tuned_evaluator.hpp"

#include <algorithm>
#include <array>

#include "kernels/lanes.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"
#include "weights/plain_rows.hpp"
#include "weights/small_stencil.hpp"

namespace fdw::detail {
namespace {

/// Stores the reflections of `count` rows, from row `first`, in the rows opposite them.
void store_reflections(Ranks index, MatrixView<double> result, std::size_t order, std::size_t first,
                       std::size_t count) {
  const double sign = order % 2 == 0 ? 1 : -1;
  for (std::size_t rank = 0; count > 0 && rank < index.size(); ++rank) {
    const std::size_t opposite = index[index.size() - 1 - rank];
    for (std::size_t i = first; i < first + count; ++i) {
      result(result.rows - 1 - i, opposite) = sign * result(i, index[rank]) + 0.0;
    }
  }
}

bool are_nodes(const NodeSet<double>& nodes, std::span<const double> points) {
  const auto is_node = [&](double z) {
    return std::ranges::binary_search(nodes.ascending(), z, {},
                                      [&](std::size_t j) { return nodes.values()[j]; });
  };
  return std::ranges::equal(points, nodes.values()) || std::ranges::all_of(points, is_node);
}

void fill_identity(std::span<const double> nodes, const Request<double>& job) {
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    for (std::size_t i = 0; i < job.points.size(); ++i) {
      job.results[0](i, j) = job.points[i] == nodes[j] ? 1 : 0;
    }
  }
}

bool stored_by_columns(const Request<double>& job) {
  return std::ranges::all_of(job.results, [](auto& result) { return result.row_stride == 1; });
}

}  // namespace

TunedEvaluator::TunedEvaluator(std::span<const double> nodes, const PlanOptions& options,
                               Memory memory)
    : options_(options), nodes_(nodes, memory), memory_(memory) {}

const PanelNodes& TunedEvaluator::panel_nodes() const {
  const bool precise =
      options_.method == Method::partial_products && nodes_.size() <= tuning::few_nodes;
  return panel_nodes_.get(nodes_.values(), nodes_.ascending(), nodes_.symmetric(),
                          precise ? Arithmetic::double_word : Arithmetic::plain, memory_);
}

Route TunedEvaluator::dense_route(std::size_t order, bool textbook) const {
  RouteFacts facts{.options = options_, .order = order, .textbook = textbook};
  if (choose_route(facts) != Route::enclosed) facts.doubles_failed = !panel_nodes().in_range;
  return choose_route(facts);
}

void TunedEvaluator::evaluate(const Request<double>& request, Memory memory) const {
  if (request.points.empty()) return;
  const FloatingPointScope scope;
  const auto is_textbook = [&](double at) { return is_textbook_stencil(nodes_.values(), at); };
  RouteFacts facts{.options = options_,
                   .small = nodes_.size() <= tuning::small_stencil && !request.zero_row_sums,
                   .at_nodes = request.lowest <= 2 && are_nodes(nodes_, request.points),
                   .textbook = std::ranges::all_of(request.points, is_textbook)};
  const bool zero_row_sums =
      request.zero_row_sums && options_.rounding == Rounding::standard && !facts.textbook;
  const auto route_of = [&](std::size_t k) {
    facts.order = request.lowest + k;
    const Route route = choose_route(facts);
    const bool by_panels = route == Route::hybrid || route == Route::partial_products;
    return by_panels ? dense_route(facts.order, false) : route;
  };
  for (std::size_t k = 0, count = 0; k < request.results.size(); k += count) {
    const Route route = route_of(k);
    count = 1;
    while (route == Route::hybrid && k + count < request.results.size() &&
           route_of(k + count) == route) {
      ++count;
    }
    const Job job{request.points, request.lowest + k, request.results.subspan(k, count),
                  zero_row_sums};
    if (route == Route::identity) {
      fill_identity(nodes_.values(), job);
    } else if (route == Route::nodal) {
      fill_nodal_rows(job, memory);
    } else if (route == Route::small_stencils) {
      fill_small_stencils(job, memory);
    } else {
      fill_dense(job, route, memory);
    }
  }
}

void TunedEvaluator::fill_nodal_rows(const Job& job, Memory memory) const {
  const Scratch<std::size_t> declined = nodal_rows_.get(&nodes_, memory_).fill(job, memory);
  if (declined.empty()) return;
  const Route route = dense_route(job.lowest, false);
  if (declined.size() == job.points.size()) return fill_dense(job, route, memory);
  const std::size_t n = nodes_.size();
  const Workspace<double> entries(std::min(declined.size(), tuning::nodal_panel_rows) * n, memory);
  for (std::span<const std::size_t> rest = declined; !rest.empty();) {
    const auto rows = rest.first(std::min(rest.size(), tuning::nodal_panel_rows));
    const MatrixView<double> buffer{entries.data(), rows.size(), n};
    fill_dense({permuted(job.points, rows, memory), job.lowest, {&buffer, 1}, job.zero_row_sums},
               route, memory);
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t r = 0; r < rows.size(); ++r) job.results[0](rows[r], j) = buffer(r, j);
    }
    rest = rest.subspan(rows.size());
  }
}

void TunedEvaluator::fill_small_stencils(const Job& job, Memory memory) const {
  const std::size_t n = nodes_.size();
  std::array<double, tuning::small_stencil> weights{};
  for (std::size_t i = 0; i < job.points.size(); ++i) {
    const MatrixView<double> row = job.row(0, i);
    if (try_small_stencil({weights.data(), n}, nodes_.values(), job.lowest, job.points[i],
                          options_.method == Method::hybrid)) {
      for (std::size_t j = 0; j < n; ++j) row(0, j) = weights[j];
    } else {
      const Route route =
          dense_route(job.lowest, is_textbook_stencil(nodes_.values(), job.points[i]));
      fill_dense({job.points.subspan(i, 1), job.lowest, {&row, 1}, false}, route, memory);
    }
  }
}

void TunedEvaluator::fill_dense(const Job& job, Route route, Memory memory) const {
  const std::span<const double> z = job.points;
  if (z.size() >= max_lanes && z.front() > z.back() && stored_by_columns(job)) {
    // The kernels store ascending points in place, which is worth a pass to turn the rows over.
    const Scratch<double> reversed(z.rbegin(), z.rend(), memory);
    fill_dense({reversed, job.lowest, job.results, job.zero_row_sums}, route, memory);
    for (const MatrixView<double>& result : job.results) {
      for (std::size_t j = 0; j < result.columns; ++j)
        std::reverse(&result(0, j), &result(0, j) + z.size());
    }
  } else if (has_mirrored_halves(job)) {
    fill_mirrored_halves(job, route, memory);
  } else if (nodes_.symmetric() || job.lowest == 0) {
    with_structure(nodes_, job, memory,
                   [&](const Job& reflected) { fill_rows(reflected, route, 0, memory); });
  } else {
    fill_rows(job, route, 0, memory);
  }
}

// Whether the first half of the points lies below the centre, and the second half reflects it.
bool TunedEvaluator::has_mirrored_halves(const Job& job) const {
  const std::span<const double> z = job.points;
  if (!nodes_.symmetric() || z.size() < max_lanes) return false;
  for (std::size_t i = 0; 2 * i < z.size(); ++i) {
    const double opposite = z[z.size() - 1 - i];
    if (!nodes_.are_mirrored(z[i], opposite) || (2 * i + 1 < z.size() && z[i] >= opposite))
      return false;
  }
  return true;
}

void TunedEvaluator::fill_mirrored_halves(const Job& job, Route route, Memory memory) const {
  const std::span<const double> z = job.points;
  const std::size_t half = z.size() / 2;
  fill_rows(job, route, half, memory);
  for (std::size_t k = 0; k < job.results.size(); ++k) {
    const std::size_t order = job.lowest + k;
    for (std::size_t i = 0; order == 0 && i < z.size(); ++i)
      pin_interpolation(nodes_, z[i], job.row(k, i));
    if (z.size() % 2 == 1)
      symmetrise_row(nodes_.ascending(), job.row(k, half), order, job.zero_row_sums);
  }
}

// The last `reflections` rows are not computed, but are those of the first ones, reflected.
void TunedEvaluator::fill_rows(const Job& job, Route route, std::size_t reflections,
                               Memory memory) const {
  const std::size_t rows = job.points.size();
  const std::size_t computed = rows - reflections;
  const bool plain = route != Route::enclosed && route != Route::wide_exponents;
  Scratch<char> pending(job.results.size() * rows, plain ? 0 : 1, memory);
  std::size_t mirrored = 0;
  if (plain) {
    // The kernels compute and reflect whole vectors.
    const std::size_t lanes = lane_count();
    const std::size_t padded = std::min(rows, (computed + lanes - 1) / lanes * lanes);
    const Job part{job.points.first(padded), job.lowest, job.results, job.zero_row_sums};
    mirrored = fill_plain_rows(
        panel_nodes(),
        {part, route, options_.method == Method::hybrid, (rows - padded) / lanes * lanes, pending},
        memory);
    route = choose_route({.options = options_, .doubles_failed = true});
  }

  for (std::size_t k = 0; k < job.results.size(); ++k) {
    Scratch<std::size_t> listed(memory);
    for (std::size_t i = 0; i < computed; ++i) {
      if (pending[k * rows + i] != 0) listed.push_back(i);
    }
    if (!listed.empty()) fill_listed(job, k, route, listed, memory);
    const std::size_t first =
        std::min(mirrored, listed.empty() ? mirrored : std::ranges::min(listed));
    if (reflections > 0) {
      store_reflections(nodes_.ascending(), job.results[k], job.lowest + k, first,
                        reflections - first);
    }
  }
}

void TunedEvaluator::fill_listed(const Job& job, std::size_t k, Route route,
                                 std::span<std::size_t> rows, Memory memory) const {
  const std::size_t order = job.lowest + k;
  const bool zero_row_sums = job.zero_row_sums && order > 0;
  if (route == Route::enclosed) {
    enclosed_rows_.get(&nodes_, memory_)
        .fill({job.points, order, job.results[k], options_.rounding, zero_row_sums}, rows, memory);
    return;
  }
  const MethodRows<double>& wide = wide_rows_.get(nodes_, options_.method, memory_);
  const bool large = rows.size() * nodes_.size() >= tuning::scalar_entries_for_threads;
  parallel_for(rows.size(), large, [&](std::size_t r) {
    wide.fill({job.points, order, job.results.subspan(k, 1), zero_row_sums}, rows[r],
              rows.size() == 1 ? memory : std::pmr::new_delete_resource());
  });
}

}  // namespace fdw::detail
