#include "operators/boundary/boundary_runs.hpp"

#include <algorithm>
#include <array>
#include <complex>
#include <type_traits>
#include <utility>

namespace fdw::detail {
namespace {

using BoundaryRun = BoundaryRuns::Run;

/// The two ends of a line take turns in the ranks, each with up to four equations.
constexpr std::size_t most_rank_step = 8;
/// Rows with up to so many terms in u, and one in the values, get a loop of their own.
constexpr std::size_t most_unrolled_terms = 8;

/// Whether row j has the columns of row i, moved on by `shift`.
bool repeats_pattern(const EntryRows<ComplexEntry>& a, std::size_t i, std::size_t j,
                     std::size_t shift) {
  const std::size_t length = a.starts[i + 1] - a.starts[i];
  if (a.starts[j + 1] - a.starts[j] != length) return false;
  for (std::size_t k = 0; k < length; ++k) {
    if (a.columns[a.starts[j] + k] != a.columns[a.starts[i] + k] + shift) return false;
  }
  return true;
}

template <BoundarySample T>
using WideSample = std::conditional_t<std::floating_point<T>, double, ComplexEntry>;

template <BoundarySample T, MatrixEntry Value, MatrixEntry Weight>
void impose_any_run(T* u, const Value* values, const BoundaryRun& run,
                    const std::ptrdiff_t* offsets, const Weight* weights) {
  for (std::size_t i = 0; i < run.count; ++i, weights += run.weight_step) {
    T* const node = u + run.node + i * run.node_step;
    const Value* const value = values + run.rank + i * run.rank_step;
    WideSample<T> inner = 0;
    WideSample<T> given = 0;
    std::size_t k = 0;
    for (; k < run.node_terms; ++k) inner += weights[k] * WideSample<T>(node[offsets[k]]);
    for (; k < run.node_terms + run.value_terms; ++k) given += weights[k] * value[offsets[k]];
    *node = static_cast<T>(inner + given);
  }
}

/// The same sums in the same order, for rows that share real weights and hold one value.
template <std::size_t terms, BoundarySample T>
void impose_short_run(T* u, const double* values, const BoundaryRun& run,
                      const std::ptrdiff_t* given_offsets, const double* given_weights) {
  std::array<std::ptrdiff_t, terms + 1> offsets{};
  std::array<double, terms + 1> weights{};
  std::copy_n(given_offsets, terms + 1, offsets.begin());
  std::copy_n(given_weights, terms + 1, weights.begin());
  T* const nodes = u + run.node;
  const double* const own = values + run.rank + offsets[terms];
  const auto set = [&](T* node, double value) {
    WideSample<T> inner = 0;
#pragma GCC unroll 8
    for (std::size_t k = 0; k != terms; ++k) inner += weights[k] * WideSample<T>(node[offsets[k]]);
    *node = static_cast<T>(inner + weights[terms] * value);
  };
  const std::size_t count = run.count;
  const std::size_t node_step = run.node_step;
  const std::size_t rank_step = run.rank_step;
  if (node_step == 1 && rank_step == 1) {
    // Rows read only interior nodes, so no row depends on another.
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) set(nodes + i, own[i]);
  } else {
    for (std::size_t i = 0; i < count; ++i) set(nodes + i * node_step, own[i * rank_step]);
  }
}

template <BoundarySample T, std::size_t... terms>
constexpr auto short_run_loops(std::index_sequence<terms...> /*counts*/) {
  return std::array{impose_short_run<terms, T>...};
}

}  // namespace

