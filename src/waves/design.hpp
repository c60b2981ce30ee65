// The design of a stencil at unit spacing: what is asked, and the two ways to find it.
#pragma once

#include <cstddef>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/support/matrix.hpp>
#include <fdweights/waves/wave_weights.hpp>
#include <vector>

#include "operators/mesh.hpp"

namespace fdw::detail {

/// A stencil on the nodes 0, 1, ..., width - 1. If it is symmetric, the unknowns are the weights of
/// its upper half, so that the others mirror them exactly.
class Design {
 public:
  /// options.at counts spacings from node 0. Refuses what cannot be designed.
  Design(std::size_t width, int order, const WaveOptions& options);

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] const WaveOptions& options() const { return options_; }
  [[nodiscard]] bool symmetric() const {
    return 2 * options_.at + 1 == static_cast<double>(width_);
  }

  [[nodiscard]] std::size_t unknowns() const { return width_ - first_unknown(); }
  /// The node of an unknown, and its distance from the point.
  [[nodiscard]] std::size_t node(std::size_t unknown) const { return first_unknown() + unknown; }
  [[nodiscard]] Mpfr offset(std::size_t unknown, Precision precision) const;
  /// How many nodes an unknown stands for: 1 or 2.
  [[nodiscard]] int copies(std::size_t unknown) const;
  /// The factor between a weight and its mirror image.
  [[nodiscard]] int parity() const { return order_ == 1 ? -1 : 1; }

  /// The number of equations that the formal accuracy sets.
  [[nodiscard]] std::size_t constraints() const;
  /// Writes them in the first rows of a system, with their right-hand sides in `column`.
  void constrain(Matrix<Mpfr>& system, std::size_t column, Precision precision) const;

  /// Every node's weight, to more than twice the digits of a double.
  [[nodiscard]] std::vector<Rational> weights() const;

 private:
  [[nodiscard]] std::size_t first_unknown() const;

  std::size_t width_;
  int order_;
  WaveOptions options_;
};

/// The unknowns that fit the band best. If the constraints leave none free, any band will do.
std::vector<Mpfr> fit_band(const Design& design, Precision target);
/// The unknowns that keep the tolerance on the widest band.
std::vector<Mpfr> widest_band(const Design& design, Precision target);

/// Refuses nodes that are not evenly spaced.
void require_even_for_design(const Mesh& mesh);
/// The error for a design whose digits do not settle.
[[noreturn]] void fail_to_converge(const Design& design);

}  // namespace fdw::detail
