// A sum of partial derivatives with constant coefficients, and the ways of fitting weights to it.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <cstddef>
#include <fdweights/numbers/rational.hpp>
#include <initializer_list>
#include <map>
#include <span>
#include <string>
#include <string_view>

namespace fdw {

/// The highest degree of a scattered stencil on a line or in the plane.
inline constexpr int max_scattered_degree = 20;
/// The highest degree of a scattered stencil in three dimensions.
inline constexpr int max_scattered_degree_3d = 12;
/// The most nodes in one scattered stencil.
inline constexpr std::size_t max_scattered_width = 1'000;
/// The highest order of derivative that Fit::spline takes.
inline constexpr int max_spline_order = 4;

/// Which to take, of all the weights that are exact for the polynomials of a degree.
enum class Fit {
  /// Those that differentiate the interpolant made of the polynomials and r^3 at each node, or r^5
  /// for orders 3 and 4. They are the ones for differential equations.
  spline,
  /// Those with the least sum of squares. They differentiate the polynomial that fits the samples
  /// best, and so pass on the least noise.
  least_squares,
};

/// A sum of partial derivatives with constant coefficients, which are held exactly.
class FDW_API Partials {
 public:
  /// The order of a derivative along x, y and z.
  using Orders = std::array<int, 3>;

  /// Zero.
  Partials() = default;
  /// From text such as "x", "xx + yy" or "xx + 1/12*xxxx - 0.5". A number alone multiplies the
  /// function itself, so "1" interpolates. Other text throws ErrorCode::invalid_argument.
  Partials(std::string_view text);
  /// The same, from a string.
  Partials(const std::string& text) : Partials(std::string_view(text)) {}
  /// The same, from a literal.
  Partials(const char* text) : Partials(std::string_view(text)) {}
  /// One derivative, by its order along each axis of the nodes: {1, 0} is d/dx in the plane.
  /// Negative orders, and lists of none or more than three, throw.
  explicit Partials(std::span<const int> orders);
  /// The same, from a braced list.
  Partials(std::initializer_list<int> orders)
      : Partials(std::span<const int>(orders.begin(), orders.size())) {}

  /// The sum of the second derivatives along 1, 2 or 3 axes.
  static Partials laplacian(std::size_t dimensions);

  /// The coefficient of each derivative. None is zero.
  [[nodiscard]] const std::map<Orders, Rational>& terms() const { return terms_; }
  /// The highest order of any term.
  [[nodiscard]] int order() const;
  /// As text that the constructor reads back.
  [[nodiscard]] std::string text() const;
  /// Throws unless this can act on nodes with so many coordinates.
  void require_dimensions(std::size_t dimensions) const;

  /// Adds another sum.
  Partials& operator+=(const Partials& other);
  /// Multiplies every coefficient by a fraction.
  Partials& operator*=(const Rational& factor);
  /// Multiplies every coefficient by a number, which must be finite.
  Partials& operator*=(double factor);

  /// The sum of two.
  friend Partials operator+(Partials a, const Partials& b) { return a += b; }
  /// The difference of two.
  friend Partials operator-(Partials a, Partials b) { return a += b *= -1.0; }
  /// A multiple.
  friend Partials operator*(double factor, Partials a) { return a *= factor; }

 private:
  void add(const Orders& orders, const Rational& coefficient);

  std::map<Orders, Rational> terms_;
  std::size_t listed_axes_ = 0;  // the length of a list of orders, if one was given
};

}  // namespace fdw
