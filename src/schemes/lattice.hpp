// Evenly spaced nodes, taken as the exact points that they were rounded from.
#pragma once

#include <cstddef>
#include <fdweights/numbers/mpfr.hpp>
#include <span>
#include <string_view>

namespace fdw::detail::schemes {

/// A point that lies whole + part spacings from the first node, with |part| at most 1/2.
struct LatticePoint {
  mpz_class whole;
  Rational part;
};

class Lattice {
 public:
  /// Keeps a view of the nodes. Refuses any that are uneven; `kind` names the interpolant.
  Lattice(std::span<const Mpfr> nodes, std::string_view kind);

  /// Negative if the nodes descend.
  [[nodiscard]] const Rational& spacing() const { return spacing_; }
  /// A point that equals a stored node is at that node exactly.
  [[nodiscard]] LatticePoint locate(const Mpfr& point) const;

 private:
  std::span<const Mpfr> nodes_;
  Rational origin_;
  Rational spacing_;
};

}  // namespace fdw::detail::schemes
