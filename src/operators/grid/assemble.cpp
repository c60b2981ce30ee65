// Each row is gathered from the rows of the factors, so time and memory follow the entries.
#include "operators/grid/assemble.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/support/error.hpp>
#include <memory>
#include <optional>
#include <vector>

#include "operators/grid/checks.hpp"

namespace fdw::detail {
namespace {

using SplitMatrix = std::array<Csr<>, 2>;

void require_few_entries(std::size_t rows, std::size_t width) {
  if (rows <= max_grid_entries / std::max<std::size_t>(width, 1)) return;
  fail(ErrorCode::limit_exceeded, "a matrix of ", rows, " rows with up to ", width,
       " entries each is past the limit of ", max_grid_entries, "; use apply(), which needs none");
}

/// A compact or a dense operator as a star: its columns are what it makes of the unit vectors.
Star as_star(const WholeLines& whole) {
  const std::size_t rows = whole.rows();
  const std::size_t columns = whole.columns();
  std::vector<double> identity(columns * columns);
  for (std::size_t j = 0; j < columns; ++j) identity[j + j * columns] = 1;
  std::vector<double> matrix(rows * columns);
  std::visit(
      [&](const auto& d) {
        d.apply(std::span(matrix), identity, {columns, columns}, 0);
      },
      whole.d);
  const auto source = [&](AxisStencil::Taps& taps, std::size_t i) {
    for (std::size_t j = 0; j < columns; ++j) {
      taps.push_back({static_cast<std::ptrdiff_t>(j - i), matrix[i + j * rows]});
    }
  };
  Star star;
  star.arms[whole.axis] = {std::make_shared<TabledStencil>(AxisStencil(rows, columns, source)), 1};
  return star;
}

/// A sum of stars, times the matrix of whatever acts before them.
struct MatrixTerm {
  std::vector<Star> stars;
  GridShape shape;  ///< of what the stars act on
  std::optional<SplitMatrix> right;

  /// At least the number of entries in any row.
  [[nodiscard]] std::size_t width() const {
    std::size_t taps = 0;
    for (const Star& star : stars) {
      if (star.diagonal != 0) ++taps;
      for (const Arm& arm : star.arms) taps += arm.stencil ? arm.stencil->width() : 0;
    }
    if (!right) return taps;
    std::size_t widest = 0;
    const auto& [real, imaginary] = *right;
    for (std::size_t r = 1; r < real.starts.size(); ++r) {
      widest = std::max({widest, real.starts[r] - real.starts[r - 1],
                         imaginary.starts[r] - imaginary.starts[r - 1]});
    }
    return taps * widest;
  }
};

/// One row of a sum of terms.
class RowGatherer {
 public:
  void add(const MatrixTerm& term, const GridShape& point, std::size_t row) {
    const GridShape strides{1, term.shape[0], term.shape[0] * term.shape[1]};
    const std::size_t origin = point[0] + point[1] * strides[1] + point[2] * strides[2];
    for (const Star& star : term.stars) {
      const std::complex<double> factor = star.factor * (star.field ? (*star.field)[row] : 1.0);
      if (star.diagonal != 0) add_row_of(term, origin, factor * star.diagonal);
      for (std::size_t axis = 0; axis < star.arms.size(); ++axis) {
        const Arm& arm = star.arms[axis];
        if (!arm.stencil) continue;
        arm.stencil->for_each_tap(point[axis], [&](std::ptrdiff_t offset, double weight) {
          add_row_of(term, origin + static_cast<std::size_t>(offset) * strides[axis],
                     factor * (arm.weight * weight));
        });
      }
    }
  }

  /// Appends the row, with one entry a column and no zeros, and starts another.
  void move_to(SplitMatrix& matrix) {
    std::sort(entries_.begin(), entries_.end(),
              [](const Entry& a, const Entry& b) { return a.column < b.column; });
    for (std::size_t k = 0; k < entries_.size();) {
      const std::size_t column = entries_[k].column;
      std::complex<double> sum = 0;
      for (; k < entries_.size() && entries_[k].column == column; ++k) sum += entries_[k].value;
      append(matrix[0], column, sum.real());
      append(matrix[1], column, sum.imag());
    }
    for (Csr<>& part : matrix) part.starts.push_back(part.values.size());
    entries_.clear();
  }

 private:
  struct Entry {
    std::size_t column;
    std::complex<double> value;
  };

  void add_row_of(const MatrixTerm& term, std::size_t row, std::complex<double> factor) {
    if (!term.right) return entries_.push_back({row, factor});
    for (const Csr<>& part : *term.right) {
      for (std::size_t k = part.starts[row]; k < part.starts[row + 1]; ++k) {
        entries_.push_back({part.columns[k], factor * part.values[k]});
      }
      factor = {-factor.imag(), factor.real()};
    }
  }

  static void append(Csr<>& part, std::size_t column, double value) {
    if (value == 0) return;
    if (!std::isfinite(value)) {
      fail(ErrorCode::out_of_range, "the entry in row ", part.starts.size() - 1, " and column ",
           column, " overflows; rescale the problem");
    }
    part.columns.push_back(column);
    part.values.push_back(value);
  }

  std::vector<Entry> entries_;
};

SplitMatrix add_terms(std::span<const MatrixTerm> terms, std::size_t columns) {
  const GridShape shape = shape_after(terms[0].stars[0], terms[0].shape);
  const std::size_t rows = points_in(shape);
  std::size_t width = 0;
  for (const MatrixTerm& term : terms) width = std::min(width + term.width(), columns);
  require_few_entries(rows, width);

  SplitMatrix matrix;
  for (Csr<>& part : matrix) {
    part.starts.reserve(rows + 1);
    part.starts.push_back(0);
  }
  RowGatherer gatherer;
  for (std::size_t row = 0; row < rows; ++row) {
    const GridShape point{row % shape[0], row / shape[0] % shape[1], row / shape[0] / shape[1]};
    for (const MatrixTerm& term : terms) gatherer.add(term, point, row);
    gatherer.move_to(matrix);
  }
  return matrix;
}

SplitMatrix matrix_of_formula(const Formula& formula, const GridShape& shape) {
  std::vector<MatrixTerm> terms;
  for (const Pass& pass : formula.passes) {
    MatrixTerm term{{}, shape, std::nullopt};
    if (pass.input) {
      term.right = matrix_of_formula(*pass.input, shape);
      term.shape = shape_after(*pass.input, shape);
    }
    if (pass.whole) {
      const GridShape after = shape_after(*pass.whole, term.shape);
      const std::size_t nodes = pass.whole->columns();
      require_few_entries(std::max({points_in(after), pass.whole->rows(), nodes}), nodes);
      term.stars = {as_star(*pass.whole)};
      term.right = add_terms({&term, 1}, points_in(shape));
      term.shape = after;
    }
    term.stars = pass.stars;
    terms.push_back(std::move(term));
  }
  return add_terms(terms, points_in(shape));
}

}  // namespace

std::array<Csr<>, 2> assemble_formula(const Formula& formula, const GridShape& shape) {
  require_few_entries(points_in(shape_after(formula, shape)), 1);
  return matrix_of_formula(formula, shape);
}

}  // namespace fdw::detail
