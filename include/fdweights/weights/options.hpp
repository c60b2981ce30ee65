// The choices that weights and matrices offer, and their limits.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <cstddef>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/kept_values.hpp>
#include <optional>
#include <span>
#include <string_view>

namespace fdw {

/// The most nodes in one stencil or one dense matrix.
inline constexpr std::size_t max_nodes = 30'000;
/// The highest order of a derivative.
inline constexpr int max_order = 1'000;
/// Method::fornberg takes nodes^2 steps a row. One call may ask for as many as this square matrix.
inline constexpr std::size_t max_fornberg_nodes = 2'500;

/// Hybrid, the default, and partial_products keep their digits at high order. The others are here
/// to be compared.
enum class Method {
  partial_products,      ///< multiplies the factors on either side of each node
  welfert,               ///< divides each node's factor out of the whole product
  series_inversion,      ///< inverts the barycentric denominator
  welfert_negative_sum,  ///< as welfert, with the diagonal from the row's sum
  fornberg,              ///< adds one node at a time
  hybrid,                ///< divides out far factors, and multiplies near ones
};

/// Every Method, to loop over.
inline constexpr std::array all_methods{Method::partial_products, Method::welfert,
                                        Method::series_inversion, Method::welfert_negative_sum,
                                        Method::fornberg,         Method::hybrid};

/// The name that the command uses, such as "partial-products".
FDW_API std::string_view name(Method method);
/// The method of that name. The error for any other text lists the names.
FDW_API Method method_named(std::string_view text);

/// How close each weight comes to the exact one for the nodes as stored.
enum class Rounding {
  standard,  ///< every operation rounds
  correct,   ///< each weight is the double nearest the exact one, ties to even; for double only
};

/// The options of weights and weights_up_to.
template <Scalar T = double>
struct WeightOptions {
  T at = T(0);                             ///< where the derivative is wanted, on or off the nodes
  Method method = Method::hybrid;          ///< the formula
  Rounding rounding = Rounding::standard;  ///< `correct` gives the nearest doubles
};

/// The options of diffmat and diffmat_up_to.
template <Scalar T = double>
struct MatrixOptions {
  /// One point for each row; the nodes themselves if left out.
  OptionalValues<T> at = std::nullopt;
  Method method = Method::hybrid;          ///< the formula
  Rounding rounding = Rounding::standard;  ///< `correct` gives the nearest doubles
};

/// The options of a Plan, which hold for all its points.
struct PlanOptions {
  Method method = Method::hybrid;          ///< the formula
  Rounding rounding = Rounding::standard;  ///< `correct` gives the nearest doubles
};

}  // namespace fdw
