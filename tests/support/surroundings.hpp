// Callers that have changed how the hardware or MPFR computes.
#pragma once

#include <mpfr.h>

#include <cfenv>
#include <tuple>

#include "support/testing.hpp"

#if defined(__x86_64__)
#include <pmmintrin.h>
#elif defined(__aarch64__)
#include <fpu_control.h>
#endif

namespace fdw::test {

#if defined(__x86_64__)
/// Calls `compute` in the modes of a program that was linked with -ffast-math.
template <class Compute>
auto with_flushed_subnormals(Compute compute) {
  const struct Restore {
    unsigned modes = _mm_getcsr();
    ~Restore() { _mm_setcsr(modes); }
  } restore;
  _mm_setcsr(restore.modes | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
  return compute();
}
#elif defined(__aarch64__)
template <class Compute>
auto with_flushed_subnormals(Compute compute) {
  constexpr fpu_control_t flush_to_zero = 1U << 24;
  const struct Restore {
    fpu_control_t modes = 0;
    Restore() { _FPU_GETCW(modes); }
    ~Restore() { _FPU_SETCW(modes); }
  } restore;
  _FPU_SETCW(restore.modes | flush_to_zero);
  return compute();
}
#endif

/// Calls `compute` in the modes of a program that is being debugged, as by gfortran's -ffpe-trap.
/// Checks that they stay. A CPU without traps ignores them.
template <class Compute>
auto with_traps(Compute compute) {
  const struct Restore {
    std::fenv_t modes{};
    Restore() { std::feholdexcept(&modes); }
    ~Restore() { std::fesetenv(&modes); }
  } restore;
  feenableexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW);
  const int traps = fegetexcept();
  auto result = compute();
  CHECK(fegetexcept() == traps);
  return result;
}

/// Checks that `compute` gives the same under unusual settings on every thread, and leaves those.
template <class Compute>
void check_apart_from_mpfr(Compute compute) {
  const auto settings = [] {
    return std::tuple(mpfr_get_emin(), mpfr_get_emax(), mpfr_get_default_prec(),
                      mpfr_get_default_rounding_mode(), mpfr_flags_save());
  };
  using Settings = decltype(settings());
  const auto impose = [](Settings wanted) {
#pragma omp parallel
    {
      mpfr_set_emin(std::get<0>(wanted));
      mpfr_set_emax(std::get<1>(wanted));
      mpfr_set_default_prec(std::get<2>(wanted));
      mpfr_set_default_rounding_mode(std::get<3>(wanted));
      mpfr_flags_restore(std::get<4>(wanted), MPFR_FLAGS_ALL);
    }
  };
  const auto expected = compute();
  const Settings usual = settings();
  const Settings unusual{-4, 4, 2, MPFR_RNDU, MPFR_FLAGS_ERANGE};
  impose(unusual);
  const auto found = compute();
  const bool untouched = settings() == unusual;
  impose(usual);
  const bool same = found == expected;
  CHECK(same);
  CHECK(untouched);
}

}  // namespace fdw::test
