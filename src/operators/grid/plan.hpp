// The sums of a formula, lowered for one call to stages that the kernels can run.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <fdweights/operators/grid_array.hpp>
#include <memory_resource>
#include <span>
#include <vector>

#include "operators/grid/formula.hpp"
#include "operators/grid/sweep_tuning.hpp"

namespace fdw::detail {

/// data = scale * sum + keep * data.
struct SweepOutput {
  const Sum* sum;
  void* data;
  Extents shape;
  std::complex<double> scale = 1;
  std::complex<double> keep = 0;
};

/// What one sweep computes. No output overlaps another, or anything that is read.
struct SweepJob {
  const Formula& formula;
  std::span<const Extents> shapes;      ///< of the formula's sources
  std::span<const void* const> arrays;  ///< their entries; null for those that stay in the cache
  std::span<const SweepOutput> outputs;
  bool single_precision;
  std::size_t parts;  ///< the numbers in an entry: 2 if the data are complex
};

/// weight * (a stencil along the axis, or none) * an earlier stage.
struct StageUse {
  std::size_t stage;
  double weight = 1;
  const TabledStencil* stencil = nullptr;
  std::size_t axis = 0;

  [[nodiscard]] bool acts_along(std::size_t some_axis) const {
    return stencil && axis == some_axis;
  }
  /// At a point away from the faces.
  [[nodiscard]] std::size_t taps() const {
    return stencil ? stencil->row(stencil->band().first).size() : 1;
  }
};

struct StageCoefficient {
  ArrayView view;
  std::array<std::size_t, 3> steps;

  [[nodiscard]] std::size_t entry_at(const std::array<std::size_t, 3>& point) const {
    return point[0] * steps[0] + point[1] * steps[1] + point[2] * steps[2];
  }
};

/// How many of a stage's uses and coefficients, taken in order, make one group.
struct StageGroup {
  std::size_t uses;
  std::size_t coefficients;
};

/// The most points of a line that get their own lists of steps.
inline constexpr std::size_t max_single_points = 4;

struct Stage {
  enum class Kind {
    array,    ///< is in memory already
    sum,      ///< groups of stencils, each times coefficients of the data's own real type
    inlined,  ///< a sum of arrays that is never stored, but repeated at each tap of its readers
    product,  ///< one stage times a coefficient of another type, or else a complex number
  };

  Stage(Kind its_kind, const Extents& its_shape, std::pmr::memory_resource* memory)
      : kind(its_kind),
        shape(its_shape),
        steps{1, shape.rows, shape.rows * shape.columns},
        uses(memory),
        coefficients(memory),
        groups(memory) {}

  Kind kind;
  Extents shape;
  std::array<std::size_t, 3> steps;  ///< in entries along each axis, if it is in memory
  std::pmr::vector<StageUse> uses;
  std::pmr::vector<StageCoefficient> coefficients;
  std::pmr::vector<StageGroup> groups;
  std::complex<double> number = 1;
  const void* array = nullptr;
  const SweepOutput* output = nullptr;

  /// The stages of a unit run one after another on each segment, and pass it on in buffers. A stage
  /// that is read on other lines, or by several units, ends a unit of its own, whose planes are
  /// kept. That unit has the stage's number.
  std::size_t unit = 0;
  bool kept = false;
  /// How far from an output's point this stage is read along each axis, away from the faces.
  std::array<std::size_t, 3> halo{};
  bool layered = false;  ///< whether it is read in other planes than the outputs'
  /// The points of a line at which every stencil along it is in its band.
  IndexRange band;
  /// Whether each of the other points gets a list of steps. Otherwise they go by blocks.
  bool single_ends = false;

  [[nodiscard]] bool computed() const { return kind == Kind::sum || kind == Kind::product; }
  [[nodiscard]] bool buffered() const { return computed() && !output && !kept; }
};

/// A part of one plane of the outputs.
struct Patch {
  IndexRange points;
  IndexRange lines;
  std::size_t plane;
};

/// The unit of all the outputs.
inline constexpr std::size_t output_unit = static_cast<std::size_t>(-1);

/// Each stage uses only earlier ones.
std::pmr::vector<Stage> plan_stages(const SweepJob& job, const SweepTuning& tuning,
                                    std::pmr::memory_resource* memory);

/// The same plan with the second and third axes exchanged. None of its stages may be kept.
std::pmr::vector<Stage> turned_stages(std::span<const Stage> stages,
                                      std::pmr::memory_resource* memory);

/// How many lines (axis 1) or planes (axis 2) of a stage, from `index` on, share a list of steps.
std::size_t count_alike(std::span<const Stage> stages, const Stage& stage, std::size_t axis,
                        std::size_t index);

}  // namespace fdw::detail
