#include "operators/dense/multiply_lines.hpp"

#include <algorithm>
#include <limits>

// The last two arguments are the lengths of the letters, which Fortran expects.
extern "C" void dgemm_(const char* transpose_a, const char* transpose_b, const int* m, const int* n,
                       const int* k, const double* alpha, const double* a, const int* lda,
                       const double* b, const int* ldb, const double* beta, double* c,
                       const int* ldc, std::size_t, std::size_t);

namespace fdw::detail {
namespace {

/// Lines that are copied at a time, if BLAS cannot take them where they are.
constexpr std::size_t lines_in_product = 256;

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

void multiply_copies(MatrixView<const double> matrix, const Lines& lines) {
  const std::size_t all = lines.values().lines();
  const std::size_t most = std::min(all, lines_in_product);
  Matrix<double> values(matrix.columns, most), result(matrix.rows, most);
  MatrixView<double> f = values.view(), g = result.view();
  for (std::size_t first = 0; first < all; first += most) {
    f.columns = g.columns = std::min(most, all - first);
    lines.gather(f, first);
    blas_product(g, matrix, f, false);
    lines.scatter(g, first);
  }
}

}  // namespace

void multiply_lines(MatrixView<const double> matrix, const Lines& lines) {
  if (lines.empty()) return;
  const Sheets<double>& g = lines.result();
  const Sheets<const double>& f = lines.values();
  if (lines.end_to_end() && suits_blas(g.first) && suits_blas(f.first)) {
    return blas_product(g.first, matrix, f.first, false);
  }
  if (lines.thin() || !suits_blas(g.first.transposed()) || !suits_blas(f.first.transposed())) {
    return multiply_copies(matrix, lines);
  }
  for (std::size_t k = 0; k < f.count; ++k) {
    blas_product(g[k].transposed(), f[k].transposed(), matrix, true);
  }
}

}  // namespace fdw::detail
