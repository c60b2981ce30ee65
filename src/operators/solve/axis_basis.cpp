#include "operators/solve/axis_basis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "operators/factor/lapack.hpp"
#include "operators/factor/lu.hpp"

namespace fdw::detail {
namespace {

/// LAPACK's blocked routines want some dozens of columns to work in.
constexpr int work_columns = 80;

template <MatrixEntry T>
Matrix<T> full_matrix(const EntryRows<T>& a) {
  Matrix<T> result(a.rows(), a.rows());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      result(i, a.columns[k]) = a.values[k];
    }
  }
  return result;
}

template <MatrixEntry T>
std::span<T> matrix_column(Matrix<T>& a, std::size_t j) {
  return {&a(0, j), a.rows()};
}

template <MatrixEntry T>
double frobenius_norm(const Matrix<T>& a) {
  double sum = 0;
  for (const T& value : std::span(a.view().data, a.rows() * a.columns())) sum += std::norm(value);
  return std::sqrt(sum);
}

template <MatrixEntry T>
std::optional<Matrix<T>> matrix_inverse(Matrix<T> a) {
  const int n = static_cast<int>(a.rows());
  std::vector<int> pivots(a.rows());
  int info = 0;
  for_entries<T>(dgetrf_, zgetrf_)(&n, &n, &a(0, 0), &n, pivots.data(), &info);
  if (info != 0) return std::nullopt;
  Matrix<T> result(a.rows(), a.rows());
  for (std::size_t i = 0; i < a.rows(); ++i) result(i, i) = 1;
  for_entries<T>(dgetrs_, zgetrs_)("N", &n, &n, &a(0, 0), &n, pivots.data(), &result(0, 0), &n,
                                   &info, 1);
  return result;
}

/// The d for which diag(d) A diag(1 / d) is symmetric, as the root of a norm makes an operator that
/// sums by parts. Nothing if there is none.
std::optional<std::vector<double>> symmetric_scaling(const Matrix<double>& a) {
  std::vector<double> d(a.rows(), 1);
  for (std::size_t i = 1; i < a.rows(); ++i) {
    const double ratio = a(i - 1, i) == a(i, i - 1) ? 1 : a(i - 1, i) / a(i, i - 1);
    d[i] = d[i - 1] * std::sqrt(ratio);
    if (!std::isnormal(d[i])) return std::nullopt;
  }
  for (std::size_t j = 0; j < a.rows(); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      const double miss = a(i, j) * (d[i] / d[j]) - a(j, i) * (d[j] / d[i]);
      const double size = std::max(std::abs(a(i, i)), std::abs(a(j, j)));
      if (!(std::abs(miss) <= 32 * entry_roundoff * size)) return std::nullopt;
    }
  }
  return d;
}

std::optional<AxisBasis<double>> symmetric_basis(Matrix<double> a, std::span<const double> d) {
  const std::size_t size = a.rows();
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < j; ++i)
      a(i, j) = (a(i, j) * d[i] / d[j] + a(j, i) * d[j] / d[i]) / 2;
  }
  const int n = static_cast<int>(size);
  const int work_size = n * (2 * n + work_columns);
  const int indices_size = 3 + 5 * n;
  std::vector<double> values(size);
  std::vector<double> work(static_cast<std::size_t>(work_size));
  std::vector<int> indices(static_cast<std::size_t>(indices_size));
  int info = 0;
  dsyevd_("V", "U", &n, &a(0, 0), &n, values.data(), work.data(), &work_size, indices.data(),
          &indices_size, &info, 1, 1);
  if (info != 0) return std::nullopt;
  Matrix<double> to(size, size);
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < size; ++i) {
      to(j, i) = a(i, j) * d[i];
      a(i, j) /= d[i];
    }
  }
  return AxisBasis<double>{std::move(to), std::move(a), {values.begin(), values.end()}};
}

