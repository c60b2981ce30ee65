/* The C interface (C99).
 *
 * The caller owns every array. A function that returns int returns FDW_OK or another fdw_status;
 * after a failure fdw_last_error() says why, and the contents of the result are unspecified.
 * Options may be NULL, and a field that is zero asks for the default (but see fdw_method). Indices
 * count from 0.
 */
#ifndef FDWEIGHTS_FDWEIGHTS_H
#define FDWEIGHTS_FDWEIGHTS_H

#include <fdweights/export.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Those below 100 are the values of fdw::ErrorCode. */
enum fdw_status {
  FDW_OK = 0,
  FDW_INVALID_ARGUMENT = 1,
  FDW_NOT_FINITE = 2,
  FDW_DUPLICATE_NODES = 3,
  FDW_TOO_FEW_NODES = 4,
  FDW_OUT_OF_RANGE = 5,
  FDW_LIMIT_EXCEEDED = 6,
  FDW_SHAPE_MISMATCH = 7,
  FDW_OUT_OF_MEMORY = 100,
  FDW_INTERNAL_ERROR = 101
};

/* Why this thread's latest failed call failed. The text lasts until the next one does. */
FDW_API const char* fdw_last_error(void);

enum fdw_grid {
  FDW_GRID_CHEBYSHEV = 0,
  FDW_GRID_CHEBYSHEV_GAUSS = 1,
  FDW_GRID_LEGENDRE = 2,
  FDW_GRID_LEGENDRE_LOBATTO = 3,
  FDW_GRID_EQUISPACED = 4,
  FDW_GRID_FOURIER = 5,
  FDW_GRID_HERMITE = 6,
  FDW_GRID_LAGUERRE = 7,
  FDW_GRID_LEGENDRE_RADAU = 8,
  FDW_GRID_SINC = 9
};

/* `count` ascending nodes. `interval` holds the two ends, or is NULL for the grid's usual ones. */
FDW_API int fdw_grid_nodes(double* result, size_t count, int grid, const double* interval);

/* NULL options choose the hybrid method, the fastest, which also checks each row. A method of zero
 * is partial products. */
enum fdw_method {
  FDW_METHOD_PARTIAL_PRODUCTS = 0,
  FDW_METHOD_WELFERT = 1,
  FDW_METHOD_SERIES_INVERSION = 2,
  FDW_METHOD_WELFERT_NEGATIVE_SUM = 3,
  FDW_METHOD_FORNBERG = 4,
  FDW_METHOD_HYBRID = 5
};

enum fdw_rounding { FDW_ROUNDING_STANDARD = 0, FDW_ROUNDING_CORRECT = 1 };

typedef struct fdw_options {
  int method;
  int rounding;
} fdw_options;

/* Entry (i, j) is result[i + j * leading] by columns, and result[i * leading + j] by rows. */
enum fdw_layout { FDW_COLUMN_MAJOR = 0, FDW_ROW_MAJOR = 1 };

/* The sum of result[j] f(nodes[j]) approximates the derivative of f at `at`. */
FDW_API int fdw_weights(double* result, const double* nodes, size_t count, int order, double at,
                        const fdw_options* options);

/* Row k of the (order + 1) x count result holds the weights for the k-th derivative. */
FDW_API int fdw_weights_up_to(double* result, int layout, size_t leading, const double* nodes,
                              size_t count, int order, double at, const fdw_options* options);

/* Row i of the points x count result holds the weights for at[i]. For the square matrix, pass
 * `nodes` and `count` again as `at` and `points`. */
FDW_API int fdw_diffmat(double* result, int layout, size_t leading, const double* nodes,
                        size_t count, int order, const double* at, size_t points,
                        const fdw_options* options);

/* The count x count trigonometric matrix on FDW_GRID_FOURIER. A period of 0 stands for 2 pi. */
FDW_API int fdw_fourier_diffmat(double* result, int layout, size_t leading, size_t count, int order,
                                double period);

/* A derivative as one short stencil a row. Threads may share one while none of them updates it. */
typedef struct fdw_stencil fdw_stencil;

typedef struct fdw_stencil_options {
  int width;    /* nodes in a row; give this or the accuracy */
  int accuracy; /* the order of accuracy of every row; 2 if neither is given */
  int bias;     /* steps towards greater x; upwind of a positive velocity is -1 */
  int rounding;
  double period;    /* makes the grid periodic; the nodes leave out the repeated end */
  const double* at; /* one point for each row, in place of the nodes */
  size_t points;
} fdw_stencil_options;

typedef struct fdw_stencil_info {
  size_t rows;    /* evaluation points */
  size_t columns; /* nodes */
  size_t width;   /* nodes in the widest row */
  int order;
  int accuracy; /* of the least accurate row */
} fdw_stencil_info;

/* The nodes ascend or descend. Keeps none of its arguments. On failure *result is NULL. */
FDW_API int fdw_stencil_create(fdw_stencil** result, const double* nodes, size_t count, int order,
                               const fdw_stencil_options* options);
/* NULL is allowed. */
FDW_API void fdw_stencil_destroy(fdw_stencil* stencil);
FDW_API int fdw_stencil_describe(const fdw_stencil* stencil, fdw_stencil_info* result);

/* New weights for moved nodes, and for moved evaluation points unless `at` is NULL and `points` 0.
 * After a failure the operator is as it was. */
FDW_API int fdw_stencil_update(fdw_stencil* stencil, const double* nodes, size_t count,
                               const double* at, size_t points);

/* From `count` values, one for each node, to one result for each row. */
FDW_API int fdw_stencil_apply(const fdw_stencil* stencil, double* result, const double* values,
                              size_t count);
/* Along axis 0, 1 or 2 of an array whose extents are listed from the fastest index to the slowest:
 * {nx, ny, nz} for C's f[nz][ny][nx]. The result has one entry for each row on that axis. */
FDW_API int fdw_stencil_apply_along(const fdw_stencil* stencil, double* result,
                                    const double* values, const size_t extents[3], size_t axis);

/* `rows` rows from row `first` as compressed sparse rows, without zero entries. `starts` has room
 * for rows + 1 entries, the other two for `capacity`; rows * width is always enough. */
FDW_API int fdw_stencil_csr(const fdw_stencil* stencil, int32_t* starts, int32_t* columns,
                            double* values, size_t capacity, size_t first, size_t rows);
FDW_API int fdw_stencil_csr64(const fdw_stencil* stencil, int64_t* starts, int64_t* columns,
                              double* values, size_t capacity, size_t first, size_t rows);

#ifdef __cplusplus
}
#endif

#endif
