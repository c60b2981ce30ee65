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

/// Estimates the largest entry of |A^-1| weights, from a few solves.
template <MatrixEntry T>
double weighted_inverse_norm(const InverseAction<T>& solve, std::span<const double> weights);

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

  [[nodiscard]] double inverse_norm(std::span<const double> weights) const {
    return weighted_inverse_norm<T>(
        [this](std::span<T> x, bool transposed) { solve(x, transposed); }, weights);
  }
};

/// As a full matrix, a band or a sparse one, whichever suits the pattern of the square matrix a.
template <MatrixEntry T>
std::unique_ptr<const LuFactors<T>> lu_factors(const EntryRows<T>& a);

template <MatrixEntry T>
std::unique_ptr<const LuFactors<T>> sparse_lu_factors(const EntryRows<T>& a);

}  // namespace fdw::detail
