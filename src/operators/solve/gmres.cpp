#include "operators/solve/gmres.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/detail/support/interruption.hpp>
#include <vector>

#include "operators/solve/vectors.hpp"

namespace fdw::detail {
namespace {

/// The basis has between these numbers of vectors, and within them takes up to so many bytes.
constexpr std::size_t shortest_cycle = 10;
constexpr std::size_t longest_cycle = 100;
constexpr std::size_t cycle_bytes = std::size_t(1) << 28;

template <MatrixEntry T>
double vector_length(std::span<const T> x) {
  return std::sqrt(std::real(inner_product_of<true>(x, x)));
}

/// The least-squares problem of one cycle, kept triangular by Givens rotations.
template <MatrixEntry T>
class HessenbergFit {
 public:
  explicit HessenbergFit(double length) : right_{length} {}

  /// Takes a column with one more entry than the last, and returns the residual's new length.
  double add(std::vector<T> column) {
    const std::size_t k = columns_.size();
    for (std::size_t i = 0; i < k; ++i) rotate(i, column[i], column[i + 1]);
    const double length = std::hypot(std::abs(column[k]), std::abs(column[k + 1]));
    rotations_.push_back({column[k] / length, column[k + 1] / length});
    column[k] = length;
    columns_.push_back(std::move(column));
    right_.push_back(0);
    rotate(k, right_[k], right_[k + 1]);
    return std::abs(right_[k + 1]);
  }

  [[nodiscard]] std::vector<T> solution() const {
    std::vector<T> y(right_.begin(), right_.end() - 1);
    for (std::size_t j = y.size(); j-- > 0;) {
      y[j] /= columns_[j][j];
      for (std::size_t i = 0; i < j; ++i) y[i] -= columns_[j][i] * y[j];
    }
    return y;
  }

 private:
  struct Rotation {
    T cosine;
    T sine;
  };

  void rotate(std::size_t k, T& a, T& b) const {
    const auto [cosine, sine] = rotations_[k];
    const T first = conjugate_entry(cosine) * a + conjugate_entry(sine) * b;
    b = cosine * b - sine * a;
    a = first;
  }

  std::vector<std::vector<T>> columns_;
  std::vector<Rotation> rotations_;
  std::vector<T> right_;
};

}  // namespace

template <MatrixEntry T>
GmresOutcome gmres(const LinearAction<T>& a, std::span<T> x, double reduction) {
  // Without this scale the squares of very large or very small data would leave the range.
  const double scale = largest_entry<T>(x);
  if (scale == 0 || std::isinf(scale)) return {scale == 0, 0};
  std::vector<T> right(x.begin(), x.end());
  for (T& value : right) value /= scale;
  std::ranges::fill(x, 0);
  const std::size_t cycle = std::clamp(cycle_bytes / x.size_bytes(), shortest_cycle, longest_cycle);
  const double start = vector_length<T>(right);
  std::vector<std::vector<T>> basis{right};
  for (std::size_t steps = 0;;) {
    double length = vector_length<T>(basis[0]);
    double residual = length;
    HessenbergFit<T> fit(length);
    for (std::size_t k = 0; k < cycle && residual > reduction * start; ++k, ++steps) {
      interruption_point();
      for (T& value : basis[k]) value *= 1 / length;
      if (basis.size() == k + 1) basis.emplace_back(x.size());
      const std::span<T> next = basis[k + 1];
      a(next, basis[k]);
      std::vector<T> column(k + 2);
      for (std::size_t i = 0; i <= k; ++i) {
        column[i] = inner_product_of<true, T>(basis[i], next);
        add_multiple<T>(next, -column[i], basis[i]);
      }
      column[k + 1] = length = vector_length<T>(next);
      residual = fit.add(std::move(column));
    }
    const std::vector<T> shares = fit.solution();
    for (std::size_t k = 0; k < shares.size(); ++k) add_multiple<T>(x, shares[k], basis[k]);

    const bool converged = residual <= reduction * start;
    // Convergence often quickens, so half of the pace that is needed will do.
    const double share = static_cast<double>(steps) / max_gmres_steps;
    if (converged || share >= 1 || !(residual < start * std::pow(reduction, share / 2))) {
      for (T& value : x) value *= scale;
      return {converged, steps};
    }
    a(basis[0], x);
    for (std::size_t i = 0; i < x.size(); ++i) basis[0][i] = right[i] - basis[0][i];
  }
}

template GmresOutcome gmres(const LinearAction<double>&, std::span<double>, double);
template GmresOutcome gmres(const LinearAction<ComplexEntry>&, std::span<ComplexEntry>, double);

}  // namespace fdw::detail
