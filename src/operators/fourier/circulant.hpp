// A real circulant matrix times each line of an array, by the fast Fourier transform.
#pragma once

#include <complex>
#include <cstddef>
#include <kissfft/kissfft.hh>
#include <span>
#include <vector>

#include "operators/lines.hpp"

namespace fdw::detail {

using PreciseComplex = std::complex<long double>;

/// The length of the real transforms for lines of n points: n itself if its factors suit, and
/// otherwise enough to hold a line's whole convolution.
std::size_t transform_length(std::size_t n);

class CirculantProduct {
 public:
  /// From the eigenvalue of each mode exp(2 pi i j k / n), for k below n.
  explicit CirculantProduct(std::span<const PreciseComplex> eigenvalues);

  void apply(const Lines& lines) const;

 private:
  using Complex = std::complex<double>;

  /// The line, as pairs of reals and padded with zeros, is replaced by its product.
  void multiply(Complex* line, Complex* modes) const;

  std::size_t points_;
  std::size_t half_;  ///< of the transform's length
  kissfft<double> forward_;
  kissfft<double> backward_;
  /// Mode k becomes own_[k] times itself, plus mirror_[k] times the conjugate of mode -k.
  std::vector<Complex> own_;
  std::vector<Complex> mirror_;
};

}  // namespace fdw::detail
