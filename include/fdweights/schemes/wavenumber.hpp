// What a stencil does to a wave.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <fdweights/schemes/scheme.hpp>
#include <span>
#include <vector>

namespace fdw {

/// For each wavenumber k, the K for which the stencil turns exp(ikx) into i^order K exp(ikx).
/// The exact derivative has K = k^order. An error in the real part is dispersion, and an imaginary
/// part is dissipation (for odd orders; the other way round for even ones).
FDW_API std::vector<std::complex<double>> modified_wavenumber(
    std::span<const double> nodes, int order, std::span<const double> wavenumbers,
    const SchemeOptions<double>& options = {});

}  // namespace fdw
