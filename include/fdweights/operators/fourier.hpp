// Derivatives of the trigonometric interpolant through equispaced samples of a periodic function.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/support/matrix.hpp>
#include <fdweights/weights/options.hpp>
#include <optional>
#include <span>

namespace fdw {

/// Node j of n lies at exactly origin + j * period / n.
struct FourierOptions {
  std::optional<double> period = std::nullopt;  ///< 2 pi if left out
  /// One point for each row; the nodes themselves if left out.
  OptionalValues<double> at = std::nullopt;
  double origin = 0;                       ///< where node 0 lies
  Rounding rounding = Rounding::standard;  ///< of each weight
};

/// The result has one column for each node. On an even number of nodes the highest mode is a
/// cosine: its odd derivatives vanish on the nodes and its even ones do not, so D2 is not D1 * D1.
FDW_API void fourier_diffmat(MatrixView<double> result, int order,
                             const FourierOptions& options = {});

/// The square matrix with each entry good to `precision`. The period is 2 pi if left out.
FDW_API void fourier_diffmat(MatrixView<Mpfr> result, int order, Precision precision,
                             const std::optional<Rational>& period = {});

namespace detail {

/// Refuses a number of nodes or an order that no Fourier matrix has.
FDW_API void require_fourier(std::size_t points, int order);

}  // namespace detail
}  // namespace fdw
