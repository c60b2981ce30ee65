// Functions whose derivatives are known at every order, to try a matrix on.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <fdweights/numbers/mpfr.hpp>
#include <string_view>
#include <vector>

namespace fdw {

/// A function with known derivatives, on which compare and audit try a matrix.
enum class TestFunction {
  sine,         ///< sin x
  exponential,  ///< e^x
  runge,        ///< 1 / (1 + 25 x^2)
  gaussian,     ///< e^(-x^2)
};

/// Every TestFunction, to loop over.
inline constexpr std::array all_test_functions{TestFunction::sine, TestFunction::exponential,
                                               TestFunction::runge, TestFunction::gaussian};

/// The name that the command uses, such as "runge".
FDW_API std::string_view name(TestFunction function);
/// The function of that name, or of "sin" or "exp". The error for any other text lists the names.
FDW_API TestFunction test_function_named(std::string_view text);

/// f(x), f'(x) and so on up to `order`, in the precision of x.
FDW_API std::vector<Mpfr> derivatives_up_to(TestFunction function, const Mpfr& x, int order);

}  // namespace fdw
