// From cell averages to the values at the cells' edges, without ringing at a jump. This header
// takes spans; fdw::Weno adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <cstddef>
#include <fdweights/cells/weno_table.hpp>
#include <fdweights/operators/conditions.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

namespace fdw {

/// How a stencil's ideal weight d and smoothness indicator b give its share of the result.
enum class Blend {
  /// d (1 + (t / (b + epsilon))^2), where t is the gap between the outer stencils' b. From accuracy
  /// 11 on, the outer bracket is squared.
  z,
  /// d / (b + epsilon)^2.
  jiang_shu,
};

/// Every blend.
inline constexpr std::array all_blends{Blend::z, Blend::jiang_shu};

/// The blend's name: "z" or "jiang-shu".
FDW_API std::string_view name(Blend blend);
/// The blend of that name. The error for any other text lists the names.
FDW_API Blend blend_named(std::string_view text);

/// The choices of a Weno.
struct WenoOptions {
  /// The order of accuracy on smooth data: odd, and from 3 to max_weno_accuracy.
  int accuracy = 5;
  /// Makes the grid periodic. If the edges span less than this, one more cell closes the period.
  std::optional<double> period = std::nullopt;
  /// How the stencils are weighed.
  Blend blend = Blend::z;
  /// A positive number to add to each indicator, in the data's units squared. If it is left out,
  /// the result does not depend on those units.
  std::optional<double> epsilon = std::nullopt;
};

/// The choices of one reconstruction.
struct WenoApplyOptions {
  /// End::last is edge j + 1 of cell j, its upper one if the edges ascend. End::first is edge j.
  End edge = End::last;
};

namespace detail {
class WenoCoefficients;
}  // namespace detail

/// Weighted essentially non-oscillatory reconstruction along one axis. Near a closed end it blends
/// only the stencils that lie inside the grid. Copies share their tables, and threads may share
/// one.
class FDW_API BasicWeno {
 public:
  /// For the cells between these edges, which strictly ascend or strictly descend. Throws if they
  /// do not, if there are fewer cells than the accuracy, or if an option is not as described.
  explicit BasicWeno(std::span<const double> edges, const WenoOptions& options = {});
  /// For evenly spaced edges: n + 1 points make n cells.
  explicit BasicWeno(const Uniform& edges, const WenoOptions& options = {});

  /// The number of cells, which is the length of the data and of the result along the axis.
  [[nodiscard]] std::size_t cells() const;
  /// The order of accuracy on smooth data, away from closed ends.
  [[nodiscard]] int accuracy() const { return options_.accuracy; }
  /// The period, if the grid has one.
  [[nodiscard]] std::optional<double> period() const { return options_.period; }

  /// Sets result[j] to the value at an edge of cell j, as seen from inside that cell. Both spans
  /// have cells() entries, or it throws. They may overlap, which costs a copy.
  void apply(std::span<double> result, std::span<const double> averages,
             const WenoApplyOptions& options = {}) const;
  /// The same, in single precision.
  void apply(std::span<float> result, std::span<const float> averages,
             const WenoApplyOptions& options = {}) const;
  /// Along axis 0, 1 or 2 of averages with these extents, which the result has too.
  void apply(std::span<double> result, std::span<const double> averages, const Extents& extents,
             std::size_t axis, const WenoApplyOptions& options = {}) const;
  /// The same, in single precision.
  void apply(std::span<float> result, std::span<const float> averages, const Extents& extents,
             std::size_t axis, const WenoApplyOptions& options = {}) const;

 private:
  WenoOptions options_;
  std::shared_ptr<const detail::WenoCoefficients> coefficients_;
};

}  // namespace fdw
