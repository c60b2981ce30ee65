// Series with gaps or repeats, each of which is differentiated on the samples that it has.
#pragma once

#include <fdweights/schemes/sampled_data.hpp>
#include <span>

namespace fdw::detail::schemes {

/// Whether the data have a gap or a repeat that the options allow.
bool has_allowed_flaws(const SamplePositions& x, std::span<const double> y,
                       const DifferentiateOptions& options);

/// The result must not share storage with y or x.
void differentiate_flawed(std::span<double> result, const SamplePositions& x,
                          std::span<const double> y, const SeriesLayout& layout, int order,
                          const DifferentiateOptions& options);

}  // namespace fdw::detail::schemes
