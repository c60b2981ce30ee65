// Include before Highway. Vectors without a size cannot be members of structs. The SSE levels below
// AVX2 have no fused multiply-add, and gain too little to be worth a copy of every kernel.
#pragma once

#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// Every aarch64 CPU has NEON, so nothing is chosen at run time. This switch is the one that all
// versions of Highway know. Without it they add a target attribute, which GCC does not give to
// implicit constructors, and then no struct could hold a vector.
#if defined(__aarch64__) && !defined(TOOLCHAIN_MISS_SYS_AUXV_H)
#define TOOLCHAIN_MISS_SYS_AUXV_H
#endif
