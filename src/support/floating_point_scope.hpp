// Control of the calling thread's floating-point environment.
#pragma once

#include <cfenv>
#include <cstdint>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace fdw::detail {

/// While it lives, numbers round to nearest, keep subnormals (a program linked with -ffast-math
/// flushes them) and never trap. The caller's modes and flags come back afterwards.
///
/// Compilers do not order arithmetic against these flags: put the work to be watched in a function
/// that is not inlined.
class FloatingPointScope {
 public:
  FloatingPointScope(const FloatingPointScope&) = delete;
  FloatingPointScope& operator=(const FloatingPointScope&) = delete;

#if defined(__x86_64__)
  // <cfenv> always saves the x87 unit, which costs more than a small stencil does. That unit does
  // long doubles, and is saved here only if the caller has changed its modes. So their flags may
  // stay raised.
  FloatingPointScope() {
    _mm_setcsr(_MM_MASK_MASK);
    asm volatile("fnstcw %0" : "=m"(x87_modes_));
    if (x87_modes_ == usual_x87_modes) return;
    asm volatile("fnstenv %0\n\tfldcw %1" : "=m"(x87_saved_) : "m"(usual_x87_modes) : "memory");
  }
  ~FloatingPointScope() {
    if (x87_modes_ != usual_x87_modes) asm volatile("fldenv %0" : : "m"(x87_saved_) : "memory");
    _mm_setcsr(saved_);
  }

  /// Whether any result since construction overflowed, or lost bits to underflow.
  [[nodiscard]] bool left_range() const {
    return (_mm_getcsr() & (_MM_EXCEPT_OVERFLOW | _MM_EXCEPT_UNDERFLOW)) != 0;
  }

 private:
  static constexpr std::uint16_t usual_x87_modes = 0x37f;

  unsigned saved_ = _mm_getcsr();
  std::uint16_t x87_modes_;
  std::fenv_t x87_saved_;  ///< has room for that unit's part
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
