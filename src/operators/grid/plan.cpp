#include "operators/grid/plan.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "operators/grid/inlining.hpp"

namespace fdw::detail {
namespace {

/// Whether two terms differ only by a real weight, once their operators have acted.
bool multiplied_alike(const Term& a, const Term& b) {
  return a.fields == b.fields &&
         a.factor.real() * b.factor.imag() == a.factor.imag() * b.factor.real() &&
         (a.factor.imag() == 0) == (b.factor.imag() == 0);
}

class Planner {
 public:
  Planner(const SweepJob& job, const SweepTuning& tuning, std::pmr::memory_resource* memory)
      : job_(job),
        tuning_(tuning),
        memory_(memory),
        stages_(memory),
        lowered_(job.shapes.size(), memory) {
    stages_.reserve(16);
  }

  std::pmr::vector<Stage> run() {
    for (const SweepOutput& output : job_.outputs) {
      Stage stage = sum_stage(*output.sum, output.shape, output.scale, job_.outputs);
      if (output.keep != 0.0) keep(stage, output);
      stage.output = &output;
      add(std::move(stage));
    }
    inline_short_stages(stages_, job_.single_precision, tuning_);
    divide_into_units();
    return std::move(stages_);
  }

 private:
  using Kind = Stage::Kind;

  std::size_t add(Stage stage) {
    stages_.push_back(std::move(stage));
    return stages_.size() - 1;
  }

  std::size_t array_stage(const void* array, const Extents& shape) {
    Stage stage(Kind::array, shape, memory_);
    stage.array = array;
    return add(std::move(stage));
  }

  std::size_t source_stage(std::size_t source) {
    if (lowered_[source]) return *lowered_[source];
    const Extents& shape = job_.shapes[source];
    if (job_.arrays[source])
      return lowered_[source].emplace(array_stage(job_.arrays[source], shape));
    const SweepOutput node{&job_.formula.node(source), nullptr, shape};
    Stage stage = sum_stage(*node.sum, shape, 1, {&node, 1});
    const bool copies = stage.uses.size() == 1 && stage.coefficients.empty() &&
                        !stage.uses[0].stencil && stage.uses[0].weight == 1;
    return lowered_[source].emplace(copies ? stage.uses[0].stage : add(std::move(stage)));
  }

  /// A stage that is just one stencil. It is made once, however many ask for it.
  std::size_t derivative_stage(const StageUse& use, const Extents& shape) {
    const auto is_it = [&](const Stage& stage) {
      if (stage.uses.size() != 1 || stage.output || !stage.coefficients.empty()) return false;
      const StageUse& own = stage.uses[0];
      return own.stage == use.stage && own.stencil == use.stencil && own.axis == use.axis &&
             own.weight == 1;
    };
    const auto known = std::ranges::find_if(stages_, is_it);
    if (known != stages_.end()) return static_cast<std::size_t>(known - stages_.begin());
    Stage stage(Kind::sum, shape, memory_);
    stage.uses.push_back(use);
    stage.groups.push_back({1, 0});
    return add(std::move(stage));
  }

  /// A term without what multiplies it. `peers` are the sums that are computed side by side.
  StageUse use_of(const Term& term, const Extents& shape, std::span<const SweepOutput> peers) {
    const StageUse use{source_stage(term.source), 1, term.stencil.get(), term.axis};
    if (!use.stencil) return use;
    std::ptrdiff_t users = 0;
    for (const SweepOutput& peer : peers) {
      users += std::ranges::count_if(*peer.sum, [&](const Term& other) {
        return other.factor != 0.0 && other.same_derivative(term);
      });
    }
    return users > 1 ? StageUse{derivative_stage(use, shape)} : use;
  }

  /// Replaces the stage's uses from `first` on with one of their product with a coefficient, or if
  /// there is none with the number.
  void multiply_apart(Stage& stage, std::size_t first, const StageCoefficient* coefficient,
                      std::complex<double> number) {
    const std::span uses = std::span(stage.uses).subspan(first);
    StageUse factor = uses[0];
    if (uses.size() > 1 || factor.stencil) {
      Stage sum(Kind::sum, stage.shape, memory_);
      sum.uses.assign(uses.begin(), uses.end());
      sum.groups.push_back({uses.size(), 0});
      factor = {add(std::move(sum))};
    }
    Stage product(Kind::product, stage.shape, memory_);
    product.uses.push_back({factor.stage});
    if (coefficient) product.coefficients.push_back(*coefficient);
    product.number = number;
    stage.uses.resize(first + 1);
    stage.uses[first] = {add(std::move(product)), factor.weight};
  }

