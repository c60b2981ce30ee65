// Control of the calling thread's MPFR settings.
#pragma once

#include <concepts>
#include <fdweights/numbers/mpfr.hpp>

namespace fdw::detail {

/// While it lives, MPFR has its widest exponent range. The caller's range and flags come back
/// afterwards. MPFR keeps both for each thread, so every thread that computes needs a scope.
class MpfrScope {
 public:
  MpfrScope() {
    thread_local const CacheKeeper keeper;
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
    open_ = true;
  }
  MpfrScope(const MpfrScope&) = delete;
  MpfrScope& operator=(const MpfrScope&) = delete;
  ~MpfrScope() {
    mpfr_set_emin(least_exponent_);
    mpfr_set_emax(greatest_exponent_);
    mpfr_flags_restore(flags_, MPFR_FLAGS_ALL);
    open_ = was_open_;
  }

  /// Whether this thread is inside one.
  [[nodiscard]] static bool open() { return open_; }

 private:
  /// MPFR caches constants and integers for each thread, and does not free them when that ends.
  struct CacheKeeper {
    ~CacheKeeper() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };

  static inline thread_local bool open_ = false;
  bool was_open_ = open_;
  mpfr_exp_t least_exponent_ = mpfr_get_emin();
  mpfr_exp_t greatest_exponent_ = mpfr_get_emax();
  mpfr_flags_t flags_ = mpfr_flags_save();
};

/// For single operations, which cost little more than a scope does: opens one only if none is open.
template <std::invocable Work>
auto in_mpfr_scope(const Work& work) {
  if (MpfrScope::open()) return work();
  const MpfrScope scope;
  return work();
}

}  // namespace fdw::detail
