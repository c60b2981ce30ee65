// The data go into each axis's basis, are solved for there line by line, and come back. The lines
// run along the first axis, or along a long one, which is left as a band.
#include "operators/solve/separable_inverse.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "operators/boundary/row_algebra.hpp"
#include "operators/factor/lapack.hpp"
#include "operators/factor/lu.hpp"
#include "operators/factor/memory.hpp"
#include "operators/solve/axis_basis.hpp"
#include "operators/solve/work_arrays.hpp"

namespace fdw::detail {
namespace {

/// A shorter axis is diagonalised in milliseconds.
constexpr std::size_t least_banded_axis = 256;
/// The mean number of entries in a row, past which an axis is no band.
constexpr std::size_t most_banded_width = 64;
/// A longer one would take many minutes.
constexpr std::size_t max_diagonalised_axis = 8192;
/// Eigenvectors lose this factor in accuracy, and beyond it Schur's slower basis is used.
constexpr double most_basis_condition = 1e4;

template <MatrixEntry T>
using AxisBases = std::array<std::shared_ptr<const AxisBasis<T>>, 3>;

/// Multiplies each line along an axis by m, or by its transpose. Returns the result's extents.
template <MatrixEntry T>
Extents multiply_along(T* result, const Matrix<T>& m, bool transposed, const T* values,
                       Extents extents, std::size_t axis) {
  const auto gemm = for_entries<T>(dgemm_, zgemm_);
  const auto count = [](std::size_t size) { return static_cast<int>(size); };
  const std::size_t given = extents[axis];
  const std::size_t found = extents[axis] = transposed ? m.columns() : m.rows();
  const std::size_t before = axis == 0   ? 1
                             : axis == 1 ? extents.rows
                                         : extents.rows * extents.columns;
  const std::size_t after = extents.size() / (before * found);
  const int in = count(given), out = count(found), stride = count(m.rows());
  const T one = 1, zero = 0;
  if (before == 1) {
    const int lines = count(after);
    gemm(transposed ? "T" : "N", "N", &out, &lines, &in, &one, &m(0, 0), &stride, values, &in,
         &zero, result, &out, 1, 1);
    return extents;
  }
  const int lines = count(before);
  for (std::size_t k = 0; k < after; ++k) {
    gemm("N", transposed ? "N" : "T", &lines, &out, &in, &one, values + k * before * given, &lines,
         &m(0, 0), &stride, &zero, result + k * before * found, &lines, 1, 1);
  }
  return extents;
}

/// Neighbouring indices that are solved together: one, or the two of a complex pair.
struct IndexGroup {
  std::size_t first;
  std::size_t size;
};

template <MatrixEntry T>
std::vector<IndexGroup> index_groups(std::span<const ComplexEntry> values) {
  std::vector<IndexGroup> result;
  for (std::size_t j = 0; j < values.size(); j += result.back().size) {
    result.push_back({j, std::same_as<T, double> && values[j].imag() != 0 ? 2U : 1U});
  }
  return result;
}

template <MatrixEntry T>
class DiagonalisedSum final : public SeparableInverse<T> {
 public:
  /// The axis `along` has no basis if it is left as the `band`, and nor has one that the grid
  /// lacks.
  DiagonalisedSum(AxisBases<T> bases, T constant, const Extents& extents, std::size_t along,
                  const AxisPencil<T>* band)
      : bases_(std::move(bases)),
        constant_(constant),
        extents_(extents),
        along_(along),
        across_{along == 0 ? 1U : 0U, along == 2 ? 1U : 2U} {
    double size = std::abs(constant) + (band ? largest_entry<T>(band->stiffness.values) : 0);
    for (std::size_t k = 0; k < 3; ++k) {
      values_[k] = bases_[k] ? bases_[k]->values : std::vector<ComplexEntry>(extents[k]);
      groups_[k] = index_groups<T>(values_[k]);
      strides_[k] = k == 0 ? 1 : strides_[k - 1] * values_[k - 1].size();
      size += largest_entry<ComplexEntry>(values_[k]);
    }
    least_pivot_ = entry_roundoff * size / 16;
    for (const ComplexEntry& value : values_[along]) diagonal_.push_back(entry_as<T>(value));
    if (band) factor_lines(*band);
  }

