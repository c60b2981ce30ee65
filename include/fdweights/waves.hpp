// Stencils for waves, on spans and std::vector.
#pragma once

#include <fdweights/waves/judge.hpp>
#include <fdweights/waves/wave_weights.hpp>
