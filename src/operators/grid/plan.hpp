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
};

struct StageCoefficient {
  ArrayView view;
  std::array<std::size_t, 3> steps;
};

/// How many of a stage's uses and coefficients, taken in order, make one group.
struct StageGroup {
  std::size_t uses;
  std::size_t coefficients;
};

struct Stage {
  enum class Kind {
    array,    ///< is in memory already
    line,     ///< one stencil along the first axis
    sum,      ///< groups of other stencils, each times coefficients of the data's own real type
    product,  ///< one stage times a coefficient of another type, or else a complex number
  };

  Stage(Kind its_kind, const Extents& its_shape, std::pmr::memory_resource* memory)
      : kind(its_kind), shape(its_shape), uses(memory), coefficients(memory), groups(memory) {}

  Kind kind;
  Extents shape;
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
  std::size_t cost = 0;  ///< the loads for each point

  [[nodiscard]] bool buffered() const { return kind != Kind::array && !output && !kept; }
};

/// The unit of all the outputs.
inline constexpr std::size_t output_unit = static_cast<std::size_t>(-1);

/// Each stage uses only earlier ones.
std::pmr::vector<Stage> plan_stages(const SweepJob& job, std::pmr::memory_resource* memory);

}  // namespace fdw::detail
