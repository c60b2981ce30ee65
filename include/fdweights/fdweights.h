/** @file
 * The C interface (C99).
 *
 * The caller owns every array. A function that returns int returns FDW_OK or another fdw_status;
 * after a failure fdw_last_error() says why, and the contents of the result are unspecified.
 * Options may be NULL, and a field that is zero asks for the default. Indices count from 0.
 */
#ifndef FDWEIGHTS_FDWEIGHTS_H
#define FDWEIGHTS_FDWEIGHTS_H

#include <fdweights/export.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a function returns. Those below 100 are the values of fdw::ErrorCode. */
enum fdw_status {
  FDW_OK = 0,               /**< success */
  FDW_INVALID_ARGUMENT = 1, /**< a null pointer, or a value that has no meaning */
  FDW_NOT_FINITE = 2,       /**< NaN or infinity in the input */
  FDW_DUPLICATE_NODES = 3,  /**< two equal nodes */
  FDW_TOO_FEW_NODES = 4,    /**< fewer nodes than the order or the stencil needs */
  FDW_OUT_OF_RANGE = 5,     /**< a result that a double cannot hold */
  FDW_LIMIT_EXCEEDED = 6,   /**< a size past a stated limit */
  FDW_SHAPE_MISMATCH = 7,   /**< data or a result of the wrong shape */
  FDW_SINGULAR = 8,         /**< a problem with no unique solution */
  FDW_OUT_OF_MEMORY = 100,  /**< an allocation failed */
  FDW_INTERNAL_ERROR = 101  /**< a fault of the library */
};

/** Why this thread's latest failed call failed. The text lasts until the next one does. */
FDW_API const char* fdw_last_error(void);

/* ---- Grids, weights and dense matrices ---- */

/** The named grids, as in fdw::Grid. */
enum fdw_grid {
  FDW_GRID_CHEBYSHEV = 0,        /**< the extrema of a Chebyshev polynomial, with both ends */
  FDW_GRID_CHEBYSHEV_GAUSS = 1,  /**< its roots */
  FDW_GRID_LEGENDRE = 2,         /**< the roots of a Legendre polynomial */
  FDW_GRID_LEGENDRE_LOBATTO = 3, /**< its extrema, with both ends */
  FDW_GRID_EQUISPACED = 4,       /**< equal steps, with both ends */
  FDW_GRID_FOURIER = 5,          /**< equal steps over one period, without its upper end */
  FDW_GRID_HERMITE = 6,          /**< the roots of a Hermite polynomial, on the whole line */
  FDW_GRID_LAGUERRE = 7,         /**< 0 and the roots of a Laguerre polynomial */
  FDW_GRID_LEGENDRE_RADAU = 8,   /**< the nodes of the Gauss rule that has one end */
  FDW_GRID_SINC = 9              /**< equal steps, for the whole line */
};

/** `count` ascending nodes. `interval` holds the two ends, or is NULL for the grid's usual ones. */
FDW_API int fdw_grid_nodes(double* result, size_t count, int grid, const double* interval);

/** How dense weights are computed. Those from 1 to 4, and 6, are here to be compared. */
enum fdw_method {
  FDW_METHOD_PARTIAL_PRODUCTS = 0,     /**< zero is the default, so this runs FDW_METHOD_HYBRID */
  FDW_METHOD_WELFERT = 1,              /**< Welfert's recursion */
  FDW_METHOD_SERIES_INVERSION = 2,     /**< inversion of a power series */
  FDW_METHOD_WELFERT_NEGATIVE_SUM = 3, /**< Welfert's, with diagonals from the row sums */
  FDW_METHOD_FORNBERG = 4,             /**< Fornberg's recursion */
  FDW_METHOD_HYBRID = 5,               /**< the fastest; checks each row for cancellation */
  FDW_METHOD_PARTIAL_PRODUCTS_UNCHECKED = 6 /**< partial products, without that check */
};

/** How near the exact weights a result lies. */
enum fdw_rounding {
  FDW_ROUNDING_STANDARD = 0, /**< every operation rounds */
  FDW_ROUNDING_CORRECT = 1   /**< each weight is the double nearest the exact one */
};

/** The options of fdw_weights, fdw_weights_up_to and fdw_diffmat. */
typedef struct fdw_options {
  int method;   /**< an fdw_method */
  int rounding; /**< an fdw_rounding */
} fdw_options;

