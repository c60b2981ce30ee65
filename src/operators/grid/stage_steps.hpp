// The lists of steps for one stage, which are kept for as long as they serve.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <memory_resource>
#include <span>
#include <vector>

#include "operators/grid/sum_lister.hpp"

namespace fdw::detail {

/// What a unit's buffers hold: the lines from `line` on, after `skew` numbers.
struct SegmentStart {
  std::size_t line;
  std::size_t skew;
};

template <std::floating_point T>
class StageSteps {
 public:
  explicit StageSteps(std::pmr::memory_resource* memory) : lists_(memory) {}

  /// For when the layout of a source has changed.
  void forget() { planes_ = {}; }

  /// Makes the lists fit a patch, whose lines must be alike.
  template <PlaneStore<T> Store>
  void fit(std::span<const Stage> stages, const Stage& stage, Store& store,
           const PlaneLayout& layout, const Patch& patch, SegmentStart segment) {
    const std::array<std::size_t, 4> now{patch.lines.first, patch.plane,
                                         patch.lines.first - segment.line, segment.skew};
    if (patch.points == points_ && lines_.holds(now[0]) && planes_.holds(now[1])) {
      const auto change = [&](std::size_t k) {
        return static_cast<std::ptrdiff_t>(now[k] - at_[k]);
      };
      for (StepList<T>& list : std::span(lists_).first(used_))
        list.move({change(0), change(1), change(2), change(3)});
    } else {
      forget();
      points_ = patch.points;
      if (list(stages, stage, store, layout, patch)) {
        lines_ = {now[0], now[0] + count_alike(stages, stage, 1, now[0])};
        planes_ = {now[1], now[1] + count_alike(stages, stage, 2, now[1])};
      }
    }
    at_ = now;
  }

  [[nodiscard]] const RunPart<T>& middle() const { return middle_; }
  [[nodiscard]] std::span<const RunPart<T>> ends() const {
    return std::span(ends_).first(end_count_);
  }
  /// Of the middle's steps, when they were last listed for more than one line.
  [[nodiscard]] std::size_t fetches() const { return fetches_; }
  [[nodiscard]] bool joinable() const { return joinable_; }
  [[nodiscard]] const T* anchor() const { return anchor_ ? anchor_->data : nullptr; }

 private:
  template <PlaneStore<T> Store>
  bool list(std::span<const Stage> stages, const Stage& stage, Store& store,
            const PlaneLayout& layout, const Patch& patch) {
    lists_.reserve(1 + max_single_points);
    used_ = end_count_ = 0;
    const auto lister = [&] {
      if (used_ == lists_.size()) lists_.emplace_back(lists_.get_allocator().resource());
      return SumLister<T, Store>(stages, store, lists_[used_++], patch.points.first);
    };
    const auto listed = [&](IndexRange numbers) {
      return RunPart<T>{lists_[used_ - 1].steps(), numbers};
    };

    const IndexRange points = layout.numbers(patch.points);
    IndexRange band = layout.numbers(stage.band);
    if (!stage.single_ends) band = BlockLattice<T>(layout.x_numbers.length).blocks_within(band);
    band = band.within(points);
    middle_ = {nullptr, band};
    joinable_ = false;
    anchor_ = nullptr;
    bool lasting = false;
    if (band.size() > 0) {
      lasting = lister().list(stage, {band.first / layout.parts, patch.lines.first, patch.plane});
      middle_ = listed(band);
    }
    if (band.size() > 0 && (lasting || patch.lines.size() > 1)) {
      fetches_ = lists_[0].fetches();
      anchor_ = lists_[0].anchor(layout.line);
      joinable_ = points.size() == layout.line && lists_[0].joins_lines(layout.line);
    }
    for (const IndexRange end : {IndexRange{points.first, band.first}, {band.last, points.last}}) {
      if (end.size() == 0) continue;
      if (!stage.single_ends) {
        if (end_count_ == 0)
          lasting = lister().list_by_blocks(stage, patch.lines.first, patch.plane);
        ends_[end_count_++] = listed(end);
        continue;
      }
      for (std::size_t i = end.first / layout.parts; i < end.last / layout.parts; ++i) {
        lasting = lister().list(stage, {i, patch.lines.first, patch.plane});
        ends_[end_count_++] = listed(layout.numbers({i, i + 1}));
      }
    }
    return lasting;
  }

  std::pmr::vector<StepList<T>> lists_;
  std::size_t used_ = 0;
  RunPart<T> middle_;
  std::array<RunPart<T>, max_single_points> ends_;
  std::size_t end_count_ = 0;
  const Operand<T>* anchor_ = nullptr;
  bool joinable_ = false;
  std::size_t fetches_ = 0;

  // Where the lists serve, and where they are set to, in the order of a StepShift.
  IndexRange points_;
  IndexRange lines_;
  IndexRange planes_;
  std::array<std::size_t, 4> at_{};
};

}  // namespace fdw::detail
