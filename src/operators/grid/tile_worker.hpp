// One thread's part of a sweep: the stages of a plan, run on one tile after another.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <list>
#include <memory_resource>
#include <span>
#include <vector>

#include "kernels/grid/runs.hpp"
#include "kernels/grid/window.hpp"
#include "operators/grid/layout.hpp"
#include "operators/grid/plan.hpp"
#include "operators/grid/scratch.hpp"
#include "operators/grid/stage_steps.hpp"
#include "operators/grid/traffic.hpp"

namespace fdw::detail {

/// What all the workers of a sweep share.
struct SweepPlan {
  std::span<const Stage> stages;
  std::size_t parts;
  std::size_t segment_bytes;  ///< of each buffer, unless one line is longer
  ScratchPool& planes;
  const Traffic& traffic;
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
  /// Computes the outputs on the tile's lines in one plane.
  void run(IndexRange lines, std::size_t plane);
  /// The longest run of these lines whose taps are all at the same offsets.
  [[nodiscard]] IndexRange regular_lines(IndexRange lines) const;

  /// Computes the plane of a kept stage if it is not there yet.
  const T* plane_of(std::size_t s, std::size_t plane) {
    const Stage& stage = plan_.stages[s];
    if (stage.kept) {
      Found& found = states_[s].found[plane % Found::most];
      if (found.step != step_ || found.plane != plane) found = {step_, plane, kept_plane(s, plane)};
      return found.data;
    }
    if (stage.kind != Stage::Kind::array) return states_[s].data;
    return static_cast<const T*>(stage.array) + plane * stage.steps[2] * plan_.parts;
  }
  [[nodiscard]] const PlaneLayout& layout_of(std::size_t s) const { return states_[s].layout; }

 private:
  struct Slot {
    Slot(ScratchPool& pool, std::size_t size) : loan(pool, size) {}

    ScratchPool::Loan<T> loan;
    std::size_t plane = 0;
    std::size_t step = 0;  ///< when it was last used
  };

  /// Every list of steps asks for the same few planes again.
  struct Found {
    static constexpr std::size_t most = 8;
    std::size_t step;
    std::size_t plane;
    const T* data;
  };

  struct State {
    explicit State(std::pmr::memory_resource* memory)
        : slots(memory), members(memory), steps(memory) {}

    AxisWindow x;  ///< the points that the tile needs
    AxisWindow y;
    PlaneLayout layout;
    T* data = nullptr;  ///< the plane or the buffer that is being written
    std::size_t capacity = 0;
    std::pmr::list<Slot> slots;
    std::array<Found, Found::most> found{};
    std::pmr::vector<std::size_t> members;  ///< of the unit that it ends
    StageSteps<T> steps;
  };

  void lay_out(const Stage& stage, State& state);
  void forget_steps();
  void find_segment_lines();
  [[nodiscard]] std::size_t skew(std::size_t line, std::size_t plane) const;

  const T* kept_plane(std::size_t s, std::size_t plane);
  void run_unit(std::span<const std::size_t> unit, IndexRange lines, std::size_t plane);
  void run_segment(std::span<const std::size_t> unit, IndexRange lines, std::size_t plane);
  void run_product(const Stage& stage, const State& state, const Patch& part);
  void run_sum(const Stage& stage, State& state, const Patch& part, std::size_t segment);

  const SweepPlan& plan_;
  std::pmr::memory_resource* memory_;
  std::pmr::vector<State> states_;
  std::pmr::vector<std::size_t> outputs_;  ///< the members of their unit
  std::pmr::vector<Lookahead::Stretch> stretches_;
  Lookahead lookahead_;
  std::size_t first_point_ = 0;
  std::size_t segment_lines_ = 1;
  std::size_t step_ = 0;
};

}  // namespace fdw::detail
