// Sums of stencils and of their products, computed in one pass through memory: tile by tile, on
// threads.
#pragma once

#include "operators/grid/plan.hpp"
#include "operators/grid/sweep_tuning.hpp"

namespace fdw::detail {

void sweep(const SweepJob& job, const SweepTuning& tuning);

}  // namespace fdw::detail
