// A column of dates or times, as seconds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/formats/fixed_point.hpp"
#include "cli/formats/sheet.hpp"

namespace fdw::io {

struct Times {
  bool has_dates = true;            ///< or else they are clock times alone
  std::vector<FixedPoint> seconds;  ///< from the start of 1970, or from midnight
};

/// What the user says of the column.
struct TimeChoice {
  std::optional<std::string> format = {};  ///< strptime's codes; "none" says that it holds numbers
  bool expected = false;                   ///< whether a unit of time was asked for
};

/// Nothing if the column holds numbers. `cells` give the places of the `texts` in the document.
std::optional<Times> read_times(const Document& document, Lines cells, Lines texts,
                                const TimeChoice& choice);

/// Whether all the cells are numbers that are dates too, as 20230131 and 2023/01 are.
bool are_compact_dates(Lines cells);

}  // namespace fdw::io
