// Rows of weights in double-word arithmetic, with a rigorous bound on each entry's error, at any
// scale. kernels/enclosed/README.md has the proof. Call these inside a FloatingPointScope.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <fdweights/methods/common.hpp>
#include <span>

#include "kernels/barycentric/barycentric.hpp"
#include "kernels/lanes.hpp"

namespace fdw::detail {

/// The exact value lies within `radius` of high + low, all times 2^exponent.
struct Enclosure {
  double high, low, radius, exponent;
};

/// The double nearest to every value in the enclosure, which may be infinite; or else NaN.
double nearest_double(const Enclosure& enclosure);

/// The enclosure's centre, or 0 if it holds that. `slack` is raised to cover the error.
double centre(const Enclosure& enclosure, double& slack);

struct EnclosedNodes {
  /// `ascending` must outlive this.
  EnclosedNodes(std::span<const double> values, std::span<const std::size_t> ascending,
                bool symmetric, Memory memory);

  Scratch<double> nodes;  ///< by rank
  std::span<const std::size_t> column;
  Barycentric weights;
  std::ranges::min_max_result<double> exponents{};  ///< the weights' least and greatest
};

/// A point's order + 1 nearest nodes, and the power of two that takes all others past 1.
struct Neighbourhood {
  Neighbourhood(std::span<const double> nodes, double point, std::size_t order);

  std::size_t first;
  std::size_t end;
  long exponent;
  /// So many of the scaled distances have a product that stays in range.
  std::size_t period;
  bool usable;  ///< false if the nodes are too near the point to be scaled so
};

/// One vector of rows.
struct Tile {
  using Lanes = std::array<double, max_lanes>;

  Lanes points;
  Lanes exponents;    ///< of each point's Neighbourhood
  std::size_t first;  ///< the near nodes take in every point's Neighbourhood
  std::size_t end;
  std::size_t period;
  bool on_nodes;  ///< whether every point is a node

  double* entries;  ///< a column's lanes are adjacent
  std::size_t stride;

  /// Set in lanes that may hold an entry that is not a normal double.
  std::array<bool, max_lanes> unusual;
  // Set only if the request is tolerant.
  Lanes slack;  ///< the largest error in an entry that was in doubt
  Lanes sum;
  Lanes largest_rank;
};

struct TileRequest {
  std::size_t order;
  /// Entries in doubt get the centre of their enclosure, or 0 if it holds that. Otherwise, NaN.
  bool tolerant;
  /// If set, receives the first lane's enclosures, by rank.
  Enclosure* enclosures = nullptr;
};

void fill_tiles(const EnclosedNodes& nodes, const TileRequest& request, std::span<Tile> tiles,
                Memory memory);

}  // namespace fdw::detail
