#include <algorithm>
#include <cmath>
#include <fdweights/analysis/spectrum.hpp>
#include <fdweights/analysis/step_limit.hpp>
#include <fdweights/support/error.hpp>
#include <functional>
#include <limits>
#include <utility>

#include "analysis/model_spectrum.hpp"
#include "support/floating_point_scope.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): LAPACK's name
extern "C" void dgeev_(const char* left_job, const char* right_job, const int* n, double* a,
                       const int* a_stride, double* real, double* imag, double* left,
                       const int* left_stride, double* right, const int* right_stride, double* work,
                       const int* work_size, int* info, std::size_t left_job_length,
                       std::size_t right_job_length);

namespace fdw {
namespace {

using Eigenvalues = std::vector<std::complex<double>>;

std::vector<double> finite_entries_of(MatrixView<const double> matrix) {
  std::vector<double> entries;
  entries.reserve(matrix.rows * matrix.columns);
  for (std::size_t j = 0; j < matrix.columns; ++j) {
    for (std::size_t i = 0; i < matrix.rows; ++i) {
      if (!std::isfinite(entries.emplace_back(matrix(i, j)))) {
        detail::fail(ErrorCode::not_finite, "the matrix has ", matrix(i, j), " in row ", i,
                     " and column ", j, "; every entry must be a finite number");
      }
    }
  }
  return entries;
}

Eigenvalues eigenvalues_of(MatrixView<const double> matrix) {
  std::vector<double> entries = finite_entries_of(matrix);
  std::vector<double> real(matrix.rows);
  std::vector<double> imag(matrix.rows);
  const int n = static_cast<int>(matrix.rows);
  int info = 0;
  const auto call = [&](double* work, int work_size) {
    double no_vectors = 0;
    dgeev_("N", "N", &n, entries.data(), &n, real.data(), imag.data(), &no_vectors, &n, &no_vectors,
           &n, work, &work_size, &info, 1, 1);
  };
  double wanted = 0;
  call(&wanted, -1);
  std::vector<double> work(static_cast<std::size_t>(wanted));
  call(work.data(), static_cast<int>(work.size()));
  if (info != 0) {
    detail::fail(ErrorCode::singular,
                 "the QR iteration for the eigenvalues did not converge; try another size");
  }
  Eigenvalues values;
  for (std::size_t k = 0; k < matrix.rows; ++k) values.emplace_back(real[k], imag[k]);
  return values;
}

// Measured on the eigenvalues and not on the entries: LAPACK balances the matrix, and the entries
// for many equispaced nodes are larger than the balanced ones by dozens of digits.
double eigenvalue_noise(const Eigenvalues& values, double cancelled) {
  double size = cancelled;
  for (const std::complex<double>& value : values) size = std::hypot(size, std::abs(value));
  if (!std::isfinite(size)) {
    detail::fail(ErrorCode::out_of_range, "the eigenvalues overflow; rescale the grid");
  }
  return 64 * std::numeric_limits<double>::epsilon() * size;
}

Spectrum summarise_modes(Eigenvalues modes, double resolution, int time_order) {
  std::ranges::sort(modes, std::greater(), [](const std::complex<double>& mode) {
    return std::pair(mode.real(), mode.imag());
  });
  Spectrum result{
      .eigenvalues = std::move(modes), .resolution = resolution, .time_order = time_order};
  result.growth_rate = result.eigenvalues.front().real();
  for (const std::complex<double>& mode : result.eigenvalues) {
    result.radius = std::max(result.radius, std::abs(mode));
  }
  result.max_step = max_step(result, Integrator::rk4);
  return result;
}

}  // namespace

void detail::require_spectrum_shape(std::size_t rows, std::size_t columns) {
  if (rows != columns || rows == 0) {
    fail(ErrorCode::shape_mismatch, "the matrix is ", rows, " x ", columns,
         "; a spectrum needs a square one that is not empty");
  }
  if (rows > max_spectrum_nodes) {
    fail(ErrorCode::limit_exceeded, "a spectrum on ", rows, " nodes is past the limit of ",
         max_spectrum_nodes, "; a coarser grid of the same kind shows the same growth");
  }
}

Spectrum spectrum(MatrixView<const double> matrix, int time_order) {
  return detail::rounded_spectrum(matrix, time_order, 0);
}

Spectrum detail::rounded_spectrum(MatrixView<const double> matrix, int time_order,
                                  double cancelled) {
  if (time_order != 1 && time_order != 2) {
    fail(ErrorCode::invalid_argument, "the time order is ", time_order,
         "; give 1 for u' = A u, or 2 for u'' = A u");
  }
  require_spectrum_shape(matrix.rows, matrix.columns);
  const FloatingPointScope scope;
  Eigenvalues values = eigenvalues_of(matrix);
  // Before any square root, which would make a visible growth rate of the noise about 0.
  const double noise = eigenvalue_noise(values, cancelled);
  const auto cleaned = [&](double part) { return std::abs(part) <= noise ? 0 : part; };
  for (std::complex<double>& value : values) value = {cleaned(value.real()), cleaned(value.imag())};
  if (time_order == 1) return summarise_modes(std::move(values), noise, 1);

  Eigenvalues roots;
  for (const std::complex<double>& value : values) {
    roots.push_back(std::sqrt(value));
    roots.push_back(std::complex<double>() - roots.back());  // unlike negation, gives no -0
  }
  return summarise_modes(std::move(roots), std::sqrt(noise), 2);
}

}  // namespace fdw