template <MatrixEntry T>
std::optional<AxisBasis<T>> general_basis(Matrix<T> a) {
  const std::size_t size = a.rows();
  const int n = static_cast<int>(size);
  const int work_size = n * 2 * work_columns;
  AxisBasis<T> result{{}, Matrix<T>(size, size), std::vector<ComplexEntry>(size)};
  std::vector<T> work(static_cast<std::size_t>(work_size));
  std::vector<double> parts(2 * size);
  int info = 0;
  if constexpr (std::same_as<T, double>) {
    dgeev_("N", "V", &n, &a(0, 0), &n, parts.data(), &parts[size], nullptr, &n, &result.from(0, 0),
           &n, work.data(), &work_size, &info, 1, 1);
    for (std::size_t i = 0; i < size; ++i) result.values[i] = {parts[i], parts[size + i]};
  } else {
    zgeev_("N", "V", &n, &a(0, 0), &n, result.values.data(), nullptr, &n, &result.from(0, 0), &n,
           work.data(), &work_size, parts.data(), &info, 1, 1);
  }
  if (info != 0) return std::nullopt;
  std::optional<Matrix<T>> inverse = matrix_inverse(result.from);
  if (!inverse) return std::nullopt;
  result.to = std::move(*inverse);
  return result;
}

/// Finds a basis for M^-1 K with `decompose`, and lays it out on all the nodes.
template <MatrixEntry T, class Decompose>
std::optional<AxisBasis<T>> pencil_basis(const AxisPencil<T>& pencil, Decompose decompose) {
  const std::size_t size = pencil.size();
  const auto mass = lu_factors(pencil.mass);
  if (mass->singular()) return std::nullopt;
  Matrix<T> a = full_matrix(pencil.stiffness);
  for (std::size_t j = 0; j < size; ++j) {
    mass->solve(matrix_column(a, j), false);
    // LAPACK prints, and may stop, if it is given anything else than numbers.
    if (std::isinf(largest_entry<T>(matrix_column(a, j)))) return std::nullopt;
  }
  std::optional<AxisBasis<T>> basis = decompose(std::move(a));
  if (!basis) return std::nullopt;
  basis->condition =
      frobenius_norm(basis->to) * frobenius_norm(basis->from) / static_cast<double>(size);

  Matrix<T> to(size, pencil.nodes);
  Matrix<T> from(pencil.nodes, size);
  std::vector<T> row(size);
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < size; ++i) row[i] = basis->to(j, i);
    mass->solve(row, true);
    for (std::size_t i = 0; i < size; ++i) {
      to(j, pencil.first + i) = row[i];
      from(pencil.first + i, j) = basis->from(i, j);
    }
  }
  basis->to = std::move(to);
  basis->from = std::move(from);
  return basis;
}

std::optional<AxisBasis<ComplexEntry>> unitary_basis(Matrix<ComplexEntry> a) {
  const std::size_t size = a.rows();
  const int n = static_cast<int>(size);
  const int work_size = n * 2 * work_columns;
  AxisBasis<ComplexEntry> result{{size, size}, {size, size}, std::vector<ComplexEntry>(size)};
  std::vector<ComplexEntry> work(static_cast<std::size_t>(work_size));
  std::vector<double> real_work(size);
  int selected = 0;
  int info = 0;
  zgees_("V", "N", nullptr, &n, &a(0, 0), &n, &selected, result.values.data(), &result.from(0, 0),
         &n, work.data(), &work_size, real_work.data(), nullptr, &info, 1, 1);
  if (info != 0) return std::nullopt;
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < size; ++i) result.to(j, i) = std::conj(result.from(i, j));
  }
  result.upper = std::move(a);
  return result;
}

}  // namespace

template <MatrixEntry T>
bool AxisPencil<T>::operator==(const AxisPencil& other) const {
  const auto same = [](const EntryRows<T>& a, const EntryRows<T>& b) {
    return a.starts == b.starts && a.columns == b.columns && a.values == b.values;
  };
  return first == other.first && nodes == other.nodes && same(stiffness, other.stiffness) &&
         same(mass, other.mass);
}

template <MatrixEntry T>
std::optional<AxisBasis<T>> eigenvector_basis(const AxisPencil<T>& pencil) {
  return pencil_basis(pencil, [](Matrix<T> a) {
    if constexpr (std::same_as<T, double>) {
      if (const auto d = symmetric_scaling(a)) return symmetric_basis(std::move(a), *d);
    }
    return general_basis(std::move(a));
  });
}

std::optional<AxisBasis<ComplexEntry>> schur_basis(const AxisPencil<ComplexEntry>& pencil) {
  return pencil_basis(pencil, unitary_basis);
}

template struct AxisPencil<double>;
template struct AxisPencil<ComplexEntry>;
template std::optional<AxisBasis<double>> eigenvector_basis(const AxisPencil<double>&);
template std::optional<AxisBasis<ComplexEntry>> eigenvector_basis(const AxisPencil<ComplexEntry>&);

}  // namespace fdw::detail
