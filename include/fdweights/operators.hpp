// Operators for solvers, on spans and views.
#pragma once

#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/operators/boundary.hpp>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/conditions.hpp>
#include <fdweights/operators/dense_operator.hpp>
#include <fdweights/operators/fourier.hpp>
#include <fdweights/operators/fourier_operator.hpp>
#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/operators/grid_system.hpp>
#include <fdweights/operators/stencil_operator.hpp>
