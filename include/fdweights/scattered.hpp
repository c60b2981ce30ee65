// Weights on any nodes in one to three dimensions, without Armadillo.
#pragma once

#include <fdweights/scattered/cloud.hpp>
#include <fdweights/scattered/weights.hpp>
