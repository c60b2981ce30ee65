// The weights of scattered stencils, with one stencil in each vector lane.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/scattered/node.hpp"

namespace fdw::detail {

/// An exponent, or an order, for each axis.
using Powers = std::array<int, 3>;

struct PartialTerm {
  Powers orders{};
  double coefficient = 0;
};

/// A term of a derivative of r^k: coefficient * multiple * r^radial * (offset / r)^direction.
struct RadialTerm {
  double coefficient = 0;
  double multiple = 0;  ///< a small integer
  int radial = 0;
  Powers direction{};
};

struct FitTarget {
  std::vector<PartialTerm> terms;
  std::vector<RadialTerm> on_spline;
};

/// Derivatives that can share a factorisation.
struct FitPlan {
  int degree = 0;
  int spline_power = 0;           ///< 3 or 5, or 0 for least squares
  std::vector<Powers> monomials;  ///< by ascending degree
  std::vector<FitTarget> targets;
  Point half_extents{};  ///< of the whole cloud
};

enum class Verdict : std::uint8_t {
  sound,
  lacking,  ///< no weights are exact to the degree, or only ones that are too large
  crowded,  ///< two nodes are too close for the spline to tell apart
};

struct Stencils {
  std::span<const CloudNode> nodes;
  std::span<const Point> points;
  std::size_t width = 0;
  const std::uint32_t* chosen = nullptr;  ///< `width` positions in `nodes` for each point
  /// How much larger the least weights may be than those of well-spread nodes.
  double tolerated_growth = 0;
  bool careful = false;         ///< double-word for every stencil, and not only where double fails
  double* weights = nullptr;    ///< `width` for each target of each point, set where sound
  Verdict* verdicts = nullptr;  ///< one for each target of each point
};

/// No result depends on the other stencils, nor on the other targets.
void fit_stencils(const FitPlan& plan, const Stencils& stencils);

}  // namespace fdw::detail
