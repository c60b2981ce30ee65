#include "operators/grid/tile_worker.hpp"

#include <algorithm>
#include <complex>
#include <cstdint>
#include <memory>

#include "kernels/grid/products.hpp"

namespace fdw::detail {
namespace {

constexpr std::size_t no_plane = static_cast<std::size_t>(-1);
/// Room in a buffer for its skew.
template <class T>
constexpr std::size_t buffer_margin = cache_line_bytes / sizeof(T);

AxisWindow whole_axis(std::size_t length) { return {0, length, length}; }

}  // namespace

template <std::floating_point T>
TileWorker<T>::TileWorker(const SweepPlan& plan, std::pmr::memory_resource* memory)
    : plan_(plan), memory_(memory), states_(memory), outputs_(memory), stretches_(memory) {
  states_.reserve(plan.stages.size());
  for (std::size_t s = 0; s < plan.stages.size(); ++s) states_.emplace_back(memory);
  for (std::size_t s = 0; s < plan.stages.size(); ++s) {
    const Stage& stage = plan.stages[s];
    if (!stage.computed()) continue;
    (stage.unit == output_unit ? outputs_ : states_[stage.unit].members).push_back(s);
  }
}

template <std::floating_point T>
void TileWorker<T>::begin_tile(IndexRange points, IndexRange lines) {
  for (std::size_t s = 0; s < states_.size(); ++s) {
    const Stage& stage = plan_.stages[s];
    const auto part = [&](IndexRange range, std::size_t length) {
      return AxisWindow::on(stage.output ? range.within({0, length}) : IndexRange{}, length);
    };
    states_[s].x = part(points, stage.shape.rows);
    states_[s].y = part(lines, stage.shape.columns);
  }
  for (std::size_t s = states_.size(); s-- > 0;) {
    const Stage& stage = plan_.stages[s];
    State& state = states_[s];
    if (state.x.count == 0 || state.y.count == 0) continue;
    // A narrower gap than this would save less than it costs to take the line in pieces.
    if (!stage.output && state.x.count + 2 * block_rows<T> >= state.x.length) {
      state.x = whole_axis(state.x.length);
    }
    for (const StageUse& use : stage.uses) {
      if (!plan_.stages[use.stage].computed()) continue;
      State& source = states_[use.stage];
      source.x.include(use.acts_along(0) ? use.stencil->reach(state.x) : state.x);
      source.y.include(use.acts_along(1) ? use.stencil->reach(state.y) : state.y);
    }
  }
  first_point_ = points.first;
  segment_lines_ = lines.size();
  find_segment_lines();
  for (std::size_t s = 0; s < states_.size(); ++s) lay_out(plan_.stages[s], states_[s]);
}

template <std::floating_point T>
void TileWorker<T>::forget_steps() {
  for (State& state : states_) state.steps.forget();
}

template <std::floating_point T>
void TileWorker<T>::find_segment_lines() {
  std::size_t longest = 1;
  for (const State& state : states_) longest = std::max(longest, state.x.count);
  const std::size_t fitting = plan_.segment_bytes / (longest * plan_.parts * sizeof(T));
  // The kernel takes the ends of this many lines at once.
  const std::size_t whole =
      fitting < tuning::lines_at_ends ? fitting : fitting - fitting % tuning::lines_at_ends;
  segment_lines_ = std::clamp<std::size_t>(whole, 1, segment_lines_);
}

/// How far past the start of a cache line the first array's line begins. Buffers are given the same
/// skew, so that a run which is aligned for one array is aligned for all.
template <std::floating_point T>
std::size_t TileWorker<T>::skew(std::size_t line, std::size_t plane) const {
  const Stage& first = plan_.stages.front();
  const std::size_t entry = first_point_ + line * first.steps[1] + plane * first.steps[2];
  return (reinterpret_cast<std::uintptr_t>(first.array) / sizeof(T) + entry * plan_.parts) %
         buffer_margin<T>;
}

template <std::floating_point T>
void TileWorker<T>::lay_out(const Stage& stage, State& state) {
  const std::size_t parts = plan_.parts;
  if (!stage.computed() || stage.output) {
    state.layout = {whole_axis(stage.shape.rows), whole_axis(stage.shape.columns), parts,
                    stage.steps[1] * parts};
    return;
  }
  if (state.layout.x != state.x) forget_steps();
  state.layout = {state.x, state.y, parts, state.x.count * parts, skew(state.y.first, 0)};
  const std::size_t size =
      (stage.kept ? state.y.count : segment_lines_) * state.layout.line + buffer_margin<T>;
  if (size > state.capacity) {
    // With a little to spare, since the next tile may be a point longer.
    state.capacity = size + buffer_margin<T>;
    state.slots.clear();
    forget_steps();
    if (!stage.kept) {
      state.data = static_cast<T*>(memory_->allocate(state.capacity * sizeof(T), cache_line_bytes));
    }
  }
  for (Slot& slot : state.slots) {
    slot.plane = no_plane;
    slot.step = 0;
  }
}

template <std::floating_point T>
void TileWorker<T>::look_ahead(const Patch& next) {
  std::size_t fetches = 0;
  for (const State& state : states_) fetches += state.steps.fetches();
  const std::size_t loaded =
      next.points.size() * next.lines.size() * plan_.parts * sizeof(T) * fetches;
  lookahead_ = plan_.traffic.lookahead(next, loaded, stretches_);
}

template <std::floating_point T>
void TileWorker<T>::run(IndexRange lines, std::size_t plane) {
  if (lines.size() == 0) return;
  // Steps start above 1, so that a slot which is marked 0 is free.
  step_ = std::max<std::size_t>(step_, 1) + 1;
  run_unit(outputs_, lines, plane);
}

template <std::floating_point T>
const T* TileWorker<T>::kept_plane(std::size_t s, std::size_t plane) {
  const Stage& stage = plan_.stages[s];
  State& state = states_[s];
  auto slot = std::ranges::find(state.slots, plane, &Slot::plane);
  if (slot == state.slots.end()) {
    // A plane that the last step used may yet be asked for in this one.
    const std::size_t in_use = stage.layered ? step_ - 1 : step_;
    slot = std::ranges::find_if(state.slots, [&](const Slot& old) { return old.step < in_use; });
    if (slot == state.slots.end()) slot = state.slots.emplace(slot, plan_.planes, state.capacity);
    slot->plane = plane;
    state.data = slot->loan.entries().data();
    for (const IndexRange lines : state.y.pieces()) run_unit(state.members, lines, plane);
  }
  slot->step = step_;
  return slot->loan.entries().data();
}

template <std::floating_point T>
IndexRange TileWorker<T>::regular_lines(IndexRange lines) const {
  IndexRange longest{lines.first, lines.first};
  while (lines.size() > longest.size()) {
    IndexRange run = lines;
    for (const std::size_t s : outputs_) {
      const Stage& stage = plan_.stages[s];
      if (run.first >= stage.shape.columns) continue;
      run.last = std::min(run.last, run.first + count_alike(plan_.stages, stage, 1, run.first));
    }
    if (run.size() > longest.size()) longest = run;
    lines.first = run.last;
  }
  return longest;
}

template <std::floating_point T>
void TileWorker<T>::run_unit(std::span<const std::size_t> unit, IndexRange lines,
                             std::size_t plane) {
  // A lone stage has no buffer to fit.
  const std::size_t most = unit.size() == 1 ? lines.size() : segment_lines_;
  while (lines.size() > 0) {
    const std::size_t last = lines.first + std::min(lines.size(), most);
    run_segment(unit, {lines.first, last}, plane);
    lines.first = last;
  }
}

template <std::floating_point T>
void TileWorker<T>::run_segment(std::span<const std::size_t> unit, IndexRange lines,
                                std::size_t plane) {
  for (const std::size_t s : unit) {
    const Stage& stage = plan_.stages[s];
    State& state = states_[s];
    if (plane >= stage.shape.slices || lines.first >= stage.shape.columns || state.y.count == 0)
      continue;
    const IndexRange own = lines.within({0, stage.shape.columns});
    if (stage.output) {
      state.data = static_cast<T*>(stage.output->data) + plane * stage.steps[2] * plan_.parts;
    } else if (stage.buffered()) {
      state.layout.y = AxisWindow::on(own, stage.shape.columns);
      state.layout.origin = skew(lines.first, plane);
    }
    for (const IndexRange points : state.x.pieces()) {
      if (points.size() == 0) continue;
      if (stage.kind == Stage::Kind::product) {
        run_product(stage, state, {points, own, plane});
        continue;
      }
      for (std::size_t line = own.first; line < own.last;) {
        const std::size_t last =
            std::min(own.last, line + count_alike(plan_.stages, stage, 1, line));
        run_sum(stage, state, {points, {line, last}, plane}, lines.first);
        line = last;
      }
    }
  }
}

template <std::floating_point T>
void TileWorker<T>::run_product(const Stage& stage, const State& state, const Patch& part) {
  const std::complex<T> number(stage.number);
  const StageCoefficient coefficient =
      stage.coefficients.empty()
          ? StageCoefficient{{&number, {}, std::same_as<T, float>, true}, {0, 0, 0}}
          : stage.coefficients[0];
  const ArrayView& view = coefficient.view;
  const PlaneLayout& from = states_[stage.uses[0].stage].layout;
  const std::size_t i = part.points.first;
  const std::size_t length = part.points.size();
  const bool joined = state.layout.line == length * plan_.parts && from.line == state.layout.line &&
                      coefficient.steps[1] == coefficient.steps[0] * length;
  const std::size_t lines = joined ? part.lines.size() : 1;
  const T* const values = plane_of(stage.uses[0].stage, part.plane);
  for (std::size_t j = part.lines.first; j < part.lines.last; j += lines) {
    multiply_entries(ProductRun<T>{state.data + state.layout.offset(i, j),
                                   values + from.offset(i, j), lines * length, plan_.parts,
                                   static_cast<const char*>(view.data) +
                                       entry_bytes(view) * coefficient.entry_at({i, j, part.plane}),
                                   view.single_precision, view.complex, coefficient.steps[0] == 0});
  }
}

template <std::floating_point T>
void TileWorker<T>::run_sum(const Stage& stage, State& state, const Patch& part,
                            std::size_t segment) {
  StageSteps<T>& steps = state.steps;
  steps.fit(plan_.stages, stage, *this, state.layout, part, {segment, skew(segment, part.plane)});
  T* const result = state.data + state.layout.offset(part.points.first, part.lines.first);
  const StepRun<T> run{.result = result,
                       .line = state.layout.line,
                       .lines = part.lines.size(),
                       .points = state.layout.numbers(part.points),
                       .middle = steps.middle(),
                       .ends = steps.ends(),
                       .lattice = BlockLattice<T>(state.layout.x_numbers.length),
                       .anchor = steps.anchor() ? steps.anchor() : result,
                       .joinable = steps.joinable(),
                       .keeps = stage.output && stage.output->keep != 0.0,
                       .lookahead = lookahead_};
  run_steps(run);
}

template class TileWorker<double>;
template class TileWorker<float>;

}  // namespace fdw::detail
