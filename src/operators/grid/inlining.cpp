#include "operators/grid/inlining.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fdw::detail {
namespace {

class Inliner {
 public:
  Inliner(std::span<Stage> stages, bool single_precision, const SweepTuning& tuning)
      : stages_(stages), single_precision_(single_precision), tuning_(tuning) {}

  void run() {
    for (std::size_t s = 0; s < stages_.size(); ++s) {
      Stage& stage = stages_[s];
      if (stage.kind != Kind::sum) continue;
      stage.band = band_of(stage);
      // A block costs about as much as one point, so single points pay if each end has just one.
      const bool thin = stage.band.first <= 1 && stage.band.last + 1 >= stage.shape.rows;
      stage.single_ends = (thin && uniform_along_lines(stage)) || inlines_along_lines(stage);
      if (stage.output || !reads_only_arrays(stage)) continue;
      stage.kind = Kind::inlined;
      if (!worth_inlining(s)) stage.kind = Kind::sum;
    }
  }

 private:
  using Kind = Stage::Kind;

  [[nodiscard]] bool inlined(const StageUse& use) const {
    return stages_[use.stage].kind == Kind::inlined;
  }

  [[nodiscard]] bool reads_only_arrays(const Stage& stage) const {
    return std::ranges::all_of(
        stage.uses, [&](const StageUse& use) { return stages_[use.stage].kind == Kind::array; });
  }

  [[nodiscard]] bool inlines_along_lines(const Stage& stage) const {
    return std::ranges::any_of(
        stage.uses, [&](const StageUse& use) { return use.acts_along(0) && inlined(use); });
  }

  [[nodiscard]] bool uniform_along_lines(const Stage& stage) const {
    return std::ranges::all_of(stage.uses, [&](const StageUse& use) {
      return (!use.acts_along(0) || use.stencil->constant()) &&
             (!inlined(use) || uniform_along_lines(stages_[use.stage]));
    });
  }

  /// The loads for each point.
  [[nodiscard]] std::size_t cost_of(const Stage& stage) const {
    std::size_t cost = stage.coefficients.size();
    for (const StageUse& use : stage.uses)
      cost += use.taps() * (inlined(use) ? cost_of(stages_[use.stage]) : 1);
    return cost;
  }

  [[nodiscard]] IndexRange band_of(const Stage& stage) const {
    IndexRange band{0, stage.shape.rows};
    for (const StageUse& use : stage.uses) {
      if (use.acts_along(0)) band = use.stencil->band().within(band);
      if (!inlined(use)) continue;
      const IndexRange inner = stages_[use.stage].band;
      if (!use.acts_along(0)) {
        band = inner.within(band);
        continue;
      }
      for (const std::ptrdiff_t offset : use.stencil->row(use.stencil->band().first).offsets) {
        const auto reader = [offset](std::size_t point) {
          return static_cast<std::size_t>(
              std::max<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(point) - offset, 0));
        };
        band = IndexRange{reader(inner.first), reader(inner.last)}.within(band);
      }
    }
    return band;
  }

  /// Whether a use can compute its source at each tap, with the two weights multiplied.
  [[nodiscard]] bool can_inline(const StageUse& use) const {
    if (!use.stencil || !use.stencil->constant()) return false;
    const int safe = (single_precision_ ? std::numeric_limits<float>::max_exponent
                                        : std::numeric_limits<double>::max_exponent) /
                     2;
    const double outer = use.weight * use.stencil->largest();
    return std::ranges::all_of(stages_[use.stage].uses, [&](const StageUse& inner) {
      // The outer stencil can take no differences, so constant data must give it zeros.
      if (single_precision_ && !(inner.stencil && inner.stencil->balanced())) return false;
      const double both = outer * inner.weight * (inner.stencil ? inner.stencil->largest() : 1);
      return outer != 0 && both != 0 && std::abs(std::logb(outer)) < safe &&
             std::abs(std::logb(both)) < safe;
    });
  }

  /// Blocks cannot reach into an inlined stage, so a reader along the lines needs single ends.
  [[nodiscard]] bool ends_allow(const Stage& reader) const {
    return !inlines_along_lines(reader) ||
           (uniform_along_lines(reader) &&
            reader.shape.rows - band_of(reader).size() <= max_single_points);
  }

  /// Stage s is marked as inlined for the trial.
  [[nodiscard]] bool worth_inlining(std::size_t s) const {
    std::size_t taps = 0;
    for (const Stage& reader : stages_.subspan(s + 1)) {
      for (const StageUse& use : reader.uses) {
        if (use.stage != s) continue;
        if (!can_inline(use) || !ends_allow(reader)) return false;
        taps += use.taps();
      }
    }
    const std::size_t cost = cost_of(stages_[s]);
    return taps * cost <= cost + taps + tuning_.extra_inlined_loads;
  }

  std::span<Stage> stages_;
  bool single_precision_;
  const SweepTuning& tuning_;
};

}  // namespace

void inline_short_stages(std::span<Stage> stages, bool single_precision,
                         const SweepTuning& tuning) {
  Inliner(stages, single_precision, tuning).run();
}

}  // namespace fdw::detail
