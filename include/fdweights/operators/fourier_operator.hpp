// The spectral derivative of periodic data, along one axis of an array. This header takes spans and
// views; fdw::FourierOperator adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/operators/fourier.hpp>

namespace fdw {

/// The most nodes of a Fourier operator.
inline constexpr std::size_t max_fourier_points = std::size_t{1} << 22;

/// fourier_diffmat as an operator along one axis. On long lines it goes by the fast Fourier
/// transform, whatever their length, and stores no matrix.
class FDW_API BasicFourierOperator : public BasicAxisOperator {
 public:
  /// The derivative of this order on `points` equispaced nodes, which leave out the repeated end.
  /// With evaluation points of its own, or with correct rounding, it holds the matrix. Throws an
  /// Error past max_fourier_points, and if the derivative of the highest mode is out of range.
  BasicFourierOperator(std::size_t points, int order, const FourierOptions& options = {});
};

}  // namespace fdw
