// The roots of a classical orthogonal polynomial, one after another, at a cost a root that does not
// grow with the degree (Glaser, Liu and Rokhlin, "A fast algorithm for the calculation of the roots
// of special functions"). The differential equation gives the Taylor series at one root, and
// Newton's method on that series gives the next.
#pragma once

#include <array>
#include <cstddef>
#include <fdweights/numbers/mpfr.hpp>
#include <utility>
#include <vector>

namespace fdw::detail {

/// The polynomial solution of sigma y'' + tau y' + lambda y = 0. The degree fixes lambda.
struct ClassicalPolynomial {
  int degree;
  std::array<int, 3> sigma;
  std::array<int, 2> tau;
};

class RootWalk {
 public:
  /// Starts at 0, where the polynomial has this value and slope, up to a common factor.
  RootWalk(const ClassicalPolynomial& polynomial, Precision precision, int value, double slope);

  /// The root near `estimate`. Rounding errors stay small if it is nearer the centre than any root
  /// of sigma is, or if the centre is such a root.
  const Mpfr& root_near(double estimate);
  /// The polynomial's slope at the last root found.
  [[nodiscard]] const Mpfr& slope() const { return slope_; }
  /// Makes the last root found the centre of the series.
  void move_to_root();

 private:
  [[nodiscard]] Mpfr sigma(const Mpfr& x) const;
  [[nodiscard]] Mpfr tau(const Mpfr& x) const;
  [[nodiscard]] long lambda(long k) const;
  void expand(double radius);
  [[nodiscard]] std::pair<Mpfr, Mpfr> value_and_slope(const Mpfr& offset) const;
  [[nodiscard]] Mpfr newton_step(const Mpfr& offset) const;

  ClassicalPolynomial polynomial_;
  Mpfr centre_;
  Mpfr root_;
  Mpfr slope_;
  std::vector<Mpfr> series_;  ///< only grows, so that its storage serves every root
  std::size_t terms_ = 0;
};

}  // namespace fdw::detail
