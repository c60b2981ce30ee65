// What every scattered stencil asks of its nodes, its degree and its derivative.
#pragma once

#include <cstddef>
#include <fdweights/scattered/partials.hpp>
#include <fdweights/support/matrix.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/scattered/fit.hpp"

namespace fdw::detail::scattered {

/// Refuses no nodes, more than `most`, and other than one to three coordinates.
void require_node_shape(std::size_t nodes, std::size_t dimensions, std::size_t most);
/// Refuses a point with another number of coordinates than the nodes have.
void require_point_shape(std::size_t coordinates, std::size_t dimensions);
/// `noun` names one row, as in "node". The rows are numbered from `first`.
void require_finite_points(MatrixView<const double> points, std::string_view noun,
                           std::size_t first = 0);

void require_width(std::size_t width, std::size_t nodes);
void require_degree(int degree, std::size_t dimensions, Fit fit);
/// The degree given, or the default one, once it and the derivative have been checked.
int checked_degree(std::optional<int> degree, const Partials& derivative, std::size_t dimensions,
                   Fit fit);

/// The exponents of the monomials of just this degree.
std::vector<Powers> monomials_of(int degree, std::size_t dimensions);
/// Those of all degrees up to this one, ascending.
std::vector<Powers> monomials_up_to(int degree, std::size_t dimensions);

/// `nodes` names the stencil, and `possible` is the highest degree that it does give.
[[noreturn]] void refuse_degree(const std::string& nodes, const Partials& derivative, int degree,
                                int possible, std::string_view remedy);

}  // namespace fdw::detail::scattered