  void solve(std::span<T> result, std::span<const T> right, bool transposed) const override {
    const WorkArray<T> other(arrays_, result.size());
    // There is an even number of products, so the last one lands in the result.
    T* here = result.data();
    T* there = other.data();
    const T* values = right.data();
    Extents extents = extents_;
    const auto transform = [&](std::size_t axis, bool forward) {
      if (!bases_[axis]) return;
      const Matrix<T>& m = forward != transposed ? bases_[axis]->to : bases_[axis]->from;
      extents = multiply_along(there, m, transposed, values, extents, axis);
      std::swap(here, there);
      values = here;
    };
    for (std::size_t axis = 0; axis < 3; ++axis) transform(axis, true);
    if (values != here) std::ranges::copy(right, here);
    solve_lines(here, transposed);
    for (std::size_t axis = 3; axis-- > 0;) transform(axis, false);
  }

 private:
  template <MatrixEntry X>
  using LineFactors = std::vector<std::unique_ptr<const LuFactors<X>>>;
  /// A line's index on the two other axes.
  using LineIndex = std::array<std::size_t, 2>;

  [[nodiscard]] std::size_t length() const { return values_[along_].size(); }
  [[nodiscard]] std::size_t number(LineIndex line) const {
    return line[0] + line[1] * values_[across_[0]].size();
  }
  [[nodiscard]] ComplexEntry shift(LineIndex line) const {
    return constant_ + values_[across_[0]][line[0]] + values_[across_[1]][line[1]];
  }
  [[nodiscard]] T& at(T* x, LineIndex line, std::size_t i) const {
    return x[line[0] * strides_[across_[0]] + line[1] * strides_[across_[1]] +
             i * strides_[along_]];
  }

  void factor_lines(const AxisPencil<T>& band) {
    band_ = {band.first, band.size()};
    const auto factor = [&]<class X>(LineFactors<X>& lines, LineIndex line) {
      lines.resize(values_[across_[0]].size() * values_[across_[1]].size());
      auto& lu = lines[number(line)];
      for (double nudge = 0; !lu || lu->singular();
           nudge = 2 * nudge + 16 * least_pivot_ + 1e-300) {
        lu = lu_factors(rows_sum(rows_as<X>(band.stiffness), entry_as<X>(shift(line)) + nudge,
                                 rows_as<X>(band.mass)));
      }
    };
    for (const IndexGroup& outer : groups_[across_[1]]) {
      for (const IndexGroup& inner : groups_[across_[0]]) {
        for (std::size_t k = 0; k < inner.size * outer.size; ++k) {
          const LineIndex line{inner.first + k % inner.size, outer.first + k / inner.size};
          if (inner.size * outer.size == 1) {
            factor(std::get<LineFactors<T>>(lines_), line);
          } else {
            factor(std::get<LineFactors<ComplexEntry>>(lines_), line);
          }
        }
      }
    }
  }

  // The order matters only to triangular bases: it is that of back substitution.
  void solve_lines(T* x, bool transposed) const {
    std::vector<T> gathered(length());
    std::vector<ComplexEntry> paired(4 * length());
    const auto in_order = [&](std::size_t side, std::size_t k) {
      const std::vector<IndexGroup>& groups = groups_[across_[side]];
      return groups[transposed ? k : groups.size() - 1 - k];
    };
    for (std::size_t k = 0; k < groups_[across_[1]].size(); ++k) {
      for (std::size_t j = 0; j < groups_[across_[0]].size(); ++j) {
        const std::array groups{in_order(0, j), in_order(1, k)};
        const LineIndex line{groups[0].first, groups[1].first};
        if (groups[0].size * groups[1].size > 1) {
          solve_paired_lines(x, groups, paired, transposed);
          continue;
        }
        subtract_solved_lines(x, line, transposed);
        if (along_ == 0) {
          solve_line<T>({&at(x, line, 0), length()}, line, transposed);
          continue;
        }
        for (std::size_t i = 0; i < length(); ++i) gathered[i] = at(x, line, i);
        solve_line<T>(gathered, line, transposed);
        for (std::size_t i = 0; i < length(); ++i) at(x, line, i) = gathered[i];
      }
    }
  }

  void subtract_solved_lines(T* x, LineIndex line, bool transposed) const {
    for (std::size_t side = 0; side < 2; ++side) {
      const AxisBasis<T>* basis = bases_[across_[side]].get();
      if (basis == nullptr || basis->upper.rows() == 0) continue;
      const std::size_t own = line[side];
      const std::size_t step = strides_[along_];
      T* const target = &at(x, line, 0);
      LineIndex solved = line;
      for (std::size_t j = transposed ? 0 : own + 1; j < (transposed ? own : basis->upper.rows());
           ++j) {
        solved[side] = j;
        const T times = transposed ? basis->upper(j, own) : basis->upper(own, j);
        const T* const source = &at(x, solved, 0);
        for (std::size_t i = 0; i < length(); ++i) target[i * step] -= times * source[i * step];
      }
    }
  }

