// From C's descriptions of lines, ends and arrays on grids to the library's.
#pragma once

#include <complex>
#include <concepts>
#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/operators/conditions.hpp>
#include <fdweights/support/extents.hpp>

#include "c/arguments.hpp"

namespace fdw::c {

inline Uniform uniform_grid(std::size_t count, double spacing) {
  return {.points = array_size(count, 1, "the grid"), .spacing = spacing};
}

/// Calls `make` with the line's nodes, or with its Uniform grid.
template <std::invocable<Uniform> Make>
auto on_line(const fdw_line* line, const Make& make) {
  const auto& [nodes, count, spacing] = pointee(line, "line");
  if ((nodes == nullptr) == (spacing == 0)) {
    detail::fail(ErrorCode::invalid_argument, "the line has ",
                 nodes == nullptr ? "neither nodes nor" : "both nodes and",
                 " a spacing; give one of the two");
  }
  return nodes == nullptr ? make(uniform_grid(count, spacing)) : make(array(nodes, count, "nodes"));
}

inline std::size_t cube_size(const Extents& extents, std::string_view name) {
  return array_size(array_size(extents.rows, extents.columns, name), extents.slices, name);
}

/// Refuses extents that no array can have.
inline Extents given_extents(const std::size_t* extents) {
  const auto sizes = array(extents, 3, "extents");
  const Extents given{sizes[0], sizes[1], sizes[2]};
  cube_size(given, "values");
  return given;
}

template <class T>
std::span<T> cube(T* data, const Extents& extents, std::string_view name) {
  return array(data, cube_size(extents, name), name);
}

/// C's complex numbers are pairs of doubles, laid out as those of C++ are.
inline std::complex<double>* as_complex(double* pairs) {
  return reinterpret_cast<std::complex<double>*>(pairs);
}
inline const std::complex<double>* as_complex(const double* pairs) {
  return reinterpret_cast<const std::complex<double>*>(pairs);
}

inline End end_numbered(int end) {
  if (end != FDW_END_FIRST && end != FDW_END_LAST) {
    detail::fail(ErrorCode::invalid_argument, "the end is ", end,
                 "; it must be FDW_END_FIRST or FDW_END_LAST");
  }
  return static_cast<End>(end);
}

}  // namespace fdw::c
