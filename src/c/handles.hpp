// What the handles hold, and the conversions that their functions share.
#pragma once

#include <algorithm>
#include <concepts>
#include <fdweights/operators/grid_operator.hpp>
#include <utility>

#include "c/arguments.hpp"
#include "c/status.hpp"

struct fdw_stencil {
  fdw::BasicStencilOperator derivative;
};

struct fdw_compact {
  fdw::BasicCompactOperator derivative;
};

struct fdw_operator {
  fdw::GridOperator formula;
};

namespace fdw::c {

template <class D>
concept AxisDerivative =
    std::same_as<D, BasicStencilOperator> || std::same_as<D, BasicCompactOperator>;

/// Puts what `make` returns behind a new handle, which is null if that fails.
template <class Handle, std::invocable Make>
int create_handle(Handle** result, const Make& make) {
  return status_of([&] {
    pointee(result, "result") = nullptr;
    *result = new Handle{make()};
  });
}

inline Uniform uniform_grid(std::size_t count, double spacing) {
  return {.points = array_size(count, 1, "the grid"), .spacing = spacing};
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

template <AxisDerivative D>
void apply_along(const D& d, double* result, const double* values, const std::size_t* extents,
                 std::size_t axis) {
  const Extents before = given_extents(extents);
  const Extents after = detail::applied_extents(before, axis, d.rows(), d.columns());
  d.apply(cube(result, after, "result"), cube(values, before, "values"), before, axis);
}

template <AxisDerivative D>
void write_norm(const D& d, double* result, std::size_t count) {
  if (count != d.columns()) {
    detail::fail(ErrorCode::shape_mismatch, "the result has ", count,
                 " entries; give it one for each of the ", d.columns(), " nodes");
  }
  std::ranges::copy(d.norm(), array(result, count, "result").begin());
}

/// A caller's room for compressed sparse rows.
template <std::integral Index>
struct CsrArrays {
  Index* starts;
  Index* columns;
  double* values;
  std::size_t capacity;

  /// `enough` names a capacity that would do, for the message.
  template <std::integral From>
  void fill(const Csr<From>& csr, std::string_view enough) const {
    const std::size_t entries = csr.values.size();
    if (entries > capacity) {
      detail::fail(ErrorCode::shape_mismatch, "these rows have ", entries,
                   " entries, but the capacity is ", capacity, "; make room for ", enough);
    }
    copy_indices(csr.starts, array(starts, csr.starts.size(), "starts"));
    copy_indices(csr.columns, array(columns, entries, "columns"));
    std::ranges::copy(csr.values, array(values, entries, "values").begin());
  }

 private:
  template <std::integral From>
  static void copy_indices(const std::vector<From>& indices, std::span<Index> result) {
    std::ranges::transform(indices, result.begin(), [](From index) {
      if (!std::in_range<Index>(index)) {
        detail::fail(ErrorCode::limit_exceeded, "the index ", index,
                     " needs more than 32 bits; call the function that ends in csr64");
      }
      return static_cast<Index>(index);
    });
  }
};

}  // namespace fdw::c
