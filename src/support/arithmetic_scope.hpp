// The one line with which a call of the library puts its caller's settings aside.
#pragma once

#include "support/floating_point_scope.hpp"
#include "support/mpfr_scope.hpp"

namespace fdw::detail {

/// While it lives, doubles and Mpfr numbers both behave as the library assumes. An entry point
/// opens one, and parallel_for opens one for each of its threads, so the code between needs none.
///
/// A call on doubles alone that may be over in nanoseconds takes only the FloatingPointScope, which
/// is the cheaper half. So does code that watches the flags of its own arithmetic.
class ArithmeticScope {
  FloatingPointScope doubles_;
  MpfrScope mpfr_;
};

}  // namespace fdw::detail
