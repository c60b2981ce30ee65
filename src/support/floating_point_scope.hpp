// Control of the calling thread's floating-point environment.
#pragma once

#include <cfenv>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace fdw::detail {

/// While it lives, doubles round to nearest, keep subnormals (a program linked with -ffast-math
/// flushes them) and never trap. The caller's modes and flags come back afterwards.
///
/// Compilers do not order arithmetic against these flags: put the work to be watched in a function
/// that is not inlined.
class FloatingPointScope {
 public:
  FloatingPointScope(const FloatingPointScope&) = delete;
  FloatingPointScope& operator=(const FloatingPointScope&) = delete;

#if defined(__x86_64__)
  // <cfenv> also saves the x87 unit, which costs more than a small stencil does.
  FloatingPointScope() { _mm_setcsr(_MM_MASK_MASK); }
  ~FloatingPointScope() { _mm_setcsr(saved_); }

  /// Whether any result since construction overflowed, or lost bits to underflow.
  [[nodiscard]] bool left_range() const {
    return (_mm_getcsr() & (_MM_EXCEPT_OVERFLOW | _MM_EXCEPT_UNDERFLOW)) != 0;
  }

 private:
  unsigned saved_ = _mm_getcsr();
#else
  FloatingPointScope() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~FloatingPointScope() { std::fesetenv(&saved_); }

  [[nodiscard]] bool left_range() const {
    return std::fetestexcept(FE_OVERFLOW | FE_UNDERFLOW) != 0;
  }

 private:
  std::fenv_t saved_{};
#endif
};

}  // namespace fdw::detail
