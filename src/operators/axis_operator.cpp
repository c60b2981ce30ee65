#include <algorithm>
#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/support/error.hpp>
#include <numeric>

#include "operators/axis_kind.hpp"
#include "support/named.hpp"

namespace fdw {
namespace detail {
namespace {

void apply_kind(const AxisKind& kind, const Lines& lines) {
  if (!lines.empty()) kind.apply(lines);
}

}  // namespace

void visit_matrix_rows(MatrixView<const double> matrix, const RowVisitor& visit) {
  std::vector<std::size_t> indices(matrix.columns);
  std::iota(indices.begin(), indices.end(), 0);
  std::vector<double> weights(matrix.columns);
  for (std::size_t i = 0; i < matrix.rows; ++i) {
    for (std::size_t j = 0; j < matrix.columns; ++j) weights[j] = matrix(i, j);
    visit(indices, weights);
  }
}

void AxisKind::visit_rows(RowRange range, const RowVisitor& visit) const {
  const std::size_t n = facts_.columns;
  const std::size_t block = std::min<std::size_t>(n, 64);
  Matrix<double> wanted(range.count, n), units(n, block), images(facts_.rows, block);
  for (std::size_t done = 0; done < n; done += block) {
    const std::size_t first = std::min(done, n - block);
    for (std::size_t j = 0; j < block; ++j) units(first + j, j) = 1;
    apply_kind(*this, {images.view(), std::as_const(units).view(), facts_.rows, n});
    for (std::size_t j = 0; j < block; ++j) {
      units(first + j, j) = 0;
      for (std::size_t i = 0; i < range.count; ++i) {
        wanted(i, first + j) = images(range.first + i, j);
      }
    }
  }
  visit_matrix_rows(wanted.view(), visit);
}

}  // namespace detail

std::string_view name(Closure closure) {
  switch (closure) {
    case Closure::one_sided:
      return "one-sided";
    case Closure::sbp:
      return "sbp";
  }
  detail::fail(ErrorCode::invalid_argument, "there is no closure number ",
               static_cast<int>(closure), "; give Closure::one_sided or Closure::sbp");
}

Closure closure_named(std::string_view text) {
  return detail::named(text, all_closures, "closure");
}

std::size_t BasicAxisOperator::rows() const { return kind_->facts().rows; }
std::size_t BasicAxisOperator::columns() const { return kind_->facts().columns; }
std::size_t BasicAxisOperator::width() const { return kind_->facts().width; }
int BasicAxisOperator::order() const { return kind_->facts().order; }
int BasicAxisOperator::accuracy() const { return kind_->facts().accuracy; }
int BasicAxisOperator::inner_accuracy() const { return kind_->facts().inner_accuracy; }
std::optional<double> BasicAxisOperator::period() const { return kind_->facts().period; }
Closure BasicAxisOperator::closure() const { return kind_->facts().closure; }

std::vector<double> BasicAxisOperator::norm() const {
  if (closure() != Closure::sbp) {
    detail::fail(ErrorCode::invalid_argument,
                 "an operator with the one-sided closure has no norm; build it with Closure::sbp");
  }
  return kind_->norm();
}

void BasicAxisOperator::apply(std::span<double> result, std::span<const double> values) const {
  apply(detail::as_row(result).transposed(), detail::as_row(values).transposed());
}

void BasicAxisOperator::apply(std::span<Complex> result, std::span<const Complex> values) const {
  apply(detail::as_row(result).transposed(), detail::as_row(values).transposed());
}

void BasicAxisOperator::apply(MatrixView<double> result, MatrixView<const double> values) const {
  detail::apply_kind(*kind_, {result, values, rows(), columns()});
}

void BasicAxisOperator::apply(MatrixView<Complex> result, MatrixView<const Complex> values) const {
  detail::apply_kind(*kind_, {result, values, rows(), columns()});
}

void BasicAxisOperator::apply(std::span<double> result, std::span<const double> values,
                              const Extents& extents, std::size_t axis) const {
  detail::apply_kind(*kind_, {result, values, extents, axis, rows(), columns()});
}

void BasicAxisOperator::apply(std::span<Complex> result, std::span<const Complex> values,
                              const Extents& extents, std::size_t axis) const {
  detail::apply_kind(*kind_, {result, values, extents, axis, rows(), columns()});
}

void BasicAxisOperator::require_rows(std::size_t first, std::size_t count,
                                     std::size_t max_index) const {
  if (first > rows() || count > rows() - first) {
    detail::fail(ErrorCode::invalid_argument, count, " rows from row ", first,
                 " run past the operator's ", rows(), "; give the first row and a count");
  }
  if (columns() - 1 > max_index || count * width() > max_index) {
    detail::fail(ErrorCode::limit_exceeded, count * width(), " entries in ", columns(),
                 " columns are too many for indices that end at ", max_index,
                 "; use a wider index type");
  }
  constexpr std::size_t max_full_entries = 1'000'000'000;
  if (!kind_->facts().local && count * width() > max_full_entries) {
    detail::fail(ErrorCode::limit_exceeded, count, " full rows of ", width(),
                 " entries are past the limit of ", max_full_entries,
                 " entries; apply the operator without its matrix");
  }
}

void BasicAxisOperator::visit_rows(std::size_t first, std::size_t count,
                                   const detail::RowVisitor& visit) const {
  kind_->visit_rows({first, count}, visit);
}

}  // namespace fdw
