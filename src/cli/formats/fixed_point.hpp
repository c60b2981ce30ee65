// Decimals with more digits than a double has, such as time stamps, and their exact differences.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fdw::io {

/// The number whole + fraction / 10^18.
struct FixedPoint {
  static constexpr int places = 18;
  static constexpr std::int64_t one = 1'000'000'000'000'000'000;

  std::int64_t whole = 0;
  std::int64_t fraction = 0;

  bool operator==(const FixedPoint&) const = default;
  [[nodiscard]] double rounded() const;
};

/// Nothing unless the text is a decimal, with either mark, that the type holds exactly.
std::optional<FixedPoint> fixed_point(std::string_view text);
/// Every digit of a number whose two parts have one sign.
std::string decimal_text(const FixedPoint& value);

/// Whole numbers of the last decimal place that any value uses, counted from the first value.
struct Ticks {
  std::vector<std::int64_t> counts = {};
  double per_unit = 1;
};

/// Nothing if 63 bits are too few.
std::optional<Ticks> as_ticks(std::span<const FixedPoint> values);

}  // namespace fdw::io
