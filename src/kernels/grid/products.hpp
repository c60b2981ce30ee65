// Data times a coefficient of another type: of another precision, or with the data complex.
#pragma once

#include <concepts>
#include <cstddef>

namespace fdw::detail {

/// result = coefficient * values, entry by entry, in the wider of the two precisions.
template <std::floating_point T>
struct ProductRun {
  T* result;
  const T* values;
  std::size_t entries;
  std::size_t parts;  ///< the numbers in an entry of the data: 2 if it is complex
  const void* coefficient;
  bool single_precision;  ///< of the coefficient
  bool complex;           ///< likewise; the data are then complex too
  bool level;             ///< whether its first entry serves for all
};

void multiply_entries(const ProductRun<double>& run);
void multiply_entries(const ProductRun<float>& run);

}  // namespace fdw::detail
