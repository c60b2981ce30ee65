// One row of a cloud's matrix, in fractions.
#pragma once

#include <cstddef>
#include <fdweights/scattered/weights.hpp>
#include <optional>
#include <vector>

namespace fdw::detail::scattered {

/// A weight for every node, of which all but the `width` nearest are zero. The work is refused if
/// `rows` times as much would be.
std::vector<Rational> exact_row(MatrixView<const Rational> nodes, const Partials& derivative,
                                const ScatteredOptions<Rational>& options,
                                std::optional<std::size_t> width, std::size_t rows);

}  // namespace fdw::detail::scattered