  /// Makes a group of the stage's uses from `first` on, times the fields and the phase.
  void close_group(Stage& stage, std::size_t first, std::span<const FieldPointer> fields,
                   std::complex<double> phase) {
    const std::size_t before = stage.coefficients.size();
    for (const FieldPointer& field : fields) {
      const ArrayView view = field->view();
      const StageCoefficient coefficient{view, coefficient_steps(view, stage.shape)};
      if (!view.complex && view.single_precision == job_.single_precision &&
          (job_.parts == 1 || view.repeats[0])) {
        stage.coefficients.push_back(coefficient);
      } else {
        multiply_apart(stage, first, &coefficient, 1);
      }
    }
    if (phase != 1.0) multiply_apart(stage, first, nullptr, phase);
    const StageGroup group{stage.uses.size() - first, stage.coefficients.size() - before};
    if (group.coefficients == 0 && !stage.groups.empty() && stage.groups.back().coefficients == 0) {
      stage.groups.back().uses += group.uses;
    } else {
      stage.groups.push_back(group);
    }
  }

  Stage sum_stage(const Sum& sum, const Extents& shape, std::complex<double> scale,
                  std::span<const SweepOutput> peers) {
    Stage stage(Kind::sum, shape, memory_);
    stage.uses.reserve(sum.size() + 1);
    for (auto leader = sum.begin(); leader != sum.end() && scale != 0.0; ++leader) {
      const auto alike = [&](const Term& t) {
        return t.factor != 0.0 && multiplied_alike(t, *leader);
      };
      if (std::ranges::find_if(sum, alike) != leader) continue;
      const std::complex<double> factor = scale * leader->factor;
      const std::complex<double> phase = factor.imag() == 0 ? 1 : factor / std::abs(factor);
      const std::size_t first = stage.uses.size();
      for (auto term = leader; term != sum.end(); ++term) {
        if (!alike(*term)) continue;
        StageUse use = use_of(*term, shape, peers);
        use.weight = (scale * term->factor * std::conj(phase)).real();
        stage.uses.push_back(use);
      }
      close_group(stage, first, leader->fields, phase);
    }
    return stage;
  }

  void keep(Stage& stage, const SweepOutput& output) {
    const bool real = output.keep.imag() == 0;
    stage.uses.push_back({array_stage(output.data, output.shape), real ? output.keep.real() : 1});
    close_group(stage, stage.uses.size() - 1, {}, real ? 1 : output.keep);
  }

  void divide_into_units() {
    std::pmr::vector<bool> reached(stages_.size(), false, memory_);
    for (std::size_t s = stages_.size(); s-- > 0;) {
      Stage& stage = stages_[s];
      if (stage.output) stage.unit = output_unit;
      if (stage.kept) stage.unit = s;
      for (const StageUse& use : stage.uses) {
        Stage& source = stages_[use.stage];
        std::array halo = stage.halo;
        if (use.stencil) halo[use.axis] += use.stencil->band_reach();
        for (std::size_t axis = 0; axis < 3; ++axis) {
          source.halo[axis] = std::max(source.halo[axis], halo[axis]);
        }
        if (!source.computed()) continue;
        const bool across = use.stencil && use.axis > 0;
        source.kept = source.kept || across || (reached[use.stage] && source.unit != stage.unit);
        source.layered = source.layered || stage.layered || (across && use.axis == 2);
        source.unit = stage.unit;
        reached[use.stage] = true;
      }
    }
  }

  const SweepJob& job_;
  const SweepTuning& tuning_;
  std::pmr::memory_resource* memory_;
  std::pmr::vector<Stage> stages_;
  std::pmr::vector<std::optional<std::size_t>> lowered_;
};

}  // namespace

std::pmr::vector<Stage> plan_stages(const SweepJob& job, const SweepTuning& tuning,
                                    std::pmr::memory_resource* memory) {
  return Planner(job, tuning, memory).run();
}

std::pmr::vector<Stage> turned_stages(std::span<const Stage> stages,
                                      std::pmr::memory_resource* memory) {
  std::pmr::vector<Stage> turned(memory);
  turned.reserve(stages.size());
  for (const Stage& original : stages) {
    Stage& stage = turned.emplace_back(original.kind, original.shape, memory) = original;
    std::swap(stage.shape.columns, stage.shape.slices);
    std::swap(stage.steps[1], stage.steps[2]);
    std::swap(stage.halo[1], stage.halo[2]);
    for (StageUse& use : stage.uses) use.axis = use.axis == 0 ? 0 : 3 - use.axis;
    for (StageCoefficient& c : stage.coefficients) std::swap(c.steps[1], c.steps[2]);
  }
  return turned;
}

std::size_t count_alike(std::span<const Stage> stages, const Stage& stage, std::size_t axis,
                        std::size_t index) {
  std::size_t count = stage.shape[axis] - index;
  for (const StageUse& use : stage.uses) {
    const bool along = use.acts_along(axis);
    if (along) {
      // A list leaves out the zeros of its own plane.
      if (!use.stencil->in_band(index) || (axis == 2 && use.stencil->band_has_zeros())) return 1;
      count = std::min(count, use.stencil->band().last - index);
    }
    const Stage& source = stages[use.stage];
    if (source.kind != Stage::Kind::inlined) continue;
    for (std::size_t t = 0; t < (along ? use.taps() : 1); ++t) {
      const std::size_t tapped = along ? use.stencil->row(index).column(t) : index;
      count = std::min(count, count_alike(stages, source, axis, tapped));
    }
  }
  return count;
}

}  // namespace fdw::detail
