// The parts of one date or time as it is written. times.cpp decides what a column of them means.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "cli/formats/fixed_point.hpp"

namespace fdw::io {

struct TimeText {
  /// A letter for each field of the date: Y for four digits, n for one or two, and b for a month's
  /// name. It is empty for a clock time alone.
  std::string shape = {};
  std::array<int, 3> fields = {};
  bool has_clock = false;
  bool has_zone = false;
  FixedPoint seconds = {};  ///< from midnight, less the zone's offset
};

/// Nothing unless the text is a date, a clock time with or without a zone, or the two together.
std::optional<TimeText> time_text(std::string_view text);

/// Whether the cell is a date or a time, and no number.
bool looks_like_time(std::string_view cell);

/// How many cells after the first carry on its time, as in 2024-01-31, 3:05 and PM.
std::size_t cells_continuing_time(std::span<const std::string_view> cells);

/// The seconds by which a zone is ahead of UTC, from Z, UTC, +01, +0100 or +01:00.
std::optional<int> zone_offset(std::string_view text);

}  // namespace fdw::io