/** How a matrix lies in the caller's array. `leading` is the step between its columns or rows. */
enum fdw_layout {
  FDW_COLUMN_MAJOR = 0, /**< entry (i, j) is at i + j * leading */
  FDW_ROW_MAJOR = 1     /**< entry (i, j) is at i * leading + j */
};

/** The sum of result[j] f(nodes[j]) approximates the derivative of f at `at`. */
FDW_API int fdw_weights(double* result, const double* nodes, size_t count, int order, double at,
                        const fdw_options* options);

/** Row k of the (order + 1) x count result holds the weights for the k-th derivative. */
FDW_API int fdw_weights_up_to(double* result, int layout, size_t leading, const double* nodes,
                              size_t count, int order, double at, const fdw_options* options);

/** Row i of the points x count result holds the weights for at[i]. For the square matrix, pass
 * `nodes` and `count` again as `at` and `points`. */
FDW_API int fdw_diffmat(double* result, int layout, size_t leading, const double* nodes,
                        size_t count, int order, const double* at, size_t points,
                        const fdw_options* options);

/** The count x count trigonometric matrix on FDW_GRID_FOURIER. A period of 0 stands for 2 pi. */
FDW_API int fdw_fourier_diffmat(double* result, int layout, size_t leading, size_t count, int order,
                                double period);

/** As fdw_diffmat, for a function that decays on the whole line, on FDW_GRID_SINC. */
FDW_API int fdw_sinc_diffmat(double* result, int layout, size_t leading, const double* nodes,
                             size_t count, int order, const double* at, size_t points);

/** The decaying factor in fdw_weighted_diffmat. */
enum fdw_weight {
  FDW_WEIGHT_HERMITE = 0, /**< exp(-x^2 / 2) */
  FDW_WEIGHT_LAGUERRE = 1 /**< exp(-x / 2) */
};

/** As fdw_diffmat, but exact for weight(scale x) times a polynomial. Divide the nodes of the grid
 * of the same name by the scale. A scale of 0 stands for 1. */
FDW_API int fdw_weighted_diffmat(double* result, int layout, size_t leading, const double* nodes,
                                 size_t count, int order, const double* at, size_t points,
                                 int weight, double scale);

/* ---- Schemes ---- */

/** At node j the value and multiplicities[j] - 1 derivatives are known. Entry (k, j) of the result
 * weighs the k-th derivative at node j, and is 0 if that is not known. The result has `count`
 * columns, and as many rows as the highest multiplicity. */
FDW_API int fdw_hermite_weights(double* result, int layout, size_t leading, const double* nodes,
                                const int* multiplicities, size_t count, int order, double at);

/** With g the derivative of f, g(at) plus the sum of implicit_weights[k] g(implicit_points[k])
 * approximates the sum of result[j] f(nodes[j]). */
FDW_API int fdw_compact_weights(double* result, double* implicit_weights, const double* nodes,
                                size_t count, const double* implicit_points, size_t implicit_count,
                                int order, double at);

/** Weights that differentiate the polynomial of this degree that fits the values best. */
FDW_API int fdw_least_squares_weights(double* result, const double* nodes, size_t count, int order,
                                      int degree, double at);

/* ---- Integrals ---- */

/** The sum of result[j] f(nodes[j]) is the integral of the polynomial through those values.
 * `interval` holds the two limits, or is NULL for the lowest and the highest node. */
FDW_API int fdw_quadrature(double* result, const double* nodes, size_t count,
                           const double* interval);

/** What the weights of fdw_grid_weights multiply. */
enum fdw_integrand {
  FDW_INTEGRAND_PLAIN = 0,   /**< values of the whole function to be integrated */
  FDW_INTEGRAND_WEIGHTED = 1 /**< of its factor beside the grid's classical weight function */
};

/** The classical rule that goes with fdw_grid_nodes, over the whole domain of the grid. */
FDW_API int fdw_grid_weights(double* result, size_t count, int grid, const double* interval,
                             int integrand);

