// The coefficients that the WENO kernel needs for each cell of a grid.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <vector>

#include "operators/mesh.hpp"
#include "support/lazy.hpp"

namespace fdw::detail {

class WenoCoefficients {
 public:
  /// For k stencils, on evenly spaced cells.
  WenoCoefficients(std::size_t k, std::size_t cells, bool periodic);
  /// On the cells between these edges.
  WenoCoefficients(std::size_t k, const Mesh& edges);

  [[nodiscard]] std::size_t k() const { return k_; }
  [[nodiscard]] std::size_t cells() const { return cells_; }
  [[nodiscard]] bool periodic() const { return periodic_; }
  /// Whether all the cells that are k - 1 or more from both ends share their coefficients.
  [[nodiscard]] bool uniform() const { return uniform_; }

  /// A row for each of the kernel's slots, stride() apart, and in it a column for each cell.
  template <std::floating_point T>
  [[nodiscard]] const T* table() const {
    if constexpr (std::same_as<T, double>) {
      return doubles_.data();
    } else {
      return floats_.get(doubles_).values.data();
    }
  }
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] std::size_t column(std::size_t cell) const {
    if (!uniform_ || cell < k_) return cell;
    return 2 * k_ - 1 - std::min(cells_ - cell, k_);
  }

 private:
  struct Floats {
    explicit Floats(const std::vector<double>& doubles);
    std::vector<float> values;
  };

  void fill(const Mesh& edges);

  std::size_t k_;
  std::size_t cells_;
  bool periodic_;
  bool uniform_;
  std::size_t stride_ = 0;
  std::vector<double> doubles_;
  Lazy<Floats> floats_;
};

}  // namespace fdw::detail
