// A whole formula, applied in as few passes through memory as it allows.
#pragma once

#include <fdweights/operators/grid_operator.hpp>
#include <span>

#include "operators/grid/formula.hpp"
#include "operators/grid/sweep_tuning.hpp"

namespace fdw::detail {

/// GridSystem::apply, checks included.
void apply_formula(const Formula& formula, std::span<const GridResult> results,
                   std::span<const GridValues> values, const ApplyOptions& options,
                   const SweepTuning& tuning = {});

}  // namespace fdw::detail
