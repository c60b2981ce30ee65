#include <fdweights/analysis/test_functions.hpp>
#include <fdweights/detail/weights/checks.hpp>

#include "support/named.hpp"

namespace fdw {
namespace {

[[noreturn]] void fail_unknown_function(TestFunction function) {
  detail::fail(ErrorCode::invalid_argument, "there is no test function number ",
               static_cast<int>(function));
}

/// The m-th derivative, from the lower ones in `f`, by the function's differential equation.
Mpfr next_derivative(TestFunction function, const Mpfr& x, const std::vector<Mpfr>& f, int m) {
  const auto back = [&](int steps) { return steps <= m ? f[m - steps] : Mpfr(0); };
  switch (function) {
    case TestFunction::sine:
      return m == 0 ? sin(x) : m == 1 ? cos(x) : -back(2);
    case TestFunction::exponential:
      return m == 0 ? exp(x) : back(1);
    case TestFunction::runge:
      return (m == 0 ? 1 : (x * back(1) * 2 + back(2) * (m - 1)) * (-25 * m)) / (x * x * 25 + 1);
    case TestFunction::gaussian:
      return m == 0 ? exp(-(x * x)) : (x * back(1) + back(2) * (m - 1)) * -2;
  }
  fail_unknown_function(function);
}

}  // namespace

std::string_view name(TestFunction function) {
  switch (function) {
    case TestFunction::sine:
      return "sine";
    case TestFunction::exponential:
      return "exponential";
    case TestFunction::runge:
      return "runge";
    case TestFunction::gaussian:
      return "gaussian";
  }
  fail_unknown_function(function);
}

TestFunction test_function_named(std::string_view text) {
  if (text == "sin") return TestFunction::sine;
  if (text == "exp") return TestFunction::exponential;
  return detail::named(text, all_test_functions, "function");
}

std::vector<Mpfr> derivatives_up_to(TestFunction function, const Mpfr& x, int order) {
  detail::require_order(order, max_nodes);
  detail::require_finite<Mpfr>({&x, 1}, "point");
  std::vector<Mpfr> f;
  f.reserve(static_cast<std::size_t>(order) + 1);
  for (int m = 0; m <= order; ++m) f.push_back(next_derivative(function, x, f, m));
  return f;
}

}  // namespace fdw
