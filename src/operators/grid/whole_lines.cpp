#include "operators/grid/whole_lines.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <span>
#include <vector>

namespace fdw::detail {
namespace {

/// Whether every row's weights sum to zero, but for their rounding. An operator from a matrix need
/// not state its order, so it is tried on a constant, beside a line with no pattern.
bool annihilates_constants(const BasicAxisOperator& d) {
  const std::size_t n = d.columns();
  std::vector<double> values(2 * n, 1);
  for (std::size_t j = 0; j < n; ++j) values[n + j] = std::sin(static_cast<double>(j * j + 1));
  std::vector<double> result(2 * d.rows());
  d.apply(result, values, {n, 2}, 0);
  std::array<double, 2> largest{};
  for (std::size_t i = 0; i < result.size(); ++i) {
    largest[i / d.rows()] = std::max(largest[i / d.rows()], std::abs(result[i]));
  }
  return largest[0] <= 0x1p-36 * largest[1];
}

template <class Wide, class Narrow>
void apply_widened(const BasicAxisOperator& d, std::size_t axis, Narrow* result,
                   const Narrow* values, const Extents& shape, ScratchPool& pool) {
  const ScratchPool::Loan<Wide> from(pool, shape.size());
  const ScratchPool::Loan<Wide> to(pool, shape.size() / d.columns() * d.rows());
  const std::span<Wide> wide = from.entries();
  std::copy_n(values, wide.size(), wide.begin());
  // Differences from each line's first value make the derivative of a constant exactly zero.
  if (annihilates_constants(d)) {
    const std::size_t inner =
        std::array{std::size_t{1}, shape.rows, shape.rows * shape.columns}[axis];
    for (std::size_t start = 0; start < wide.size(); start += inner * d.columns()) {
      for (std::size_t j = 0; j < d.columns(); ++j) {
        for (std::size_t i = start; i < start + inner; ++i) wide[i + j * inner] -= Wide(values[i]);
      }
    }
  }
  d.apply(to.entries(), wide, shape, axis);
  std::ranges::transform(to.entries(), result, [](Wide z) { return static_cast<Narrow>(z); });
}

template <class Wide, class Narrow>
void apply_typed(const BasicAxisOperator& d, std::size_t axis, void* result,
                 const ArrayView& values, ScratchPool& pool) {
  const Extents& shape = values.extents;
  if (values.single_precision) {
    return apply_widened<Wide>(d, axis, static_cast<Narrow*>(result),
                               static_cast<const Narrow*>(values.data), shape, pool);
  }
  d.apply(std::span(static_cast<Wide*>(result), shape.size() / d.columns() * d.rows()),
          std::span(static_cast<const Wide*>(values.data), shape.size()), shape, axis);
}

}  // namespace

void apply_to_whole_lines(const BasicAxisOperator& d, std::size_t axis, void* result,
                          const ArrayView& values, ScratchPool& pool) {
  if (values.extents.size() == 0 || d.rows() == 0) return;
  if (!values.complex) return apply_typed<double, float>(d, axis, result, values, pool);
  apply_typed<std::complex<double>, std::complex<float>>(d, axis, result, values, pool);
}

}  // namespace fdw::detail
