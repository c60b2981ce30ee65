// The whole library, with Armadillo's types.
#pragma once

#include <fdweights/analysis/digits.hpp>
#include <fdweights/armadillo/analysis.hpp>
#include <fdweights/armadillo/axis_operator.hpp>
#include <fdweights/armadillo/boundary.hpp>
#include <fdweights/armadillo/cells.hpp>
#include <fdweights/armadillo/compact_operator.hpp>
#include <fdweights/armadillo/dense_operator.hpp>
#include <fdweights/armadillo/fourier_operator.hpp>
#include <fdweights/armadillo/grid_operator.hpp>
#include <fdweights/armadillo/grids.hpp>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/armadillo/sampled_data.hpp>
#include <fdweights/armadillo/scattered.hpp>
#include <fdweights/armadillo/schemes.hpp>
#include <fdweights/armadillo/series.hpp>
#include <fdweights/armadillo/tensor_grid.hpp>
#include <fdweights/armadillo/waves.hpp>
#include <fdweights/armadillo/weights.hpp>
