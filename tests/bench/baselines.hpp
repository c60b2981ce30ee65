// What the library is timed against: textbook loops, compiled for this very CPU.
#pragma once

#include <cstddef>
#include <span>

namespace fdw::bench {

/// Welfert's recurrence. `matrix` is n x n by columns; `workspace` holds (order + 4) n doubles.
void welfert_matrix(double* matrix, std::span<const double> nodes, int order, double* workspace);

/// The same with a division for each entry of each order, and the diagonal from the row's sum. It
/// passes through the matrix only once at order 1, where it can be the faster.
void welfert_matrix_by_sums(double* matrix, std::span<const double> nodes, int order,
                            double* workspace);

/// Writes a constant to every entry: the floor for any method.
void fill_matrix(double* matrix, std::size_t n);

/// Fornberg's routine. `table` holds (order + 1) n doubles; its last n are the weights asked for.
void fornberg_stencil(double* table, std::span<const double> nodes, int order, double at);

}  // namespace fdw::bench