/** The function that is passed through the values. */
enum fdw_interpolant {
  FDW_INTERPOLANT_POLYNOMIAL = 0,    /**< on any nodes */
  FDW_INTERPOLANT_TRIGONOMETRIC = 1, /**< on FDW_GRID_FOURIER */
  FDW_INTERPOLANT_SINC = 2,          /**< on FDW_GRID_SINC */
  FDW_INTERPOLANT_HERMITE = 3,       /**< a polynomial times FDW_WEIGHT_HERMITE */
  FDW_INTERPOLANT_LAGUERRE = 4       /**< a polynomial times FDW_WEIGHT_LAGUERRE */
};

/** The options of fdw_antiderivative. */
typedef struct fdw_antiderivative_options {
  const double* from; /**< the lower limit; the first node if NULL */
  int interpolant;    /**< an fdw_interpolant */
  double scale;       /**< for the last two interpolants, as in fdw_weighted_diffmat */
} fdw_antiderivative_options;

/** Row i of the points x count result holds the weights for the integral up to at[i]. */
FDW_API int fdw_antiderivative(double* result, int layout, size_t leading, const double* nodes,
                               size_t count, const double* at, size_t points,
                               const fdw_antiderivative_options* options);

/* ---- Stencil operators ---- */

/** What the rows near the ends of a grid are made for. */
enum fdw_closure {
  FDW_CLOSURE_ONE_SIDED = 0, /**< the same accuracy as inside; stepped in time, it can blow up */
  FDW_CLOSURE_SBP = 1        /**< summation by parts: half the accuracy, and an energy estimate */
};

/** A derivative as one short stencil a row. Threads may share one while none of them updates it. */
typedef struct fdw_stencil fdw_stencil;

/** The options of the functions that make an fdw_stencil. */
typedef struct fdw_stencil_options {
  int width;        /**< nodes in a row; give this or the accuracy */
  int accuracy;     /**< the order of accuracy of every row; 2 if neither is given */
  int bias;         /**< steps towards greater x; upwind of a positive velocity is -1 */
  int rounding;     /**< an fdw_rounding */
  double period;    /**< makes the grid periodic; the nodes leave out the repeated end */
  const double* at; /**< one point for each row, in place of the nodes */
  size_t points;    /**< how many of those there are */
} fdw_stencil_options;

/** What fdw_stencil_describe tells. */
typedef struct fdw_stencil_info {
  size_t rows;    /**< evaluation points */
  size_t columns; /**< nodes */
  size_t width;   /**< nodes in the widest row */
  int order;      /**< of the derivative */
  int accuracy;   /**< of the least accurate row */
} fdw_stencil_info;

/** The derivative of this order on `count` nodes, which ascend or descend. Like every function that
 * makes a handle, it keeps none of its arguments, and on failure *result is NULL. */
FDW_API int fdw_stencil_create(fdw_stencil** result, const double* nodes, size_t count, int order,
                               const fdw_stencil_options* options);
/** The same with an fdw_closure. FDW_CLOSURE_SBP takes orders 1 and 2 at accuracy 2, 4, 6 or 8,
 * which is then the accuracy inside. At order 1, a bias of -1 and of 1 give its upwind pair. */
FDW_API int fdw_stencil_create_with_closure(fdw_stencil** result, const double* nodes, size_t count,
                                            int order, int closure,
                                            const fdw_stencil_options* options);
/** On the nodes j * spacing, which are never rounded or stored: all inner rows share one stencil.
 */
FDW_API int fdw_stencil_create_uniform(fdw_stencil** result, size_t count, double spacing,
                                       int order, int closure, const fdw_stencil_options* options);
/** (a u')' for a coefficient a >= 0 with one value for each node. It always sums by parts. */
FDW_API int fdw_stencil_create_diffusion(fdw_stencil** result, const double* nodes, size_t count,
                                         const double* coefficient,
                                         const fdw_stencil_options* options);
/** The same on the nodes j * spacing. */
FDW_API int fdw_stencil_create_uniform_diffusion(fdw_stencil** result, size_t count, double spacing,
                                                 const double* coefficient,
                                                 const fdw_stencil_options* options);
/** Frees a stencil. NULL is allowed. */
FDW_API void fdw_stencil_destroy(fdw_stencil* stencil);
/** Gives its sizes, order and accuracy. */
FDW_API int fdw_stencil_describe(const fdw_stencil* stencil, fdw_stencil_info* result);
/** The order of accuracy away from the ends. */
FDW_API int fdw_stencil_inner_accuracy(const fdw_stencil* stencil, int* result);
/** The diagonal of H for an operator that sums by parts: a positive quadrature weight for each of
 * its `count` nodes. If they ascend, a first derivative has H D + (H D)^T = diag(-1, 0, ..., 1). */
