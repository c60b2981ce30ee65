// Decides which stages of a plan are computed afresh at each tap of their readers.
#pragma once

#include <span>

#include "operators/grid/plan.hpp"

namespace fdw::detail {

/// Also sets what depends on that: each stage's band, and how its ends are taken.
void inline_short_stages(std::span<Stage> stages, bool single_precision, const SweepTuning& tuning);

}  // namespace fdw::detail
