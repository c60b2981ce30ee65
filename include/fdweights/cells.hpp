// Weights for cell averages, and WENO, on spans and std::vector.
#pragma once

#include <fdweights/cells/cell_operator.hpp>
#include <fdweights/cells/weights.hpp>
#include <fdweights/cells/weno.hpp>
#include <fdweights/cells/weno_table.hpp>
