// One column of a table against another, which may hold dates, time stamps and gaps.
#pragma once

#include <cstddef>
#include <fdweights/schemes/sampled_data.hpp>
#include <functional>
#include <string>
#include <vector>

#include "cli/formats/read.hpp"
#include "cli/formats/times.hpp"
#include "cli/formats/write.hpp"

namespace fdw::io {

struct SampleOptions {
  TimeChoice time = {};
  GapRule gaps = GapRule::refuse;
  std::vector<std::string> missing = {};  ///< what stands for a gap, besides the usual marks
  RepeatRule repeats = RepeatRule::refuse;
};

enum class XKind { numbers, dates, clock_times };

/// The rows without gaps. Their x ascends or descends, and repeats only if that was allowed.
struct Samples {
  XKind kind = XKind::numbers;
  std::vector<double> x = {};  ///< rounded; for times, seconds from 1970 or from midnight
  std::vector<double> y = {};
  Ticks ticks = {};  ///< x exactly, for times and wherever its rounding would show; else empty
  /// The x of a row with all its digits, or its date as it was written; empty if x has them all.
  std::function<Cell(std::size_t)> written_x = {};
  bool rounds_x = false;    ///< whether a double cannot give back all the digits of some x
  std::string x_name = {};  ///< as the header has it; empty without one
  std::string y_name = {};

  [[nodiscard]] bool repeats_previous(std::size_t k) const {
    return k > 0 &&
           (ticks.counts.empty() ? x[k] == x[k - 1] : ticks.counts[k] == ticks.counts[k - 1]);
  }
};

/// `columns` names or numbers x and y. If it is empty, the file must have two columns of values.
Samples read_samples(Source source, const std::vector<std::string>& columns,
                     const SampleOptions& options = {});

}  // namespace fdw::io
