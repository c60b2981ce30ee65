// One row of a stencil operator, at any scale and in either rounding.
#pragma once

#include <fdweights/weights/options.hpp>
#include <span>

#include "operators/mesh.hpp"

namespace fdw::detail {

/// The weights of the result.size() nodes from `first` on, which may wrap round the period.
void row_weights(std::span<double> result, const Mesh& mesh, NodeIndex first, double point,
                 int order, Rounding rounding);

}  // namespace fdw::detail
