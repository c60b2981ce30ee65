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

/** The nodes of one axis: stored, or else j * spacing for j below `count`. */
typedef struct fdw_line {
  const double* nodes; /**< ascending or descending; NULL for a uniform grid */
  size_t count;        /**< the number of nodes */
  double spacing;      /**< of a uniform grid; 0 beside stored nodes */
} fdw_line;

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

/** The speed of waves whose relative error a tolerance bounds. */
enum fdw_speed {
  FDW_SPEED_PHASE = 0, /**< that of a wave's crests */
  FDW_SPEED_GROUP = 1  /**< that of a pulse, and of its energy */
};

/** What a stencil's weights are made for. By default, to be exact for polynomials. A band or a
 * tolerance designs them for waves on a uniform grid: give both a width and an accuracy to keep. */
typedef struct fdw_stencil_design {
  int closure;       /**< an fdw_closure */
  int speed;         /**< the fdw_speed that the tolerance is for */
  double band;       /**< least squares, up to this wavenumber times the spacing */
  double tolerance;  /**< the widest band in which the speed errs by no more */
  const int* degree; /**< for noisy data: fits a polynomial of this degree, below the width */
} fdw_stencil_design;

/** The options of fdw_stencil_create_filter. */
typedef struct fdw_filter_options {
  int accuracy;       /**< even, and 8 by default */
  double period;      /**< makes the grid periodic; the nodes leave out the repeated end */
  const double* norm; /**< weighs each node's energy; that of FDW_CLOSURE_SBP if NULL */
} fdw_filter_options;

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
/** The same for `count` coefficients: one for each of the n nodes, or for each of the n - 1
 * midpoints, where layers come out exactly at accuracy 2. A periodic grid has n + 1 midpoints, of
 * which the first and the last are the same. */
FDW_API int fdw_stencil_create_diffusion_on(fdw_stencil** result, const fdw_line* line,
                                            const double* coefficient, size_t count,
                                            const fdw_stencil_options* options);
/** The general form of the first three: a derivative on any line, of any design. */
FDW_API int fdw_stencil_create_on(fdw_stencil** result, const fdw_line* line, int order,
                                  const fdw_stencil_options* options,
                                  const fdw_stencil_design* design);
/** The first derivatives of a staggered grid: `up` from the nodes to the midpoints beyond them, and
 * `down` back. Between walls, ask for FDW_CLOSURE_SBP. Destroy both; on failure both are NULL. */
FDW_API int fdw_stencil_create_staggered(fdw_stencil** up, fdw_stencil** down, const fdw_line* line,
                                         const fdw_stencil_options* options,
                                         const fdw_stencil_design* design);
/** Where that pair has its midpoints on stored nodes: count - 1 of them, or `count` with a period.
 * They follow the stretching of the grid, so above accuracy 2 they are not the means of two nodes.
 */
FDW_API int fdw_midpoints(double* result, const double* nodes, size_t count,
                          const fdw_stencil_options* options);
/** Removes the fraction `strength` of the shortest wave, from 0 to 1, and never adds energy. */
FDW_API int fdw_stencil_create_filter(fdw_stencil** result, const fdw_line* line, double strength,
                                      const fdw_filter_options* options);
/** From the averages over the cells between these edges, to a derivative at the edges or at the
 * options' points. Order 0 gives values. */