BoundaryRuns::BoundaryRuns(const Elimination& solved, std::span<const std::size_t> nodes) {
  std::vector<bool> placed(nodes.size());
  const auto run_from = [&](std::size_t rank, std::size_t step) {
    Run run{nodes[rank], rank, 1, nodes[rank + step] - nodes[rank], step};
    for (std::size_t next = rank + step; next < nodes.size() && !placed[next]; next += step) {
      const std::size_t shift = run.count * run.node_step;
      if (nodes[next] != run.node + shift ||
          !repeats_pattern(solved.from_interior, rank, next, shift) ||
          !repeats_pattern(solved.from_values, rank, next, next - rank)) {
        break;
      }
      ++run.count;
    }
    return run;
  };
  for (std::size_t rank = 0; rank < nodes.size(); ++rank) {
    if (placed[rank]) continue;
    Run longest{nodes[rank], rank};
    for (std::size_t step = 1; step <= most_rank_step && rank + step < nodes.size(); ++step) {
      if (const Run run = run_from(rank, step); run.count > longest.count) longest = run;
    }
    for (std::size_t i = 0; i < longest.count; ++i) placed[rank + i * longest.rank_step] = true;
    add_run(longest, solved);
  }
  if (std::ranges::all_of(weights_, [](const ComplexEntry& w) { return w.imag() == 0; })) {
    for (const ComplexEntry& weight : std::exchange(weights_, {})) {
      real_weights_.push_back(weight.real());
    }
  }
}

void BoundaryRuns::add_run(Run run, const Elimination& solved) {
  run.offsets = offsets_.size();
  run.weights = weights_.size();
  const auto add_offsets = [&](const EntryRows<ComplexEntry>& a, std::size_t origin) {
    for (std::size_t k = a.starts[run.rank]; k < a.starts[run.rank + 1]; ++k) {
      offsets_.push_back(static_cast<std::ptrdiff_t>(a.columns[k] - origin));
    }
    return a.starts[run.rank + 1] - a.starts[run.rank];
  };
  run.node_terms = add_offsets(solved.from_interior, run.node);
  run.value_terms = add_offsets(solved.from_values, run.rank);
  for (std::size_t i = 0; i < run.count; ++i) {
    for (const auto* a : {&solved.from_interior, &solved.from_values}) {
      const std::span<const ComplexEntry> row = row_entries(*a, run.rank + i * run.rank_step);
      weights_.insert(weights_.end(), row.begin(), row.end());
    }
  }
  const std::size_t terms = run.node_terms + run.value_terms;
  const auto own = std::span(weights_).subspan(run.weights);
  if (std::ranges::equal(own.subspan(terms), own.first(own.size() - terms))) {
    weights_.resize(run.weights + terms);
  } else {
    run.weight_step = terms;
  }
  runs_.push_back(run);
}

template <BoundarySample T, MatrixEntry Value>
void BoundaryRuns::impose(std::span<T> u, std::span<const Value> values) const {
  for (const Run& run : runs_) {
    const std::ptrdiff_t* const offsets = offsets_.data() + run.offsets;
    if constexpr (!std::floating_point<T>) {
      if (!weights_.empty()) {
        impose_any_run(u.data(), values.data(), run, offsets, weights_.data() + run.weights);
        continue;
      }
    }
    const double* const weights = real_weights_.data() + run.weights;
    if constexpr (std::same_as<Value, double>) {
      static constexpr auto loops =
          short_run_loops<T>(std::make_index_sequence<most_unrolled_terms + 1>());
      if (run.weight_step == 0 && run.value_terms == 1 && run.node_terms < loops.size()) {
        loops[run.node_terms](u.data(), values.data(), run, offsets, weights);
        continue;
      }
    }
    impose_any_run(u.data(), values.data(), run, offsets, weights);
  }
}

template void BoundaryRuns::impose(std::span<double>, std::span<const double>) const;
template void BoundaryRuns::impose(std::span<float>, std::span<const double>) const;
template void BoundaryRuns::impose(std::span<ComplexEntry>, std::span<const double>) const;
template void BoundaryRuns::impose(std::span<ComplexEntry>, std::span<const ComplexEntry>) const;
template void BoundaryRuns::impose(std::span<std::complex<float>>, std::span<const double>) const;
template void BoundaryRuns::impose(std::span<std::complex<float>>,
                                   std::span<const ComplexEntry>) const;

}  // namespace fdw::detail
