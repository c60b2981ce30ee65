#pragma once

#include <fdweights/fdweights.h>

#include <cmath>
#include <cstddef>
#include <memory>
#include <string_view>
#include <vector>

#include "support/testing.hpp"

namespace fdw::test {

using Doubles = std::vector<double>;

/// Checks that the call just made returned this status, and left a message that holds `words`.
inline void check_status(int status, int expected, std::string_view words) {
  const std::string_view message = fdw_last_error();
  INFO(message << "; expected: " << words);
  CHECK(status == expected);
  CHECK(message.find(words) != std::string_view::npos);
}

inline void check_doubles(const Doubles& found, const Doubles& expected, double tolerance = 1e-14) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    INFO("entry " << i << " is " << found[i] << ", and should be " << expected[i]);
    CHECK(std::abs(found[i] - expected[i]) <= tolerance);
  }
}

struct DestroyHandle {
  void operator()(fdw_stencil* handle) const { fdw_stencil_destroy(handle); }
  void operator()(fdw_compact* handle) const { fdw_compact_destroy(handle); }
  void operator()(fdw_operator* handle) const { fdw_operator_destroy(handle); }
  void operator()(fdw_axis_operator* handle) const { fdw_axis_operator_destroy(handle); }
  void operator()(fdw_sparse* handle) const { fdw_sparse_destroy(handle); }
  void operator()(fdw_cloud* handle) const { fdw_cloud_destroy(handle); }
  void operator()(fdw_boundary* handle) const { fdw_boundary_destroy(handle); }
  void operator()(fdw_factors* handle) const { fdw_factors_destroy(handle); }
  void operator()(fdw_weno* handle) const { fdw_weno_destroy(handle); }
};

template <class Handle>
using OwnedHandle = std::unique_ptr<Handle, DestroyHandle>;

/// The handle that one of the functions named create makes of these arguments.
template <class Handle, class... Parameters, class... Arguments>
OwnedHandle<Handle> created(int (*create)(Handle**, Parameters...), Arguments... arguments) {
  Handle* made = nullptr;
  const int status = create(&made, arguments...);
  INFO(fdw_last_error());
  REQUIRE(status == FDW_OK);
  return OwnedHandle<Handle>(made);
}

}  // namespace fdw::test
