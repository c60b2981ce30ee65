// What the handles hold.
#pragma once

#include <concepts>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <utility>

#include "c/arguments.hpp"
#include "c/status.hpp"

/// The base of the handles that hold an operator along one axis.
struct fdw_axis_operator {
  virtual ~fdw_axis_operator() = default;
  [[nodiscard]] virtual const fdw::BasicAxisOperator& any_kind() const = 0;
};

namespace fdw::c {

template <std::derived_from<BasicAxisOperator> Kind>
struct AxisHandle : fdw_axis_operator {
  explicit AxisHandle(Kind made) : derivative(std::move(made)) {}
  [[nodiscard]] const BasicAxisOperator& any_kind() const final { return derivative; }

  Kind derivative;
};

}  // namespace fdw::c

struct fdw_stencil final : fdw::c::AxisHandle<fdw::BasicStencilOperator> {
  using AxisHandle::AxisHandle;
};

struct fdw_compact final : fdw::c::AxisHandle<fdw::BasicCompactOperator> {
  using AxisHandle::AxisHandle;
};

struct fdw_sparse {
  fdw::Csr<> entries;
  std::size_t columns;
};

struct fdw_operator {
  fdw::GridOperator formula;
};

namespace fdw::c {

/// Puts what `make` returns behind a new handle, which is null if that fails.
template <class Handle, class Made = Handle, std::invocable Make>
int create_handle(Handle** result, const Make& make) {
  return status_of([&] {
    pointee(result, "result") = nullptr;
    *result = new Made{make()};
  });
}

}  // namespace fdw::c