FDW_API int fdw_stencil_norm(const fdw_stencil* stencil, double* result, size_t count);

/** New weights for moved nodes, and for moved evaluation points unless `at` is NULL and `points` 0.
 * After a failure the operator is as it was. */
FDW_API int fdw_stencil_update(fdw_stencil* stencil, const double* nodes, size_t count,
                               const double* at, size_t points);

/** From `count` values, one for each node, to one result for each row. */
FDW_API int fdw_stencil_apply(const fdw_stencil* stencil, double* result, const double* values,
                              size_t count);
/** Along axis 0, 1 or 2 of an array whose extents are listed from the fastest index to the slowest:
 * {nx, ny, nz} for C's f[nz][ny][nx]. The result has one entry for each row on that axis. */
FDW_API int fdw_stencil_apply_along(const fdw_stencil* stencil, double* result,
                                    const double* values, const size_t extents[3], size_t axis);

/** `rows` rows from row `first` as compressed sparse rows, without zero entries. `starts` has room
 * for rows + 1 entries, the other two for `capacity`; rows * width is always enough. */
FDW_API int fdw_stencil_csr(const fdw_stencil* stencil, int32_t* starts, int32_t* columns,
                            double* values, size_t capacity, size_t first, size_t rows);
/** The same with 64-bit indices. */
FDW_API int fdw_stencil_csr64(const fdw_stencil* stencil, int64_t* starts, int64_t* columns,
                              double* values, size_t capacity, size_t first, size_t rows);

/* ---- Compact operators ---- */

/** A derivative g that solves the banded system A g = B f. Threads may share one. */
typedef struct fdw_compact fdw_compact;

/** The options of the functions that make an fdw_compact. */
typedef struct fdw_compact_options {
  int width;            /**< the odd number of nodes in a row of B; give this or the accuracy */
  int accuracy;         /**< the order of accuracy; with neither, the width is the least */
  int coupling;         /**< neighbours on each side in A; by default 1, which is tridiagonal */
  int closure;          /**< FDW_CLOSURE_SBP takes order 1, accuracy 4, 6 or 8, and a period */
  int closure_width;    /**< nodes in the one-sided rows; by default, enough to keep the accuracy */
  int closure_coupling; /**< the coupling of those rows; by default they are explicit */
  double period;        /**< makes the grid periodic; the nodes leave out the repeated end */
} fdw_compact_options;

/** What fdw_compact_describe tells. */
typedef struct fdw_compact_info {
  size_t size;          /**< nodes */
  size_t left_entries;  /**< of A */
  size_t right_entries; /**< of B */
  int order;            /**< of the derivative */
  int accuracy;         /**< of the least accurate row */
  int inner_accuracy;   /**< away from the ends */
} fdw_compact_info;

/** The derivative of this order on `count` nodes, which ascend or descend. */
FDW_API int fdw_compact_create(fdw_compact** result, const double* nodes, size_t count, int order,
                               const fdw_compact_options* options);
/** The same on the nodes j * spacing. */
FDW_API int fdw_compact_create_uniform(fdw_compact** result, size_t count, double spacing,
                                       int order, const fdw_compact_options* options);
/** Frees a compact operator. NULL is allowed. */
FDW_API void fdw_compact_destroy(fdw_compact* compact);
/** Gives its sizes, order and accuracy. */
FDW_API int fdw_compact_describe(const fdw_compact* compact, fdw_compact_info* result);
/** As fdw_stencil_norm. */
FDW_API int fdw_compact_norm(const fdw_compact* compact, double* result, size_t count);

/** As fdw_stencil_apply. */
FDW_API int fdw_compact_apply(const fdw_compact* compact, double* result, const double* values,
                              size_t count);
/** As fdw_stencil_apply_along. */
FDW_API int fdw_compact_apply_along(const fdw_compact* compact, double* result,
                                    const double* values, const size_t extents[3], size_t axis);

/** A side of A g = B f. */
enum fdw_side {
  FDW_SIDE_LEFT = 0, /**< A */
  FDW_SIDE_RIGHT = 1 /**< B */
};

