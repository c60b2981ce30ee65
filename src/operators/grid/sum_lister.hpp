// Finds the operands and weights of a stage's sum on some lines, for its list of steps.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "operators/grid/layout.hpp"
#include "operators/grid/plan.hpp"
#include "operators/grid/step_list.hpp"

namespace fdw::detail {

/// Knows where each stage's values are.
template <class Store, class T>
concept PlaneStore = requires(Store store, std::size_t stage, std::size_t plane) {
  { store.plane_of(stage, plane) } -> std::same_as<const T*>;
  { store.layout_of(stage) } -> std::same_as<const PlaneLayout&>;
};

template <std::floating_point T, PlaneStore<T> Store>
class SumLister {
 public:
  using Point = std::array<std::size_t, 3>;

  /// For a run that starts at `first_point` on its lines.
  SumLister(std::span<const Stage> stages, Store& store, StepList<T>& list, std::size_t first_point)
      : stages_(stages), store_(store), list_(list), first_point_(first_point) {}

  /// For the points and lines that have the same taps as this one. Says whether the list is
  /// lasting, and so can serve in other planes.
  bool list(const Stage& stage, const Point& at) {
    lead_ = at[0] - first_point_;
    list_.begin();
    list_sum(stage, at, 1, {});
    if (lasting_) list_.tidy();
    list_.finish();
    return lasting_;
  }

  /// For any of the run's points, on the lines that have the same taps as this one.
  bool list_by_blocks(const Stage& stage, std::size_t line, std::size_t plane) {
    by_blocks_ = true;
    return list(stage, {first_point_, line, plane});
  }

 private:
  /// The coefficients of one of a stage's groups, at some point.
  struct Multiplier {
    std::span<const StageCoefficient> coefficients;
    Point at;
  };

  void list_sum(const Stage& stage, const Point& at, double weight, const Multiplier& outer) {
    std::span uses(stage.uses);
    std::span coefficients(stage.coefficients);
    for (const StageGroup& group : stage.groups) {
      const Multiplier own{coefficients.first(group.coefficients), at};
      bool direct = false;
      for (const StageUse& use : uses.first(group.uses)) {
        if (inlined(use)) list_inlined(use, own);
        direct = direct || !inlined(use);
      }
      if (direct) {
        for (const StageUse& use : uses.first(group.uses)) {
          if (!inlined(use)) list_use(use, at, weight * use.weight);
        }
        list_.make_room(own.coefficients.size() + outer.coefficients.size() + 1);
        list_coefficients(own);
        list_coefficients(outer);
        list_.add();
      }
      uses = uses.subspan(group.uses);
      coefficients = coefficients.subspan(group.coefficients);
    }
  }

  [[nodiscard]] bool inlined(const StageUse& use) const {
    return stages_[use.stage].kind == Stage::Kind::inlined;
  }

  RowTaps row_of(const StageUse& use, const Point& at) {
    const AxisStencil& stencil = *use.stencil;
    if (use.axis > 0 && !stencil.in_band(at[use.axis])) lasting_ = false;
    if (use.axis == 2 && stencil.band_has_zeros()) lasting_ = false;
    return stencil.row(at[use.axis]);
  }

  void list_inlined(const StageUse& use, const Multiplier& multiplier) {
    Point at = multiplier.at;
    const RowTaps taps = row_of(use, at);
    for (std::size_t t = 0; t < taps.size(); ++t) {
      if (taps.weight(t) == 0) continue;
      at[use.axis] = taps.column(t);
      list_sum(stages_[use.stage], at, use.weight * taps.weight(t), multiplier);
    }
  }

  void list_use(const StageUse& use, const Point& at, double weight) {
    const PlaneLayout& from = store_.layout_of(use.stage);
    const Stage& source = stages_[use.stage];
    const Operand<T> like{nullptr, from.line, source.steps[2] * from.parts, source.buffered()};
    const auto operand = [&like](const T* data) {
      return Operand<T>{data, like.line, like.plane, like.buffered};
    };
    if (source.kept) lasting_ = false;
    const std::size_t point = from.x.place(at[0]) * from.parts;
    const std::size_t line = from.y.place(at[1]) * from.line;
    const auto start = static_cast<std::ptrdiff_t>(from.origin - lead_ * from.parts);
    if (use.acts_along(2)) {
      return list_taps(use, at, weight, [&](std::size_t plane) {
        return operand(store_.plane_of(use.stage, plane) + (point + line) + start);
      });
    }
    const T* const plane = store_.plane_of(use.stage, at[2]) + start;
    list_.make_room(2);
    if (!use.stencil) {
      list_.pivot({});
      list_.tap(operand(plane + (point + line)), weight);
    } else if (use.axis == 0 && by_blocks_) {
      list_.stencil(operand(plane + line), weight, use.stencil->line_matrix<T>(from.parts),
                    from.x_numbers);
    } else {
      const AxisWindow window = use.axis == 0 ? from.x : from.y;
      const std::size_t stride = use.axis == 0 ? from.parts : from.line;
      const T* const first = plane + (use.axis == 0 ? line : point);
      list_taps(use, at, weight,
                [&](std::size_t index) { return operand(first + window.place(index) * stride); });
    }
  }

  template <std::invocable<std::size_t> Locate>
  [[gnu::always_inline]] void list_taps(const StageUse& use, const Point& at, double weight,
                                        Locate locate) {
    const RowTaps taps = row_of(use, at);
    list_.make_room(1 + taps.size());
    const std::size_t first = takes_differences<T> && taps.balanced ? 1 : 0;
    list_.pivot(first > 0 ? locate(taps.column(0)) : Operand<T>{});
    if ((use.axis == 2 && use.stencil->band_has_zeros()) || use.stencil->constant() ||
        !use.stencil->in_band(taps.row)) {
      for (std::size_t t = first; t < taps.size(); ++t) {
        if (taps.weight(t) != 0) list_.tap(locate(taps.column(t)), weight * taps.weight(t));
      }
    } else if (use.axis == 2) {
      for (std::size_t t = first; t < taps.size(); ++t) {
        list_.tap_by_plane(locate(taps.column(t)), weight, taps.weights + t * taps.stride);
      }
    } else if (use.axis == 1) {
      for (std::size_t t = first; t < taps.size(); ++t) {
        list_.tap_by_line(locate(taps.column(t)), weight, taps.weights + t * taps.stride,
                          use.stencil->band_has_zeros());
      }
    } else {
      const std::size_t parts = store_.layout_of(use.stage).parts;
      const LineMatrix<T>& matrix = use.stencil->line_matrix<T>(parts);
      const T* const weights =
          matrix.weights + static_cast<std::ptrdiff_t>(first_point_ * parts - matrix.band.first);
      for (std::size_t t = first; t < taps.size(); ++t) {
        list_.tap_by_point(locate(taps.column(t)), weight, weights + t * matrix.diagonal_length,
                           use.stencil->band_has_zeros());
      }
    }
  }

  void list_coefficients(const Multiplier& multiplier) {
    for (const StageCoefficient& coefficient : multiplier.coefficients) {
      const T* data = static_cast<const T*>(coefficient.view.data);
      const auto& steps = coefficient.steps;
      list_.multiply({data + coefficient.entry_at(multiplier.at) - lead_ * steps[0], steps[1],
                      steps[2], false},
                     steps[0] == 0);
    }
  }

  std::span<const Stage> stages_;
  Store& store_;
  StepList<T>& list_;
  std::size_t first_point_;
  std::size_t lead_ = 0;  ///< from there to the point that is listed
  bool by_blocks_ = false;
  bool lasting_ = true;
};

}  // namespace fdw::detail
