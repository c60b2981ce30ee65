// A hint on how to address memory.
#pragma once

namespace fdw::detail {

/// Hides a value's origin from the optimiser. GCC otherwise works out every address of a loop in
/// advance, and keeps them on the stack; this way it forms them from the value, in its register.
template <class Value>
[[gnu::always_inline]] inline void keep_in_register(Value& value) {
  asm volatile("" : "+r"(value));
}

}  // namespace fdw::detail
