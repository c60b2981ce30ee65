// Stencils for waves, on spans and std::vector.
#pragma once

#include <fdweights/waves/filter.hpp>
#include <fdweights/waves/judge.hpp>
#include <fdweights/waves/staggered.hpp>
#include <fdweights/waves/wave_weights.hpp>
