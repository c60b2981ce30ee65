#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fdweights/numbers/scalar.hpp>

namespace fdw::detail {

bool compiled_is_finite(double x) noexcept { return std::isfinite(x); }
bool compiled_is_finite(long double x) noexcept { return std::isfinite(x); }

bool compiled_all_finite(std::span<const double> values) noexcept {
  return std::ranges::all_of(values, [](double x) { return std::isfinite(x); });
}

std::string shortest_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace fdw::detail
