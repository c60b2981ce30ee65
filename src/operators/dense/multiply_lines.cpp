#include "operators/dense/multiply_lines.hpp"

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <limits>
#include <new>
#include <utility>

#include "kernels/dense/butterflies.hpp"
#include "operators/factor/lapack.hpp"

namespace fdw::detail {
namespace {

/// Lines that are copied at a time, if BLAS cannot take them where they are.
constexpr std::size_t lines_in_product = 256;
/// On fewer nodes, splitting and joining the lines costs what the halves save.
constexpr std::size_t least_halved_nodes = 32;
/// Lines that are split at a time. Their parts stay in the second-level cache up to some hundreds
/// of nodes, and BLAS's copying of the matrices is small beside the products.
constexpr std::size_t lines_in_halves = 96;

/// Whether the columns are contiguous and apart, and BLAS's integers can count them.
bool suits_blas(MatrixView<const double> view) {
  return view.row_stride == 1 && view.column_stride >= view.rows &&
         std::max(view.columns, view.column_stride) <= std::numeric_limits<int>::max();
}

/// c = a b, or a times the transpose of b.
void blas_product(MatrixView<double> c, MatrixView<const double> a, MatrixView<const double> b,
                  bool transpose_b) {
  const auto count = [](std::size_t size) { return static_cast<int>(size); };
  const int m = count(c.rows), n = count(c.columns), k = count(a.columns);
  const int lda = count(a.column_stride), ldb = count(b.column_stride),
            ldc = count(c.column_stride);
  const double one = 1, zero = 0;
  dgemm_("N", transpose_b ? "T" : "N", &m, &n, &k, &one, a.data, &lda, b.data, &ldb, &zero, c.data,
         &ldc, 1, 1);
}

void multiply_columns(MatrixView<double> result, MatrixView<const double> matrix,
                      MatrixView<const double> values, bool down) {
  if (down) return blas_product(result, matrix, values, false);
  blas_product(result.transposed(), values.transposed(), matrix, true);
}

/// Whether the lower rows are the upper ones read backwards, times the sign.
bool mirrors_itself(MatrixView<const double> matrix, double sign) {
  for (std::size_t j = 0; j < matrix.columns; ++j) {
    for (std::size_t i = 0; i < matrix.rows / 2; ++i) {
      if (matrix(matrix.rows - 1 - i, matrix.columns - 1 - j) != sign * matrix(i, j)) return false;
    }
  }
  return true;
}

/// A view's runs along whichever way is contiguous, from its first row or backwards from its last.
template <class T>
Runs<T> runs_of(MatrixView<T> view, bool down, bool from_last_row = false) {
  T* first = &view(from_last_row ? view.rows - 1 : 0, 0);
  if (down) return {first, static_cast<std::ptrdiff_t>(view.column_stride)};
  return {first, (from_last_row ? -1 : 1) * static_cast<std::ptrdiff_t>(view.row_stride)};
}

}  // namespace

DenseProduct::DenseProduct(Matrix<double> entries) : entries_(std::move(entries)) {
  const MatrixView<const double> d = matrix();
  if (std::min(d.rows, d.columns) < least_halved_nodes) return;
  const double sign = mirrors_itself(d, 1) ? 1 : -1;
  if (sign < 0 && !mirrors_itself(d, sign)) return;
  const std::size_t rows = (d.rows + 1) / 2;
  Halves halves{Matrix<double>(rows, (d.columns + 1) / 2), Matrix<double>(rows, d.columns / 2),
                sign};
  for (std::size_t j = 0; j < halves.even.columns(); ++j) {
    const std::size_t mirror = d.columns - 1 - j;
    for (std::size_t i = 0; i < rows; ++i) {
      halves.even(i, j) = j == mirror ? d(i, j) : d(i, j) / 2 + d(i, mirror) / 2;
      if (j < mirror) halves.odd(i, j) = d(i, j) / 2 - d(i, mirror) / 2;
    }
  }
  halves_ = std::move(halves);
}

void DenseProduct::multiply_by_halves(MatrixView<double> result, MatrixView<const double> values,
                                      bool down) const {
  const auto& [even, odd, sign] = *halves_;
  const std::size_t most = std::min(values.columns, lines_in_halves);
  // Whole cache lines, so that every column of a part is aligned.
  const std::size_t height = (std::max(even.rows(), even.columns()) + 7) / 8 * 8;
  const auto storage = hwy::AllocateAligned<double>(4 * height * most);
  if (!storage) throw std::bad_alloc();
  for (std::size_t first = 0; first < values.columns; first += most) {
    const std::size_t count = std::min(most, values.columns - first);
    const auto part = [&](std::size_t k, std::size_t rows) {
      return MatrixView<double>{&storage[k * height * most], rows, count, down ? 1 : most,
                                down ? height : 1};
    };
    const auto f = values.transposed().row_range(first, count).transposed();
    const auto g = result.transposed().row_range(first, count).transposed();
    const auto f_even = part(0, even.columns()), f_odd = part(1, odd.columns());
    const auto g_even = part(2, even.rows()), g_odd = part(3, odd.rows());
    using enum Butterflies::Backwards;

    const std::size_t pairs = f.rows / 2;
    add_and_subtract({runs_of(f_even, down), runs_of(f_odd, down), runs_of(f, down),
                      runs_of(f, down, true), down ? pairs : count, down ? count : pairs, 1,
                      down ? b : none});
    for (std::size_t l = 0; f.rows % 2 == 1 && l < count; ++l) f_even(pairs, l) = f(pairs, l);

    multiply_columns(g_even, even.view(), f_even, down);
    multiply_columns(g_odd, odd.view(), f_odd, down);

    const std::size_t upper = g.rows / 2;
    add_and_subtract({runs_of(g, down), runs_of(g, down, true), runs_of<const double>(g_even, down),
                      runs_of<const double>(g_odd, down), down ? upper : count,
                      down ? count : upper, sign, down ? difference : none});
    for (std::size_t l = 0; g.rows % 2 == 1 && l < count; ++l) {
      g(upper, l) = g_even(upper, l) + g_odd(upper, l);
    }
  }
}

void DenseProduct::multiply(MatrixView<double> result, MatrixView<const double> values,
                            bool down) const {
  if (halves_) return multiply_by_halves(result, values, down);
  multiply_columns(result, matrix(), values, down);
}

void DenseProduct::apply(const Lines& lines) const {
  const Sheets<double>& g = lines.result();
  const Sheets<const double>& f = lines.values();
  if (lines.end_to_end() && suits_blas(g.first) && suits_blas(f.first)) {
    return multiply(g.first, f.first, true);
  }
  if (!lines.thin() && suits_blas(g.first.transposed()) && suits_blas(f.first.transposed())) {
    for (std::size_t k = 0; k < f.count; ++k) multiply(g[k], f[k], false);
    return;
  }
  const std::size_t most = std::min(f.lines(), lines_in_product);
  Matrix<double> values(entries_.columns(), most), result(entries_.rows(), most);
  MatrixView<double> from = values.view(), to = result.view();
  for (std::size_t first = 0; first < f.lines(); first += most) {
    from.columns = to.columns = std::min(most, f.lines() - first);
    lines.gather(from, first);
    multiply(to, from, true);
    lines.scatter(to, first);
  }
}

}  // namespace fdw::detail
