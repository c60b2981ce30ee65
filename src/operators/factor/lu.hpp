// Gaussian elimination with partial pivoting, by LAPACK or SuperLU.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

/// Of a routine's real and complex forms, the one for T.
template <MatrixEntry T, class ForReal, class ForComplex>
auto for_entries(ForReal* real, ForComplex* complex) {
  if constexpr (std::same_as<T, double>) {
    return real;
  } else {
    return complex;
  }
}

/// x = A^-1 x, or the same with the plain transpose of A.
template <MatrixEntry T>
using InverseAction = std::function<void(std::span<T> x, bool transposed)>;

/// Estimates the largest entry of |A^-1| weights, from a few solves. That entry is a sum, and
/// `scatter` times the root of the sum of its terms' squares is added to it.
template <MatrixEntry T>
double weighted_inverse_norm(const InverseAction<T>& solve, std::span<const double> weights,
                             double scatter);

template <MatrixEntry T>
class LuFactors {
 public:
  LuFactors() = default;
  LuFactors(const LuFactors&) = delete;
  LuFactors& operator=(const LuFactors&) = delete;
  virtual ~LuFactors() = default;

  /// Whether a pivot was zero, in which case nothing may be solved.
  [[nodiscard]] virtual bool singular() const = 0;
  /// x = A^-1 x, or the same with the plain transpose of A.
  virtual void solve(std::span<T> x, bool transposed) const = 0;

  [[nodiscard]] double inverse_norm(std::span<const double> weights, double scatter = 0) const {
    return weighted_inverse_norm<T>(
        [this](std::span<T> x, bool transposed) { solve(x, transposed); }, weights, scatter);
  }
};

/// As a full matrix, a band or a sparse one, whichever suits the pattern of the square matrix a.
template <MatrixEntry T>
std::unique_ptr<const LuFactors<T>> lu_factors(const EntryRows<T>& a);

/// Counts the fill first, and refuses factors that cannot fit.
template <MatrixEntry T>
std::unique_ptr<const LuFactors<T>> sparse_lu_factors(const EntryRows<T>& a);

/// SuperLU counts in an int. It may store twice this number, the entries of L, in one array.
inline constexpr double max_factor_entries = 1e9;

/// What a direct solve needs for a matrix with so many entries, and as many in each of L and U.
template <MatrixEntry T>
double direct_solve_bytes(double matrix_entries, double lower_entries) {
  return 3 * matrix_entries * (sizeof(T) + 8) + lower_entries * (2 * sizeof(T) + 6);
}

/// Refuses factors for so many rows, which would need about so many bytes.
[[noreturn]] void refuse_factors(std::size_t rows, double bytes);

}  // namespace fdw::detail
