#include "weights/tuned_evaluator.hpp"

#include <omp.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <fdweights/detail/weights/dispatch.hpp>
#include <limits>

#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"
#include "support/rows.hpp"
#include "weights/small_stencil.hpp"

namespace fdw::detail {
namespace {

static_assert(max_nodes <= max_panel_nodes);

// Entries times terms, at about which waking the other threads starts to pay.
constexpr std::size_t work_for_threads = 400'000;

// Past this size, few irregular grids have weights that are of any use.
constexpr std::size_t most_irregular_nodes = 128;

}  // namespace

TunedEvaluator::TunedEvaluator(std::span<const double> nodes, Rounding rounding, Memory memory)
    : rounding_(rounding), nodes_(nodes, memory), memory_(memory) {
  const FloatingPointScope scope;
  panel_nodes_.emplace(nodes, nodes_.ascending(), nodes_.symmetric(),
                       rounding == Rounding::correct ? Arithmetic::enclosed : Arithmetic::plain,
                       memory);
  if (scope.left_range() || !panel_nodes_->in_range) panel_nodes_.reset();
}

void TunedEvaluator::evaluate(const Request<double>& request, Memory memory) const {
  const FloatingPointScope scope;
  for (std::size_t k = 0; k < request.results.size(); ++k) {
    const std::size_t order = request.lowest + k;
    const bool zero_row_sums = request.zero_row_sums && rounding_ == Rounding::standard;
    const Job job{request.points, order, request.results[k], zero_row_sums};
    if (try_small_stencils(job) || try_irregular(job, memory)) continue;
    if (!try_mirrored_halves(job, memory)) fill_structured(job, memory);
  }
}

// Lone stencils, and matrices whose every row is a textbook stencil.
bool TunedEvaluator::try_small_stencils(const Job& job) const {
  const std::size_t n = nodes_.size();
  const auto is_textbook = [&](double at) { return is_textbook_stencil(nodes_.values(), at); };
  if (rounding_ == Rounding::correct || n > small_stencil) return false;
  if (job.zero_row_sums && !std::ranges::all_of(job.points, is_textbook)) return false;
  std::array<double, small_stencil> row{};
  for (std::size_t i = 0; i < job.points.size(); ++i) {
    if (!try_small_stencil({row.data(), n}, nodes_.values(), job.order, job.points[i]))
      return false;
    for (std::size_t j = 0; j < n; ++j) job.result(i, j) = row[j];
  }
  return true;
}

// On irregular nodes a few weights dwarf the rest of their row. Where they pass through zero, the
// row keeps their errors without their size, and only more precision can help.
bool TunedEvaluator::try_irregular(const Job& job, Memory memory) const {
  const std::size_t n = nodes_.size();
  const bool may_allocate = job.zero_row_sums || n > small_stencil;
  if (rounding_ == Rounding::correct || job.order < 2 || n > most_irregular_nodes ||
      !may_allocate || (panel_nodes_ && !panel_nodes_->irregular())) {
    return false;
  }
  const Evaluator<double>& correct = *correct_.get(nodes_.values()).evaluator;
  with_structure(nodes_, job.request(), memory, [&](const Request<double>& reflected) {
    correct.evaluate(reflected, memory);
    for (std::size_t i = 0; i < job.points.size() && job.zero_row_sums; ++i) {
      zero_row_sum(reflected.row(0, i));
    }
  });
  return true;
}

// When the second half of the points reflects the first, one sweep fills both.
bool TunedEvaluator::try_mirrored_halves(const Job& job, Memory memory) const {
  const std::span<const double> z = job.points;
  const std::size_t half = z.size() / 2;
  if (!nodes_.symmetric() || job.order == 0 || half < max_lanes || job.result.row_stride != 1) {
    return false;
  }
  const bool ascends = z.front() < z.back();
  for (std::size_t i = 0; i < half; ++i) {
    const double opposite = z[z.size() - 1 - i];
    if (z[i] == opposite || (z[i] < opposite) != ascends) return false;
    if (!nodes_.are_mirrored(z[i], opposite)) return false;
  }
  Job lower = job.part(ascends ? 0 : z.size() - half, half);
  lower.mirror = &job.result(ascends ? z.size() - 1 : half - 1, 0);
  if (!try_panels(lower, memory)) return false;
  if (z.size() % 2 == 1) fill_structured(job.part(half, 1), memory);
  return true;
}

void TunedEvaluator::fill_structured(const Job& job, Memory memory) const {
  with_structure(nodes_, job.request(), memory, [&](const Request<double>& reflected) {
    const Job work{reflected.points, job.order, job.result, job.zero_row_sums};
    if (!try_panels(work, memory)) fill_with_wide_exponents(work, memory);
  });
}

// Each thread gets as many panels. A row's digits do not depend on the panel that it falls in.
bool TunedEvaluator::try_panels(const Job& job, Memory memory) const {
  if (!panel_nodes_ && rounding_ == Rounding::standard) return false;
  const std::size_t rows = job.points.size();
  const std::size_t height = panel_nodes_ ? panel_height(*panel_nodes_, job.order) : max_lanes;
  const std::size_t vectors = rows / max_lanes;
  const std::size_t effort = rounding_ == Rounding::correct ? 10 : 1;
  const bool large = rows * nodes_.size() * (job.order + 1) * effort >= work_for_threads;
  const auto threads = static_cast<std::size_t>(large ? omp_get_max_threads() : 1);
  const std::size_t rounds = (vectors * max_lanes + height * threads - 1) / (height * threads);
  const std::size_t count = std::max<std::size_t>(1, std::min(rounds * threads, vectors));
  const auto start = [&](std::size_t k) {
    return k == count ? rows : k * vectors / count * max_lanes;
  };

  std::atomic<bool> in_range = true;
  parallel_for(count, large, [&](std::size_t k) {
    if (in_range && !try_panel(job.part(start(k), start(k + 1) - start(k)), memory)) {
      in_range = false;
    }
  });
  return in_range;
}

bool TunedEvaluator::try_panel(const Job& job, Memory memory) const {
  if (rounding_ == Rounding::standard) return run_kernel(job, nullptr, memory);

  const FloatingPointScope scope;
  Scratch<char> in_doubt(std::max(job.points.size(), max_lanes), 0, memory);
  const bool enclosed = panel_nodes_ && run_kernel(job, in_doubt.data(), memory);
  const Ranks index = nodes_.ascending();
  for (std::size_t i = 0; i < job.points.size(); ++i) {
    if (enclosed && in_doubt[i] == 0) continue;
    const MatrixView<double> row = job.result.row_range(i, 1);
    for (std::size_t j = 0; j < row.columns && !enclosed; ++j) {
      row(0, j) = std::numeric_limits<double>::quiet_NaN();
    }
    // The commonest true zero, the middle of an odd derivative, needs no arithmetic.
    if (job.order % 2 == 1 && index.size() % 2 == 1 && nodes_.is_centre(job.points[i])) {
      row(0, index[index.size() / 2]) = 0;
    }
    if (has_doubt(row)) resolver_.get(&nodes_).resolve(row, job.order, job.points[i]);
    for (std::size_t rank = 0; rank < index.size() && job.mirror != nullptr; ++rank) {
      (job.mirror - i)[index[index.size() - 1 - rank] * row.column_stride] =
          mirror_weight(row(0, index[rank]), job.order);
    }
  }
  return true;
}

// Rows that are too few to fill a vector, or not adjacent in memory, pass through a buffer.
bool TunedEvaluator::run_kernel(const Job& job, char* in_doubt, Memory memory) const {
  const FloatingPointScope scope;
  const std::size_t rows = job.points.size();
  Panel panel{job.points,      job.order,
              job.result.data, job.result.column_stride,
              job.mirror,      job.zero_row_sums && job.order > 0,
              in_doubt};
  if (rows >= max_lanes && job.result.row_stride == 1) {
    return fill_panel(*panel_nodes_, panel, memory) && !scope.left_range();
  }

  Scratch<double> points(job.points.begin(), job.points.end(), memory);
  points.resize(std::max(rows, max_lanes), job.points.back());
  Scratch<double> buffer(points.size() * nodes_.size(), memory);
  panel.points = points;
  panel.entries = buffer.data();
  panel.stride = points.size();
  if (!fill_panel(*panel_nodes_, panel, memory) || scope.left_range()) return false;
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < nodes_.size(); ++j) job.result(i, j) = buffer[i + j * panel.stride];
  }
  return true;
}

void TunedEvaluator::fill_with_wide_exponents(const Job& job, Memory memory) const {
  const MethodRows<double>& rows = wide_rows_.get(nodes_, Method::partial_products, memory_);
  for_each_row(job.result, [&](std::size_t i) {
    const FloatingPointScope scope;
    rows.fill(job.request(), i, memory);
  });
}

}  // namespace fdw::detail