/** All of A, on the left, or of B. `starts` has room for size + 1 entries. */
FDW_API int fdw_compact_csr(const fdw_compact* compact, int32_t* starts, int32_t* columns,
                            double* values, size_t capacity, int side);
/** The same with 64-bit indices. */
FDW_API int fdw_compact_csr64(const fdw_compact* compact, int64_t* starts, int64_t* columns,
                              double* values, size_t capacity, int side);

/* ---- Operators on whole grids ---- */

/** A linear operator L on arrays of one to three dimensions, applied without a matrix. It starts as
 * zero and grows term by term. It copies its parts, so they may be destroyed at once, and after a
 * failure it is as it was. Threads may share one while none of them changes it. Axes and extents
 * are as for fdw_stencil_apply_along, and an axis that the array lacks has extent 1. */
typedef struct fdw_operator fdw_operator;

/** Makes L = 0. On failure *result is NULL. */
FDW_API int fdw_operator_create(fdw_operator** result);
/** Frees an operator. NULL is allowed. */
FDW_API void fdw_operator_destroy(fdw_operator* op);

/** L += factor * D, where D acts on every line along one axis. */
FDW_API int fdw_operator_add_stencil(fdw_operator* op, double factor, const fdw_stencil* stencil,
                                     size_t axis);
/** The same for a compact operator. */
FDW_API int fdw_operator_add_compact(fdw_operator* op, double factor, const fdw_compact* compact,
                                     size_t axis);
/** The same for a dense rows x columns matrix. */
FDW_API int fdw_operator_add_matrix(fdw_operator* op, double factor, const double* matrix,
                                    int layout, size_t leading, size_t rows, size_t columns,
                                    size_t axis);
/** L += factor * I. */
FDW_API int fdw_operator_add_identity(fdw_operator* op, double factor);
/** L += factor * A. A may be L itself. */
FDW_API int fdw_operator_add(fdw_operator* op, double factor, const fdw_operator* a);
/** L += factor * A B, in which B acts first. A and B may be L itself. */
FDW_API int fdw_operator_add_product(fdw_operator* op, double factor, const fdw_operator* a,
                                     const fdw_operator* b);
/** L becomes c L: its result, which has these extents, is multiplied by c entry by entry. It is
 * fastest with c in the precision of the data. */
FDW_API int fdw_operator_multiply(fdw_operator* op, const double* coefficient,
                                  const size_t extents[3]);
/** The same with c in single precision. */
FDW_API int fdw_operator_multiply_float(fdw_operator* op, const float* coefficient,
                                        const size_t extents[3]);

/** The extents of the result, for values with these. They differ only along an axis on which a part
 * of L is not square, as on a staggered grid. */
FDW_API int fdw_operator_result_extents(const fdw_operator* op, size_t result[3],
                                        const size_t extents[3]);

/** result = scale * (L values) + keep * result, for values with these extents. If `keep` is 0 the
 * result is not read. The two may overlap. After a failure the result is as it was. */
FDW_API int fdw_operator_apply(const fdw_operator* op, double* result, const double* values,
                               const size_t extents[3], double scale, double keep);
/** The same in single precision. */
FDW_API int fdw_operator_apply_float(const fdw_operator* op, float* result, const float* values,
                                     const size_t extents[3], double scale, double keep);
/** The same for complex data. Each number is a real part and then an imaginary part, as in `double
 * _Complex`. */
FDW_API int fdw_operator_apply_complex(const fdw_operator* op, double* result, const double* values,
                                       const size_t extents[3], const double scale[2],
                                       const double keep[2]);

/** The number of entries in the matrix of L on values with these extents. Counting them takes as
 * long as making the matrix. */
FDW_API int fdw_operator_entries(const fdw_operator* op, size_t* result, const size_t extents[3]);
/** That matrix. `starts` has room for one entry more than the result of L has. */
FDW_API int fdw_operator_csr(const fdw_operator* op, int32_t* starts, int32_t* columns,
                             double* values, size_t capacity, const size_t extents[3]);
/** The same with 64-bit indices. */
FDW_API int fdw_operator_csr64(const fdw_operator* op, int64_t* starts, int64_t* columns,
                               double* values, size_t capacity, const size_t extents[3]);

#ifdef __cplusplus
}
#endif

#endif
