// One thread's part of a sweep: the stages of a plan, run on one tile after another.
#pragma once

#include <concepts>
#include <cstddef>
#include <list>
#include <memory_resource>
#include <span>
#include <vector>

#include "kernels/grid/runs.hpp"
#include "kernels/grid/window.hpp"
#include "operators/grid/plan.hpp"
#include "operators/grid/scratch.hpp"

namespace fdw::detail {

/// A part of one plane of the outputs.
struct Patch {
  IndexRange points;
  IndexRange lines;
  std::size_t plane;
};

/// What all the workers of a sweep share.
struct SweepPlan {
  std::span<const Stage> stages;
  std::size_t parts;
  std::size_t segment_bytes;  ///< of each buffer, unless one line is longer
  bool stream;                ///< whether outputs that keep nothing are written past the caches
  ScratchPool& planes;
};

/// A tile is a stack of patches. The worker goes up it plane by plane, and computes a plane of a
/// kept stage when it is first asked for, on just the lines that the tile needs.
template <std::floating_point T>
class TileWorker {
 public:
  TileWorker(const SweepPlan& plan, std::pmr::memory_resource* memory);

  void begin_tile(IndexRange points, IndexRange lines);
  /// While the present plane is computed, the kernels will ask for what this patch reads.
  void look_ahead(const Patch& next);
  void begin_plane(std::size_t plane);
  /// Computes the outputs on some of the tile's lines.
  void run(IndexRange lines);

 private:
  /// Where the points of a stage lie in one of its planes.
  struct Layout {
    AxisWindow x;
    AxisWindow y;
    std::size_t line = 0;
    std::size_t origin = 0;
  };

  struct Slot {
    Slot(ScratchPool& pool, std::size_t size) : loan(pool, size) {}

    ScratchPool::Loan<T> loan;
    std::size_t plane = 0;
    std::size_t step = 0;  ///< when it was last used
  };

  struct State {
    explicit State(std::pmr::memory_resource* memory) : slots(memory), members(memory) {}

    AxisWindow x;  ///< the points that the tile needs
    AxisWindow y;
    Layout layout;
    T* data = nullptr;  ///< the plane or the buffer that is being written
    std::size_t capacity = 0;
    std::pmr::list<Slot> slots;
    std::pmr::vector<std::size_t> members;  ///< of the unit that it ends
    // The kernel's arguments, and the source's plane for each use.
    std::span<TapSum<T>> sums;
    std::span<T*> weights;
    std::span<const T*> sources;
    std::span<RunCoefficient<T>> coefficients;
    std::span<TapGroup<T>> groups;
  };

  template <class Item>
  std::span<Item> allocate(std::size_t count);
  void prepare(const Stage& stage, State& state);
  void lay_out(const Stage& stage, State& state);
  void find_segment_lines();
  [[nodiscard]] std::size_t skew(std::size_t line, std::size_t plane) const;
  [[nodiscard]] std::size_t offset(const Layout& layout, std::size_t i, std::size_t j) const {
    return layout.origin + layout.y.place(j) * layout.line + layout.x.place(i) * plan_.parts;
  }
  [[nodiscard]] FetchShare share(const Stage& stage);

  const T* plane_of(std::size_t stage, std::size_t plane);
  void bind(std::span<const std::size_t> unit, std::size_t plane);
  void run_unit(std::span<const std::size_t> unit, IndexRange lines, std::size_t plane);
  void run_line(const Stage& stage, const State& state, const Patch& part);
  void run_product(const Stage& stage, const State& state, const Patch& part);
  void run_sum(const Stage& stage, const State& state, const Patch& part);
  /// Points a use's taps at the rows of its stencil across the lines.
  void bind_rows(const StageUse& use, const State& state, std::size_t u, const Patch& part);

  const SweepPlan& plan_;
  std::pmr::memory_resource* memory_;
  std::pmr::vector<State> states_;
  std::pmr::vector<std::size_t> outputs_;  ///< the members of their unit
  std::pmr::vector<Lookahead::Stretch> stretches_;
  TapStep<T>* steps_ = nullptr;
  Lookahead lookahead_;
  double fetches_a_load_ = 0;
  std::size_t loads_ = 0;
  std::size_t first_point_ = 0;
  std::size_t segment_lines_ = 1;
  std::size_t step_ = 0;
  std::size_t plane_ = 0;
  bool bound_ = false;
};

}  // namespace fdw::detail