  // On the real coordinates (a, b) of a complex pair, a - ib and a + ib belong to its two
  // eigenvalues. So only these lines need complex arithmetic, and all the products stay real.
  void solve_paired_lines(T* x, const std::array<IndexGroup, 2>& groups,
                          std::span<ComplexEntry> buffer, bool transposed) const {
    const std::size_t count = groups[0].size * groups[1].size;
    const auto line = [&](std::size_t k) {
      return LineIndex{groups[0].first + k % groups[0].size, groups[1].first + k / groups[0].size};
    };
    const auto part = [&](std::size_t k) { return buffer.subspan(k * length(), length()); };
    const ComplexEntry turn(0, transposed ? 1 : -1);
    const auto mix = [&](bool back) {
      for (std::size_t gap = 1; gap < count; gap *= 2) {
        for (std::size_t k = 0; k < count; ++k) {
          for (std::size_t i = 0; i < length() && (k & gap) == 0; ++i) {
            ComplexEntry& a = part(k)[i];
            ComplexEntry& b = part(k + gap)[i];
            std::tie(a, b) = back ? std::pair(0.5 * (a + b), 0.5 * turn * (b - a))
                                  : std::pair(a + turn * b, a - turn * b);
          }
        }
      }
    };
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t i = 0; i < length(); ++i) part(k)[i] = at(x, line(k), i);
    }
    mix(false);
    for (std::size_t k = 0; k < count; ++k) solve_line<ComplexEntry>(part(k), line(k), transposed);
    mix(true);
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t i = 0; i < length(); ++i) at(x, line(k), i) = entry_as<T>(part(k)[i]);
    }
  }

  template <MatrixEntry X>
  void solve_line(std::span<X> x, LineIndex line, bool transposed) const {
    if (band_.size > 0) {
      const auto& lu = std::get<LineFactors<X>>(lines_)[number(line)];
      return lu->solve(x.subspan(band_.first, band_.size), transposed);
    }
    const X added = entry_as<X>(shift(line));
    const double least = least_pivot_;
    const T* const diagonal = diagonal_.data();
    const auto pivot = [&](std::size_t i) {
      const X sum = diagonal[i] + added;
      if constexpr (std::same_as<X, double>) {
        return std::copysign(std::max(std::abs(sum), least), sum);
      } else {
        return std::abs(sum.real()) + std::abs(sum.imag()) < least ? X(least) : sum;
      }
    };
    const Matrix<T>& upper = bases_[along_]->upper;
    if (upper.rows() > 0) {
      for (std::size_t k = 0; k < x.size(); ++k) {
        const std::size_t j = transposed ? k : x.size() - 1 - k;
        for (std::size_t i = 0; i < j && transposed; ++i) x[j] -= upper(i, j) * x[i];
        x[j] /= pivot(j);
        for (std::size_t i = 0; i < j && !transposed; ++i) x[i] -= upper(i, j) * x[j];
      }
    } else if (groups_[along_].size() == x.size()) {
#pragma omp simd
      for (std::size_t i = 0; i < x.size(); ++i) x[i] /= pivot(i);
    } else {
      for (const auto [i, size] : groups_[along_]) {
        if (size == 1) {
          x[i] /= pivot(i);
          continue;
        }
        const X real = diagonal[i] + added;
        const double turn = (transposed ? -1 : 1) * values_[along_][i].imag();
        const X determinant = real * real + turn * turn;
        std::tie(x[i], x[i + 1]) = std::pair((real * x[i] - turn * x[i + 1]) / determinant,
                                             (real * x[i + 1] + turn * x[i]) / determinant);
      }
    }
  }

  AxisBases<T> bases_;
  T constant_;
  Extents extents_;
  std::size_t along_;
  std::array<std::size_t, 2> across_;
  // These three describe the data once they are in the bases.
  std::array<std::vector<ComplexEntry>, 3> values_;
  std::array<std::vector<IndexGroup>, 3> groups_;
  std::array<std::size_t, 3> strides_{};
  std::vector<T> diagonal_;  ///< of the axis `along_`
  double least_pivot_ = 0;
  IndexGroup band_{0, 0};  ///< its interior nodes, if it is left as a band
  std::tuple<LineFactors<double>, LineFactors<ComplexEntry>> lines_;
  mutable WorkArrays<T> arrays_;
};

/// A real operator's inverse, through a complex basis.
class RealPartInverse final : public SeparableInverse<double> {
 public:
  explicit RealPartInverse(std::unique_ptr<const SeparableInverse<ComplexEntry>> inverse)
      : inverse_(std::move(inverse)) {}

