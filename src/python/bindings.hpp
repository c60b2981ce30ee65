// The topics of the module fdweights._core, and the arguments that several of them take.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <fdweights/grids.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/error.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/weights/options.hpp>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "python/casters.hpp"
#include "python/unlocked.hpp"

namespace fdw::python {

void bind_grids(nb::module_& module);
void bind_weights(nb::module_& module);
void bind_schemes(nb::module_& module);
void bind_integrals(nb::module_& module);
void bind_operators(nb::module_& module);
void bind_grid_operator(nb::module_& module);
void bind_boundary(nb::module_& module);
void bind_waves(nb::module_& module);
void bind_scattered(nb::module_& module);
void bind_cells(nb::module_& module);
void bind_analysis(nb::module_& module);
void bind_series(nb::module_& module);

using Complex = std::complex<double>;
using Name = std::string_view;
using Doubles = std::vector<double>;
using Indices = std::vector<std::size_t>;
/// Fastest first.
using Sizes = std::array<std::size_t, 3>;
using DenseMatrix = nb::ndarray<const double, nb::ndim<2>, nb::f_contig, nb::device::cpu>;

template <class T>
using MaybeList = std::optional<std::vector<T>>;
template <class T>
using MaybeEnds = std::optional<std::pair<T, T>>;
/// Compressed rows in SciPy's order: values, columns, starts.
template <class T>
using Compressed = std::tuple<std::vector<T>, Indices, Indices>;

/// The enumerator of that name. The error for any other text lists the names.
template <class Enum>
Enum chosen(Name text, Name noun, std::initializer_list<std::pair<Name, Enum>> choices) {
  std::string names;
  for (const auto& [name, choice] : choices) {
    if (name == text) return choice;
    names.append(names.empty() ? "" : ", ").append(name);
  }
  detail::fail(ErrorCode::invalid_argument, "unknown ", noun, " '", text, "'; choose from ", names);
}

inline Rounding rounding_named(Name text) {
  return chosen<Rounding>(text, "rounding",
                          {{"standard", Rounding::standard}, {"correct", Rounding::correct}});
}

/// Refers to the list.
template <class T>
OptionalValues<T> viewed(const MaybeList<T>& list) {
  return list ? OptionalValues<T>(std::span<const T>(*list)) : OptionalValues<T>();
}

template <class T>
std::optional<Interval<T>> as_interval(const MaybeEnds<T>& ends) {
  if (!ends) return std::nullopt;
  return Interval<T>{ends->first, ends->second};
}

template <class T>
std::span<T> as_span(const Flat<T>& array) {
  return {array.data(), array.size()};
}

inline MatrixView<const double> as_view(const DenseMatrix& matrix) {
  return {matrix.data(), matrix.shape(0), matrix.shape(1)};
}

inline Extents as_extents(const Sizes& sizes) { return {sizes[0], sizes[1], sizes[2]}; }

template <Packed T>
Csr<std::size_t, T> as_csr(Compressed<T> rows) {
  auto& [values, columns, starts] = rows;
  return {std::move(starts), std::move(columns), std::move(values)};
}

/// From a Csr, or from detail::SparseRows.
template <class Rows>
auto compressed(Rows rows) {
  return std::tuple(std::move(rows.values), std::move(rows.columns), std::move(rows.starts));
}

}  // namespace fdw::python
