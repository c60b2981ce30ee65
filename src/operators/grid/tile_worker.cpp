#include "operators/grid/tile_worker.hpp"

#include <algorithm>
#include <complex>
#include <cstdint>
#include <memory>

#include "kernels/grid/products.hpp"

namespace fdw::detail {
namespace {

constexpr std::size_t no_plane = static_cast<std::size_t>(-1);
/// The most lines whose weights, if they vary from line to line, go to the kernel at once.
constexpr std::size_t lines_weighted_at_once = 16;
/// Room on each side of a buffer for the blocks that spill over it, and for its skew.
template <class T>
constexpr std::size_t buffer_margin = cache_line_bytes / sizeof(T);

AxisWindow whole_axis(std::size_t length) { return {0, length, length}; }

bool crosses_lines(const StageUse& use) { return use.stencil && use.axis == 1; }

std::size_t most_taps(const StageUse& use) {
  return use.stencil ? std::max<std::size_t>(use.stencil->width(), 1) : 1;
}

std::size_t entry_at(const StageCoefficient& coefficient, std::size_t i, std::size_t j,
                     std::size_t k) {
  return i * coefficient.steps[0] + j * coefficient.steps[1] + k * coefficient.steps[2];
}

}  // namespace

template <std::floating_point T>
TileWorker<T>::TileWorker(const SweepPlan& plan, std::pmr::memory_resource* memory)
    : plan_(plan), memory_(memory), states_(memory), outputs_(memory), stretches_(memory) {
  states_.reserve(plan.stages.size());
  for (const Stage& stage : plan.stages) prepare(stage, states_.emplace_back(memory));
  std::size_t most_steps = 0;
  for (std::size_t s = 0; s < plan.stages.size(); ++s) {
    const Stage& stage = plan.stages[s];
    std::size_t steps = stage.groups.size();
    for (const StageUse& use : stage.uses) steps += most_taps(use);
    most_steps = std::max(most_steps, steps);
    if (stage.kind == Stage::Kind::array) continue;
    (stage.unit == output_unit ? outputs_ : states_[stage.unit].members).push_back(s);
    if (stage.kind != Stage::Kind::product) loads_ += stage.cost;
  }
  steps_ = allocate<TapStep<T>>(most_steps).data();
}

template <std::floating_point T>
template <class Item>
std::span<Item> TileWorker<T>::allocate(std::size_t count) {
  Item* items = std::pmr::polymorphic_allocator<Item>(memory_).allocate(count);
  std::uninitialized_default_construct_n(items, count);
  return {items, count};
}

template <std::floating_point T>
void TileWorker<T>::prepare(const Stage& stage, State& state) {
  state.sums = allocate<TapSum<T>>(stage.uses.size());
  state.weights = allocate<T*>(stage.uses.size());
  state.sources = allocate<const T*>(stage.uses.size());
  state.coefficients = allocate<RunCoefficient<T>>(stage.coefficients.size());
  state.groups = allocate<TapGroup<T>>(stage.groups.size());
  for (std::size_t u = 0; u < stage.uses.size(); ++u) {
    const StageUse& use = stage.uses[u];
    const std::size_t width = most_taps(use);
    const bool varies = crosses_lines(use) && !use.stencil->constant();
    state.weights[u] = allocate<T>(varies ? width * lines_weighted_at_once : width).data();
    state.weights[u][0] = static_cast<T>(use.weight);
    state.sums[u] = {allocate<const T*>(width).data(), state.weights[u], 1};
  }
  StageGroup done{0, 0};
  for (std::size_t g = 0; g < stage.groups.size(); ++g) {
    const StageGroup& group = stage.groups[g];
    state.groups[g] = {state.sums.subspan(done.uses, group.uses),
                       state.coefficients.subspan(done.coefficients, group.coefficients)};
    done = {done.uses + group.uses, done.coefficients + group.coefficients};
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
    // A narrower gap than this would save less than its margins cost.
    if (!stage.output && state.x.count + 2 * block_rows<T> >= state.x.length) {
      state.x = whole_axis(state.x.length);
    }
    for (const StageUse& use : stage.uses) {
      if (plan_.stages[use.stage].kind == Stage::Kind::array) continue;
      State& source = states_[use.stage];
      source.x.include(stage.kind == Stage::Kind::line ? use.stencil->reach(state.x) : state.x);
      source.y.include(crosses_lines(use) ? use.stencil->reach(state.y) : state.y);
    }
  }
  first_point_ = points.first;
  segment_lines_ = lines.size();
  find_segment_lines();
  for (std::size_t s = 0; s < states_.size(); ++s) lay_out(plan_.stages[s], states_[s]);
}

template <std::floating_point T>
void TileWorker<T>::find_segment_lines() {
  std::size_t longest = 1;
  for (const State& state : states_) longest = std::max(longest, state.x.count);
  const std::size_t fitting = plan_.segment_bytes / (longest * plan_.parts * sizeof(T));
  segment_lines_ = std::clamp<std::size_t>(fitting, 1, segment_lines_);
}

/// How far past the start of a cache line the outputs' line begins. Buffers are given the same
/// skew, so that a run which is aligned for one array is aligned for all.
template <std::floating_point T>
std::size_t TileWorker<T>::skew(std::size_t line, std::size_t plane) const {
  const Stage& last = plan_.stages.back();
  const std::size_t entry = first_point_ + last.shape.rows * (line + last.shape.columns * plane);
  return (reinterpret_cast<std::uintptr_t>(last.output->data) / sizeof(T) + entry * plan_.parts) %
         buffer_margin<T>;
}

template <std::floating_point T>
void TileWorker<T>::lay_out(const Stage& stage, State& state) {
  if (stage.kind == Stage::Kind::array || stage.output) {
    state.layout = {whole_axis(stage.shape.rows), whole_axis(stage.shape.columns),
                    stage.shape.rows * plan_.parts};
    return;
  }
  const std::size_t gap = state.x.whole() ? 0 : buffer_margin<T>;
  state.layout = {state.x, state.y, state.x.count * plan_.parts + gap,
                  buffer_margin<T> + skew(state.y.first, 0)};
  const std::size_t size =
      (stage.kept ? state.y.count : segment_lines_) * state.layout.line + 3 * buffer_margin<T>;
  if (size > state.capacity) {
    // With a little to spare, since the next tile may be a point longer.
    state.capacity = size + buffer_margin<T>;
    state.slots.clear();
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
  stretches_.clear();
  const auto add = [&](const void* data, std::size_t bytes, const Stage& stage,
                       std::array<std::size_t, 3> steps) {
    const Extents& shape = stage.shape;
    const std::size_t halo = stage.halo[1];
    const IndexRange points = next.points.within({0, shape.rows});
    const IndexRange lines =
        IndexRange{next.lines.first - std::min(next.lines.first, halo), next.lines.last + halo}
            .within({0, shape.columns});
    const std::size_t plane = std::min(next.plane + stage.halo[2], shape.slices - 1);
    if (points.size() == 0 || lines.size() == 0 || steps[0] == 0 || steps[1] == 0) return;
    const char* first = static_cast<const char*>(data) +
                        bytes * (points.first + lines.first * steps[1] + plane * steps[2]);
    if (std::ranges::count(stretches_, first, &Lookahead::Stretch::first) > 0) return;
    const std::size_t joined = points.size() == shape.rows ? lines.size() : 1;
    stretches_.push_back(
        {first, joined * points.size() * bytes, lines.size() / joined, steps[1] * bytes});
  };
  const std::size_t bytes = plan_.parts * sizeof(T);
  for (const Stage& stage : plan_.stages) {
    const std::array steps{std::size_t{1}, stage.shape.rows,
                           stage.shape.rows * stage.shape.columns};
    if (stage.array) add(stage.array, bytes, stage, steps);
    if (stage.output && !plan_.stream) add(stage.output->data, bytes, stage, steps);
    for (const StageCoefficient& c : stage.coefficients) {
      add(c.view.data, entry_bytes(c.view), stage, c.steps);
    }
  }
  std::size_t wanted = 0;
  for (const Lookahead::Stretch& stretch : stretches_) wanted += stretch.bytes * stretch.count;
  lookahead_ = Lookahead(stretches_);
  fetches_a_load_ = static_cast<double>(wanted) /
                    static_cast<double>(next.points.size() * next.lines.size() * bytes * loads_);
}

template <std::floating_point T>
FetchShare TileWorker<T>::share(const Stage& stage) {
  if (fetches_a_load_ == 0) return {};
  return {&lookahead_, fetches_a_load_ * static_cast<double>(stage.cost)};
}

template <std::floating_point T>
void TileWorker<T>::begin_plane(std::size_t plane) {
  // Steps start above 1, so that a slot which is marked 0 is free.
  step_ = std::max<std::size_t>(step_, 1) + 1;
  plane_ = plane;
  bound_ = false;
}

template <std::floating_point T>
void TileWorker<T>::run(IndexRange lines) {
  if (lines.size() == 0) return;
  if (!bound_) bind(outputs_, plane_);
  bound_ = true;
  run_unit(outputs_, lines, plane_);
}

template <std::floating_point T>
const T* TileWorker<T>::plane_of(std::size_t s, std::size_t plane) {
  const Stage& stage = plan_.stages[s];
  State& state = states_[s];
  if (stage.kind == Stage::Kind::array) {
    return static_cast<const T*>(stage.array) + plane * stage.shape.columns * state.layout.line;
  }
  if (!stage.kept) return state.data;
  auto slot = std::ranges::find(state.slots, plane, &Slot::plane);
  if (slot == state.slots.end()) {
    // A plane that the last step used may yet be asked for in this one.
    const std::size_t in_use = stage.layered ? step_ - 1 : step_;
    slot = std::ranges::find_if(state.slots, [&](const Slot& old) { return old.step < in_use; });
    if (slot == state.slots.end()) slot = state.slots.emplace(slot, plan_.planes, state.capacity);
    slot->plane = plane;
    state.data = slot->loan.entries().data();
    bind(state.members, plane);
    for (const IndexRange lines : state.y.pieces()) run_unit(state.members, lines, plane);
  }
  slot->step = step_;
  return slot->loan.entries().data();
}

template <std::floating_point T>
void TileWorker<T>::bind(std::span<const std::size_t> unit, std::size_t plane) {
  for (const std::size_t s : unit) {
    const Stage& stage = plan_.stages[s];
    State& state = states_[s];
    if (plane >= stage.shape.slices || state.x.count == 0 || state.y.count == 0) continue;
    if (stage.output) {
      state.data =
          static_cast<T*>(stage.output->data) + plane * stage.shape.columns * state.layout.line;
    }
    for (std::size_t u = 0; u < stage.uses.size(); ++u) {
      const StageUse& use = stage.uses[u];
      TapSum<T>& sum = state.sums[u];
      sum.line = states_[use.stage].layout.line;
      if (!use.stencil || use.axis < 2) {
        sum.taps[0] = state.sources[u] = plane_of(use.stage, plane);
        continue;
      }
      const RowTaps taps = use.stencil->row(plane);
      sum.count = 0;
      sum.differences = taps.balanced;
      for (std::size_t t = 0; t < taps.size(); ++t) {
        if (taps.weight(t) == 0) continue;
        sum.taps[sum.count] = plane_of(use.stage, taps.column(t));
        state.weights[u][sum.count++] = static_cast<T>(use.weight * taps.weight(t));
      }
    }
  }
}

template <std::floating_point T>
void TileWorker<T>::run_unit(std::span<const std::size_t> unit, IndexRange lines,
                             std::size_t plane) {
  // A lone stage has no buffer to fit.
  const std::size_t most = unit.size() == 1 ? lines.size() : segment_lines_;
  for (std::size_t j = lines.first; j < lines.last; j += most) {
    const IndexRange segment{j, std::min(j + most, lines.last)};
    const std::size_t origin = buffer_margin<T> + skew(j, plane);
    for (const std::size_t s : unit) {
      const Stage& stage = plan_.stages[s];
      State& state = states_[s];
      const IndexRange own = segment.within({0, stage.shape.columns});
      if (plane >= stage.shape.slices || own.size() == 0 || state.y.count == 0) continue;
      if (stage.buffered()) {
        state.layout.y = AxisWindow::on(own, stage.shape.columns);
        state.layout.origin = origin;
      }
      for (const IndexRange points : state.x.pieces()) {
        if (points.size() == 0) continue;
        const Patch part{points, own, plane};
        if (stage.kind == Stage::Kind::line) run_line(stage, state, part);
        if (stage.kind == Stage::Kind::product) run_product(stage, state, part);
        if (stage.kind == Stage::Kind::sum) run_sum(stage, state, part);
      }
    }
  }
}

template <std::floating_point T>
void TileWorker<T>::run_line(const Stage& stage, const State& state, const Patch& part) {
  const std::size_t parts = plan_.parts;
  const StageUse& use = stage.uses[0];
  const Layout& from = states_[use.stage].layout;
  multiply_lines(LineProduct<T>{
      .result = state.data + offset(state.layout, part.points.first, part.lines.first),
      .result_line = state.layout.line,
      .matrix = use.stencil->line_matrix<T>(parts),
      .rows = {part.points.first * parts, part.points.last * parts},
      .values = state.sources[0] + offset(from, from.x.first, part.lines.first),
      .line = from.line,
      .window = {from.x.first * parts, from.x.count * parts, from.x.length * parts},
      .lines = part.lines.size(),
      .taps = state.sums[0].taps,
      .steps = steps_,
      .share = share(stage)});
}

template <std::floating_point T>
void TileWorker<T>::run_product(const Stage& stage, const State& state, const Patch& part) {
  const std::complex<T> number(stage.number);
  const StageCoefficient coefficient =
      stage.coefficients.empty()
          ? StageCoefficient{{&number, {}, std::same_as<T, float>, true}, {0, 0, 0}}
          : stage.coefficients[0];
  const ArrayView& view = coefficient.view;
  const Layout& from = states_[stage.uses[0].stage].layout;
  const std::size_t i = part.points.first;
  const std::size_t length = part.points.size();
  const bool joined = state.layout.line == length * plan_.parts && from.line == state.layout.line &&
                      coefficient.steps[1] == coefficient.steps[0] * length;
  const std::size_t lines = joined ? part.lines.size() : 1;
  for (std::size_t j = part.lines.first; j < part.lines.last; j += lines) {
    multiply_entries(ProductRun<T>{state.data + offset(state.layout, i, j),
                                   state.sources[0] + offset(from, i, j), lines * length,
                                   plan_.parts,
                                   static_cast<const char*>(view.data) +
                                       entry_bytes(view) * entry_at(coefficient, i, j, part.plane),
                                   view.single_precision, view.complex, coefficient.steps[0] == 0});
  }
}

template <std::floating_point T>
void TileWorker<T>::bind_rows(const StageUse& use, const State& state, std::size_t u,
                              const Patch& part) {
  const RowTaps taps = use.stencil->row(part.lines.first);
  const bool varies = !use.stencil->constant() && use.stencil->in_band(taps.row);
  const Layout& from = states_[use.stage].layout;
  const T* const start = state.sources[u] + offset(from, part.points.first, from.y.first);
  TapSum<T>& sum = state.sums[u];
  sum.count = taps.size();
  sum.differences = taps.balanced;
  sum.weights_step = varies ? taps.size() : 0;
  const AxisWindow lines = from.y;
  const std::size_t line = from.line;
  const double factor = use.weight;
  const T** const pointers = sum.taps;
  T* weights = state.weights[u];
  for (std::size_t t = 0; t < taps.size(); ++t) {
    pointers[t] = start + lines.place(taps.column(t)) * line;
  }
  for (std::size_t r = 0; r < (varies ? part.lines.size() : 1); ++r) {
    for (std::size_t t = 0; t < taps.size(); ++t) {
      *weights++ = static_cast<T>(factor * taps.weights[r + t * taps.stride]);
    }
  }
}

template <std::floating_point T>
void TileWorker<T>::run_sum(const Stage& stage, const State& state, const Patch& part) {
  const std::size_t i = part.points.first;
  const std::size_t length = part.points.size() * plan_.parts;
  for (std::size_t j = part.lines.first; j < part.lines.last;) {
    // The lines of a run have taps at the same offsets.
    std::size_t next = part.lines.last;
    for (const StageUse& use : stage.uses) {
      if (!crosses_lines(use)) continue;
      next = std::min(next, use.stencil->in_band(j) ? use.stencil->band().last : j + 1);
      if (!use.stencil->constant()) next = std::min(next, j + lines_weighted_at_once);
    }
    // If nothing tells one line from the next, they are one long line.
    bool joined = state.layout.line == length;
    for (std::size_t u = 0; u < stage.uses.size(); ++u) {
      const StageUse& use = stage.uses[u];
      TapSum<T>& sum = state.sums[u];
      if (crosses_lines(use)) {
        bind_rows(use, state, u, {part.points, {j, next}, part.plane});
      } else {
        sum.shift = offset(states_[use.stage].layout, i, j);
      }
      joined = joined && sum.line == length && sum.weights_step == 0;
    }
    for (std::size_t c = 0; c < stage.coefficients.size(); ++c) {
      const StageCoefficient& coefficient = stage.coefficients[c];
      const auto& steps = coefficient.steps;
      state.coefficients[c] = {
          static_cast<const T*>(coefficient.view.data) + entry_at(coefficient, i, j, part.plane),
          steps[1], steps[0] == 0};
      joined = joined && steps[1] == steps[0] * length;
    }
    sum_taps(TapRun<T>{.result = state.data + offset(state.layout, i, j),
                       .line = state.layout.line,
                       .length = joined ? length * (next - j) : length,
                       .lines = joined ? 1 : next - j,
                       .groups = state.groups,
                       .steps = steps_,
                       .share = share(stage),
                       .stream = plan_.stream && stage.output});
    j = next;
  }
}

template class TileWorker<double>;
template class TileWorker<float>;

}  // namespace fdw::detail