  void solve(std::span<double> result, std::span<const double> right,
             bool transposed) const override {
    const WorkArray<ComplexEntry> given(arrays_, right.size());
    const WorkArray<ComplexEntry> found(arrays_, right.size());
    std::ranges::copy(right, given.begin());
    inverse_->solve(found, given, transposed);
    std::ranges::transform(found, result.begin(), entry_as<double>);
  }

 private:
  std::unique_ptr<const SeparableInverse<ComplexEntry>> inverse_;
  mutable WorkArrays<ComplexEntry> arrays_;
};

template <MatrixEntry T>
std::optional<std::size_t> banded_axis(std::span<const AxisPencil<T>> pencils, std::size_t nodes) {
  const auto longest = std::ranges::max_element(pencils, {}, &AxisPencil<T>::nodes);
  const std::size_t length = longest->nodes;
  const bool is_band = longest->stiffness.values.size() < most_banded_width * length;
  // Factors for very many lines would take more time and memory than the eigenvectors do.
  const bool is_long =
      (length > least_banded_axis && length > nodes / length) || length > max_diagonalised_axis;
  if (!is_band || !is_long) return std::nullopt;
  return static_cast<std::size_t>(longest - pencils.begin());
}

/// Null if `find_basis` fails, or loses too much.
template <MatrixEntry T, class FindBasis>
std::unique_ptr<const SeparableInverse<T>> diagonalised(std::span<const AxisPencil<T>> pencils,
                                                        T constant, const Extents& extents,
                                                        FindBasis find_basis) {
  const std::optional<std::size_t> band = banded_axis(pencils, extents.size());
  AxisBases<T> bases;
  double condition = 1;
  for (std::size_t k = 0; k < pencils.size(); ++k) {
    if (k != band && pencils[k].size() > max_diagonalised_axis) return nullptr;
  }
  for (std::size_t k = 0; k < pencils.size(); ++k) {
    if (k == band) continue;
    for (std::size_t earlier = 0; earlier < k && !bases[k]; ++earlier) {
      if (pencils[earlier] == pencils[k]) bases[k] = bases[earlier];
    }
    if (!bases[k]) {
      std::optional<AxisBasis<T>> basis = find_basis(pencils[k]);
      if (!basis) return nullptr;
      bases[k] = std::make_shared<const AxisBasis<T>>(std::move(*basis));
    }
    condition *= bases[k]->condition;
    if (!(condition <= most_basis_condition)) return nullptr;
  }
  return std::make_unique<const DiagonalisedSum<T>>(
      std::move(bases), constant, extents, band.value_or(0), band ? &pencils[*band] : nullptr);
}

}  // namespace

template <MatrixEntry T>
std::unique_ptr<const SeparableInverse<T>> separable_inverse(const SeparableSum<T>& sum,
                                                             const Constraints& grid) {
  reserve_blas_buffer();
  std::vector<AxisPencil<T>> pencils;
  for (const LineConditions& axis : grid.axes()) {
    const Constraints line({axis.alone()});
    if (!line.solvable()) return nullptr;
    const EntryRows<T> identity = diagonal_rows<T>(std::vector<T>(line.nodes(), 1));
    pencils.push_back({line.eliminate(sum.axes[axis.layout().number]), line.eliminate(identity),
                       axis.count(End::first), line.nodes()});
    if (std::isinf(largest_entry<T>(pencils.back().stiffness.values))) return nullptr;
  }
  auto inverse = diagonalised<T>(pencils, sum.constant, grid.extents(), eigenvector_basis<T>);
  if (inverse) return inverse;

  // Strong advection makes the eigenvectors nearly parallel.
  std::vector<AxisPencil<ComplexEntry>> widened;
  widened.reserve(pencils.size());
  for (const AxisPencil<T>& pencil : pencils) {
    widened.push_back({rows_as<ComplexEntry>(pencil.stiffness), rows_as<ComplexEntry>(pencil.mass),
                       pencil.first, pencil.nodes});
  }
  auto triangular = diagonalised<ComplexEntry>(widened, sum.constant, grid.extents(), schur_basis);
  if constexpr (std::same_as<T, double>) {
    return triangular ? std::make_unique<const RealPartInverse>(std::move(triangular)) : nullptr;
  } else {
    return triangular;
  }
}

template std::unique_ptr<const SeparableInverse<double>> separable_inverse(
    const SeparableSum<double>&, const Constraints&);
template std::unique_ptr<const SeparableInverse<ComplexEntry>> separable_inverse(
    const SeparableSum<ComplexEntry>&, const Constraints&);

}  // namespace fdw::detail
