// WENO as a solver's author writes it, compiled for this CPU.
#pragma once

#include <cstddef>
#include <span>

namespace fdw::bench {

/// Jiang and Shu's fifth-order value at the upper edge of each cell that is two from the array's
/// ends. Neighbouring cells lie `stride` apart.
void written_weno(std::span<double> result, std::span<const double> averages, std::size_t stride,
                  double epsilon);

}  // namespace fdw::bench
