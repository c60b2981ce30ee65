// Schemes beyond the plain stencil, the true accuracy of each, and integrals, on spans, views and
// std::vector.
#pragma once

#include <fdweights/schemes/antiderivative.hpp>
#include <fdweights/schemes/compact.hpp>
#include <fdweights/schemes/hermite_data.hpp>
#include <fdweights/schemes/leading_error.hpp>
#include <fdweights/schemes/least_squares.hpp>
#include <fdweights/schemes/quadrature.hpp>
#include <fdweights/schemes/rational_matrix.hpp>
#include <fdweights/schemes/sampled_data.hpp>
#include <fdweights/schemes/sinc_matrix.hpp>
#include <fdweights/schemes/wavenumber.hpp>
#include <fdweights/schemes/weighted_matrix.hpp>
