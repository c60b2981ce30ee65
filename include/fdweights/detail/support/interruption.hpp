// Where a long call may be ended from outside.
#pragma once

#include <fdweights/export.h>

#include <concepts>
#include <type_traits>

namespace fdw::detail {

/// Does nothing, unless a front end is waiting for a signal on this thread; it may then throw.
FDW_API void interruption_point();

/// The same, in a loop that is long only where the scalar has digits on the heap.
template <std::destructible T>
void interruption_point_for() {
  if constexpr (!std::is_trivially_destructible_v<T>) interruption_point();
}

}  // namespace fdw::detail
