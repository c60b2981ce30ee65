// The three ways to give nodes: a list, a file, or a named grid.
#pragma once

#include <fdweights/grids.hpp>
#include <optional>
#include <utility>
#include <vector>

#include "cli/arguments.hpp"

namespace fdw::cli {

/// --nodes, --nodes-file and --column.
OptionGroup own_node_options();
/// --grid, --points, --interval and --scale.
OptionGroup grid_options();

/// The nodes from --nodes or --nodes-file, of which there may be at most `limit`.
template <io::Readable T = double>
std::vector<T> own_nodes(const Arguments& arguments, std::size_t limit);

/// The ends given by --interval, or by the fourier grid's --period, if any.
template <io::Readable T = double>
std::optional<std::pair<T, T>> interval_ends(const Arguments& arguments);

/// The period of the fourier grid, or else the --period, if any.
std::optional<double> chosen_period(const Arguments& arguments);

/// The --scale of an unbounded grid, or 1.
template <io::Readable T = double>
T grid_scale(const Arguments& arguments);

/// The --grid, or nothing for a user's own nodes. Refuses options that belong to the other kind.
std::optional<Grid> chosen_grid(const Arguments& arguments);

/// Its --points, of which there may be at most `limit`.
std::size_t grid_size(const Arguments& arguments, std::size_t limit);

/// That grid, on the --interval or at the --scale.
std::vector<double> scaled_grid(const Arguments& arguments, Grid grid, std::size_t points);

/// Whether the matrix command's dense matrix on this grid is not the polynomial one.
bool has_own_matrix(Grid grid);

/// The nodes, whichever way they were given, of which there may be at most `limit`.
template <io::Readable T = double>
std::vector<T> chosen_nodes(const Arguments& arguments, std::size_t limit);

/// The true nodes of the --grid, rounded to `precision`.
std::vector<Mpfr> precise_grid(const Arguments& arguments, std::size_t limit, Precision precision);

}  // namespace fdw::cli
