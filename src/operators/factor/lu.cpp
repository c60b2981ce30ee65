#include "operators/factor/lu.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <vector>

#include "operators/factor/lapack.hpp"
#include "operators/factor/memory.hpp"

namespace fdw::detail {
namespace {

struct Bandwidths {
  std::size_t below = 0;
  std::size_t above = 0;

  /// Of a column in LAPACK's storage, with room for the fill that row exchanges cause.
  [[nodiscard]] std::size_t height() const { return 2 * below + above + 1; }
};

template <MatrixEntry T>
class LapackLu final : public LuFactors<T> {
 public:
  LapackLu(const EntryRows<T>& a, Bandwidths band)
      : size_(static_cast<int>(a.rows())),
        below_(static_cast<int>(band.below)),
        above_(static_cast<int>(band.above)),
        height_(static_cast<int>(std::min(a.rows(), band.height()))),
        entries_(a.rows() * static_cast<std::size_t>(height_)),
        pivots_(a.rows()) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
      for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
        const std::size_t j = a.columns[k];
        const std::size_t place = full() ? i : band.below + band.above + i - j;
        entries_[place + j * static_cast<std::size_t>(height_)] = a.values[k];
      }
    }
    if (full()) {
      for_entries<T>(dgetrf_, zgetrf_)(&size_, &size_, entries_.data(), &height_, pivots_.data(),
                                       &zero_pivot_);
    } else {
      for_entries<T>(dgbtrf_, zgbtrf_)(&size_, &size_, &below_, &above_, entries_.data(), &height_,
                                       pivots_.data(), &zero_pivot_);
    }
  }

  [[nodiscard]] bool singular() const override { return zero_pivot_ != 0; }

  void solve(std::span<T> x, bool transposed) const override {
    const char* form = transposed ? "T" : "N";
    const int one = 1;
    int info = 0;
    if (full()) {
      for_entries<T>(dgetrs_, zgetrs_)(form, &size_, &one, entries_.data(), &height_,
                                       pivots_.data(), x.data(), &size_, &info, 1);
    } else {
      for_entries<T>(dgbtrs_, zgbtrs_)(form, &size_, &below_, &above_, &one, entries_.data(),
                                       &height_, pivots_.data(), x.data(), &size_, &info, 1);
    }
  }

 private:
  [[nodiscard]] bool full() const { return height_ == size_; }

  int size_;
  int below_;
  int above_;
  int height_;
  std::vector<T> entries_;
  std::vector<int> pivots_;
  int zero_pivot_ = 0;
};

}  // namespace

void refuse_factors(std::size_t rows, double bytes) {
  fail(
      ErrorCode::limit_exceeded, "a direct solve for ", rows, " nodes needs about ",
      memory_text(bytes), ", which is more than ",
      bytes > memory_limit() ? "the " + memory_text(memory_limit()) + " that this process may have"
                             : "is free, or than SuperLU can count",
      "; use fewer nodes, the separable or the iterative solver if the conditions are on a grid's ",
      "faces, or PETSc as in examples/petsc");
}

// The largest entry of |A^-1| w is the 1-norm of B = diag(w) A^-T. LAPACK estimates that (Hager's
// method, as refined by Higham) from the products with B and B* that it asks for.
template <MatrixEntry T>
double weighted_inverse_norm(const InverseAction<T>& solve, std::span<const double> weights,
                             double scatter) {
  const int size = static_cast<int>(weights.size());
  std::vector<T> x(weights.size());
  std::vector<T> work(weights.size());
  std::vector<int> signs(weights.size());
  std::array<int, 3> saved{};
  double estimate = 0;
  for (int request = 0;;) {
    if constexpr (std::same_as<T, double>) {
      dlacn2_(&size, work.data(), x.data(), signs.data(), &estimate, &request, saved.data());
    } else {
      zlacn2_(&size, work.data(), x.data(), &estimate, &request, saved.data());
    }
    if (request == 0 && scatter * estimate == 0) return estimate;
    if (request == 0) {
      // The work array is left with the terms of the sum.
      double squares = 0;
      for (const T& term : work) squares += std::norm(term / estimate);
      return estimate * (1 + scatter * std::min(std::sqrt(squares), 1.0));
    }
    if (request == 1) {
      solve(x, true);
      for (std::size_t i = 0; i < x.size(); ++i) x[i] *= weights[i];
    } else {
      for (std::size_t i = 0; i < x.size(); ++i) x[i] = conjugate_entry(x[i]) * weights[i];
      solve(x, false);
      for (T& value : x) value = conjugate_entry(value);
    }
    if (std::isinf(largest_entry<T>(x))) return HUGE_VAL;
  }
}

template <MatrixEntry T>
std::unique_ptr<const LuFactors<T>> lu_factors(const EntryRows<T>& a) {
  // Storing the zeros within a band pays as long as they do not outnumber the entries by more.
  constexpr std::size_t most_padding = 8;
  Bandwidths band;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (a.starts[i] == a.starts[i + 1]) continue;
    band.below = std::max(band.below, i - std::min(i, a.columns[a.starts[i]]));
    band.above = std::max(band.above, std::max(i, a.columns[a.starts[i + 1] - 1]) - i);
  }
  const std::size_t stored = a.rows() * std::min(a.rows(), band.height());
  if (stored > most_padding * a.values.size() || stored > INT_MAX) return sparse_lu_factors(a);
  // Asking costs more than a small solve does.
  const auto bytes = static_cast<double>(stored * sizeof(T));
  if (bytes > 1e8 && bytes > memory_limit()) refuse_factors(a.rows(), bytes);
  reserve_blas_buffer();
  return std::make_unique<const LapackLu<T>>(a, band);
}

template double weighted_inverse_norm(const InverseAction<double>&, std::span<const double>,
                                      double);
template double weighted_inverse_norm(const InverseAction<ComplexEntry>&, std::span<const double>,
                                      double);
template std::unique_ptr<const LuFactors<double>> lu_factors(const EntryRows<double>&);
template std::unique_ptr<const LuFactors<ComplexEntry>> lu_factors(const EntryRows<ComplexEntry>&);

}  // namespace fdw::detail