FDW_API int fdw_stencil_create_cells(fdw_stencil** result, const fdw_line* edges, int order,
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

/** Gives a diffusion operator `count` new coefficients, at the nodes or the midpoints, for the cost
 * of a few applications. After a failure the operator is as it was. */
FDW_API int fdw_stencil_update_coefficient(fdw_stencil* stencil, const double* coefficient,
                                           size_t count);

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

/* ---- Any operator along one axis ---- */

/** A linear map along one axis of an array, of any kind. Stencil and compact operators are such
 * maps, and the functions below serve them too. Threads may share one. */
typedef struct fdw_axis_operator fdw_axis_operator;

/** What fdw_axis_operator_describe tells. */
typedef struct fdw_axis_operator_info {
  size_t rows;        /**< evaluation points */
  size_t columns;     /**< nodes */
  size_t width;       /**< nodes in the widest row: all of them, but for a stencil */
  int order;          /**< of the derivative */
  int accuracy;       /**< of the least accurate row */
  int inner_accuracy; /**< away from the ends */
  int closure;        /**< an fdw_closure */
  double period;      /**< 0 if the grid has ends */
} fdw_axis_operator_info;

/** The stencil itself, as an operator of any kind: not a copy, so it follows updates and ends with
 * the stencil. NULL gives NULL. */
FDW_API const fdw_axis_operator* fdw_stencil_as_axis_operator(const fdw_stencil* stencil);
/** The same for a compact operator. */
FDW_API const fdw_axis_operator* fdw_compact_as_axis_operator(const fdw_compact* compact);
/** Holds a copy of a dense rows x columns matrix. Its order and accuracy are given as 0. */
FDW_API int fdw_axis_operator_create_matrix(fdw_axis_operator** result, const double* matrix,
                                            int layout, size_t leading, size_t rows,
                                            size_t columns);
/** The derivative on `count` nodes of FDW_GRID_FOURIER, by fast transforms. A period of 0 stands
 * for 2 pi. */
FDW_API int fdw_axis_operator_create_fourier(fdw_axis_operator** result, size_t count, int order,
                                             double period);
/** Frees an operator of any kind. NULL is allowed. */
FDW_API void fdw_axis_operator_destroy(fdw_axis_operator* d);

/** Gives its sizes, order, accuracy, closure and period. */
FDW_API int fdw_axis_operator_describe(const fdw_axis_operator* d, fdw_axis_operator_info* result);
/** As fdw_stencil_norm. `count` is the number of rows. */
FDW_API int fdw_axis_operator_norm(const fdw_axis_operator* d, double* result, size_t count);
/** As fdw_stencil_apply_along. A vector of n values has the extents {n, 1, 1}. */
FDW_API int fdw_axis_operator_apply(const fdw_axis_operator* d, double* result,
                                    const double* values, const size_t extents[3], size_t axis);
/** The same for complex data. Each number is a real part and then an imaginary part. */
FDW_API int fdw_axis_operator_apply_complex(const fdw_axis_operator* d, double* result,
                                            const double* values, const size_t extents[3],
                                            size_t axis);
/** As fdw_stencil_csr: `rows` rows of the matrix, from row `first`. */
FDW_API int fdw_axis_operator_csr(const fdw_axis_operator* d, int32_t* starts, int32_t* columns,
                                  double* values, size_t capacity, size_t first, size_t rows);
/** The same with 64-bit indices. */
FDW_API int fdw_axis_operator_csr64(const fdw_axis_operator* d, int64_t* starts, int64_t* columns,
                                    double* values, size_t capacity, size_t first, size_t rows);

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
FDW_API int fdw_operator_add_along(fdw_operator* op, double factor, const fdw_axis_operator* d,
                                   size_t axis);
/** The same for a stencil. */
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

/* ---- Sparse matrices, and scattered nodes ---- */

/** A sparse matrix that the library holds. It never changes, so threads may share one. */
typedef struct fdw_sparse fdw_sparse;

/** What fdw_sparse_describe tells. */
typedef struct fdw_sparse_info {
  size_t rows;    /**< the length of a product */
  size_t columns; /**< the length of what it multiplies */
  size_t entries; /**< how many are not zero */
} fdw_sparse_info;

/** Copies `rows` compressed rows of a matrix with `count` columns. `starts` has rows + 1 entries,
 * from 0, and the columns ascend within each row. */
FDW_API int fdw_sparse_create(fdw_sparse** result, const int32_t* starts, const int32_t* columns,
                              const double* values, size_t rows, size_t count);
/** The same with 64-bit indices. */
FDW_API int fdw_sparse_create64(fdw_sparse** result, const int64_t* starts, const int64_t* columns,
                                const double* values, size_t rows, size_t count);
/** Frees a matrix. NULL is allowed. */
FDW_API void fdw_sparse_destroy(fdw_sparse* matrix);
/** Gives its sizes. */
FDW_API int fdw_sparse_describe(const fdw_sparse* matrix, fdw_sparse_info* result);
/** From `count` values, one for each column, to one result for each row. The two may overlap. */
FDW_API int fdw_sparse_apply(const fdw_sparse* matrix, double* result, const double* values,
                             size_t count);
/** Its compressed rows. `starts` has room for rows + 1 entries, the other two for `capacity`. */
FDW_API int fdw_sparse_csr(const fdw_sparse* matrix, int32_t* starts, int32_t* columns,
                           double* values, size_t capacity);
/** The same with 64-bit indices. */
FDW_API int fdw_sparse_csr64(const fdw_sparse* matrix, int64_t* starts, int64_t* columns,
                             double* values, size_t capacity);

/** Any nodes in one to three dimensions, sorted for finding neighbours. Threads may share one. */
typedef struct fdw_cloud fdw_cloud;

/** Which to take, of all the weights that are exact for the polynomials of a degree. */
enum fdw_fit {
  FDW_FIT_SPLINE = 0,       /**< a polyharmonic spline's, for differential equations */
  FDW_FIT_LEAST_SQUARES = 1 /**< the smallest, for noisy data */
};

/** The options of fdw_cloud_create. */
typedef struct fdw_cloud_options {
  int degree; /**< of exactness; by default one more than the order, and at least 2 */
  int width;  /**< nodes in a stencil; by default twice the monomials, or more where needed */
  int fit;    /**< an fdw_fit */
} fdw_cloud_options;

/** Which rows a cloud's matrices have. By default, one for each node. */
typedef struct fdw_cloud_rows {
  const double* at;    /**< points in place of the nodes: a matrix with a row for each */
  size_t points;       /**< how many of those there are */
  int layout;          /**< the fdw_layout of that matrix */
  size_t leading;      /**< its leading dimension */
  size_t first;        /**< the node or point of the first row */
  const size_t* count; /**< the number of rows; all from `first` on if NULL */
} fdw_cloud_rows;

/** `nodes` is a count x dimensions matrix: C's nodes[n][2] lies by rows, with a `leading` of 2. */
FDW_API int fdw_cloud_create(fdw_cloud** result, const double* nodes, int layout, size_t leading,
                             size_t count, size_t dimensions, const fdw_cloud_options* options);
/** Frees a cloud. Its matrices live on. NULL is allowed. */
FDW_API void fdw_cloud_destroy(fdw_cloud* cloud);
/** The matrix of a derivative such as "x" or "xx + 2*yy", with a column for each node. "1"
 * interpolates. FDW_SINGULAR means that some stencil cannot give it. `rows` may be NULL. */
FDW_API int fdw_cloud_matrix(const fdw_cloud* cloud, fdw_sparse** result, const char* derivative,
                             const fdw_cloud_rows* rows);
/** The same for `count` derivatives, which share their factorisations. On failure all are NULL. */
FDW_API int fdw_cloud_matrices(const fdw_cloud* cloud, fdw_sparse** results,
                               const char* const* derivatives, size_t count,
                               const fdw_cloud_rows* rows);

/* ---- Boundary conditions, and solves ---- */

/** An end of an axis, or an edge of a cell. */
enum fdw_end {
  FDW_END_FIRST = 0, /**< the one at which the indices begin */
  FDW_END_LAST = 1   /**< the other */
};

/** One equation on one face: the sum of coefficients[k] d^k u / dx^k is `value`. Derivatives are
 * along the axis at both ends, not along the normal. Each equation takes over one node of each
 * line, counting inwards from its end. Where faces meet, the later axis's condition holds. */
typedef struct fdw_condition {
  size_t axis;            /**< 0, 1 or 2 */
  int end;                /**< an fdw_end */
  double coefficients[8]; /**< {1} is Dirichlet's condition, {0, 1} Neumann's, {a, b} Robin's */
  double value;  /**< for the whole face; fdw_boundary_set_values gives one for each node */
  double offset; /**< the wall's position less the end node's; it needs the axis's nodes */
} fdw_condition;

/** One axis of a grid, and how its conditions take derivatives. The count alone serves where they
 * take none. With nodes and no operator, they use the polynomial through every node. */
typedef struct fdw_axis {
  size_t count;        /**< the number of nodes */
  const double* nodes; /**< needed for an offset, and for other orders than the operator's */
  const fdw_axis_operator* derivative; /**< a square operator on those nodes, or NULL */
} fdw_axis;

/** Constraints B u = g on the values at a grid's nodes, each of which displaces the equation of one
 * node. Threads may share one while none of them sets its values. */
typedef struct fdw_boundary fdw_boundary;

/** `count` conditions on the faces of a grid with one to three axes, the fastest first. An end may
 * have none, as on a periodic axis. */
FDW_API int fdw_boundary_create(fdw_boundary** result, const fdw_axis* axes, size_t dimensions,
                                const fdw_condition* conditions, size_t count);
/** The general form: row k of b u = g displaces the equation of nodes[k], for each of the `count`
 * rows of b. It has a column for each entry of an array with these extents. */
FDW_API int fdw_boundary_create_rows(fdw_boundary** result, const size_t* nodes,
                                     const fdw_sparse* b, const double* g, size_t count,
                                     const size_t extents[3]);
/** Frees a boundary. NULL is allowed. */
FDW_API void fdw_boundary_destroy(fdw_boundary* boundary);

/** New values for one equation of one end, numbered from 0 in the order given. There is one value;
 * or one for each node of the face; or one for each node of the grid, of which the face's are read.
 * Factors made before stay valid. */
FDW_API int fdw_boundary_set_values(fdw_boundary* boundary, size_t axis, int end, size_t equation,
                                    const double* values, size_t count);
/** A new g for a boundary that was made from rows: one value, or one for each row. */
FDW_API int fdw_boundary_set_row_values(fdw_boundary* boundary, const double* g, size_t count);

/** Overwrites the boundary nodes of u, which has these extents, so that it meets the conditions. */
FDW_API int fdw_boundary_impose(const fdw_boundary* boundary, double* u, const size_t extents[3]);
/** The same in single precision. */
FDW_API int fdw_boundary_impose_float(const fdw_boundary* boundary, float* u,
                                      const size_t extents[3]);

/** A way to solve a boundary problem. */
enum fdw_solver {
  FDW_SOLVER_AUTOMATIC = 0, /**< whichever of the others suits the problem */
  FDW_SOLVER_DIRECT = 1,    /**< Gaussian elimination */
  FDW_SOLVER_SEPARABLE = 2, /**< diagonalisation of a sum of one operator for each axis */
  FDW_SOLVER_ITERATIVE = 3  /**< iteration, preconditioned by the nearest separable operator */
};

/** An operator that is ready for many solves with one boundary. Threads may share one. */
typedef struct fdw_factors fdw_factors;

/** What a solve found out. */
typedef struct fdw_solve_report {
  double error;  /**< an estimate of what rounding can have cost, over the largest |u| */
  double defect; /**< with a mean, the constant taken from f to make the data fit */
  int solver;    /**< the fdw_solver that ran */
  size_t steps;  /**< how often the factors were applied */
} fdw_solve_report;

/** The options of fdw_boundary_solve. */
typedef struct fdw_solve_options {
  const double* mean;       /**< of the solution, for a problem that has a free constant */
  double tolerance;         /**< a larger estimated error is refused; 0.1 by default */
  double imbalance;         /**< with a mean, the fraction by which sources and fluxes may differ */
  fdw_solve_report* report; /**< filled in, unless it is NULL */
} fdw_solve_options;

/** Does the costly part of solving L u = f, once. `solver` is an fdw_solver. */
FDW_API int fdw_boundary_factor(const fdw_boundary* boundary, fdw_factors** result,
                                const fdw_operator* op, int solver);
/** The same for a square sparse matrix. */
FDW_API int fdw_boundary_factor_sparse(const fdw_boundary* boundary, fdw_factors** result,
                                       const fdw_sparse* matrix, int solver);
/** Frees factors. NULL is allowed. */
FDW_API void fdw_factors_destroy(fdw_factors* factors);
/** Finds the u that meets the conditions, with their present values, and L u = f at the other
 * nodes. The result has the extents of f, and may be f itself. */
FDW_API int fdw_boundary_solve(const fdw_boundary* boundary, double* result,
                               const fdw_factors* factors, const double* f, const size_t extents[3],
                               const fdw_solve_options* options);

/* ---- WENO ---- */

/** From cell averages to values at the cells' edges, without ringing at a jump. It is not linear.
 * Threads may share one. */
typedef struct fdw_weno fdw_weno;

/** How the narrow stencils are weighed by their smoothness. */
enum fdw_blend {
  FDW_BLEND_Z = 0,        /**< WENO-Z */
  FDW_BLEND_JIANG_SHU = 1 /**< Jiang and Shu's weights */
};

/** The options of fdw_weno_create. */
typedef struct fdw_weno_options {
  int accuracy;   /**< on smooth data: odd, from 3 to 17, and 5 by default */
  int blend;      /**< an fdw_blend */
  double period;  /**< makes the grid periodic; the repeated last edge may be left out */
  double epsilon; /**< added to each indicator; without it, the data's units do not matter */
} fdw_weno_options;

/** For the cells between these edges: n + 1 edges make n cells. */
FDW_API int fdw_weno_create(fdw_weno** result, const fdw_line* edges,
                            const fdw_weno_options* options);
/** Frees it. NULL is allowed. */
FDW_API void fdw_weno_destroy(fdw_weno* weno);
/** Gives the number of cells. */
FDW_API int fdw_weno_cells(const fdw_weno* weno, size_t* result);
/** The value at one edge of each cell, as seen from inside it, along an axis of averages with these
 * extents. `edge` is an fdw_end. The result has the same extents, and may be the same array. */
FDW_API int fdw_weno_apply(const fdw_weno* weno, double* result, const double* averages,
                           const size_t extents[3], size_t axis, int edge);
/** The same in single precision. */
FDW_API int fdw_weno_apply_float(const fdw_weno* weno, float* result, const float* averages,
                                 const size_t extents[3], size_t axis, int edge);

#ifdef __cplusplus
}
#endif

#endif
