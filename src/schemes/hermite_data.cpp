#include <algorithm>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/methods/hermite_data.hpp>
#include <fdweights/schemes/hermite_data.hpp>

#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace schemes {
namespace {

/// The weights, row after row, for a result of this shape.
template <SchemeScalar T>
std::vector<T> hermite_table(const Scheme<T>& scheme, std::size_t rows, std::size_t columns) {
  if (scheme.implicit_count() > 0) {
    fail(ErrorCode::invalid_argument,
         "Hermite weights take no implicit points; use compact_weights for those");
  }
  require_data_count(scheme.nodes.size());
  require_shape(rows, columns, std::ranges::max(scheme.multiplicities), scheme.nodes.size());
  return evaluate(scheme, [&](const Scheme<T>& s) {
    std::vector<T> table(rows * columns, T(0));
    add_hermite_weights<T>(s.nodes, s.multiplicities, s.points.back(), s.order,
                           {table.data(), rows, columns, columns, 1});
    return table;
  });
}

template <SchemeScalar T>
void fill_hermite(MatrixView<T> result, std::span<const T> nodes, int order,
                  const SchemeOptions<T>& options) {
  const ArithmeticScope scope;
  const auto scheme = checked_scheme(nodes, order, options);
  const auto table = hermite_table(scheme, result.rows, result.columns);
  for (std::size_t k = 0; k < result.rows; ++k) {
    const auto row = std::span(table).subspan(k * result.columns, result.columns);
    if constexpr (std::same_as<T, double>) {
      store_row(result.row_range(k, 1), row, scheme.order, options.at);
    } else {
      for (std::size_t j = 0; j < row.size(); ++j) result(k, j) = row[j];
    }
  }
}

}  // namespace
}  // namespace schemes

void hermite_stencil(MatrixView<double> result, std::span<const double> nodes, int order,
                     const SchemeOptions<double>& options) {
  schemes::fill_hermite(result, nodes, order, options);
}

void hermite_stencil(MatrixView<Mpfr> result, std::span<const Mpfr> nodes, int order,
                     const SchemeOptions<Mpfr>& options) {
  schemes::fill_hermite(result, nodes, order, options);
}

void hermite_stencil(MatrixView<Rational> result, std::span<const Rational> nodes, int order,
                     const SchemeOptions<Rational>& options) {
  schemes::fill_hermite(result, nodes, order, options);
}

}  // namespace fdw::detail
