"""Between SciPy's sparse arrays and the library's compressed rows."""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import scipy.sparse

from . import _convert as convert
from ._convert import Array, Values
from ._errors import Error

if TYPE_CHECKING:
    Sparse: TypeAlias = scipy.sparse.csr_array[Any, tuple[int, int]]
    Matrix: TypeAlias = Values | scipy.sparse.sparray[Any, Any] | scipy.sparse.spmatrix[Any]
else:
    Sparse = scipy.sparse.csr_array
    Matrix = Values | scipy.sparse.sparray | scipy.sparse.spmatrix

# Values, columns, starts.
Compressed: TypeAlias = tuple[Array, Array, Array]


def is_sparse(matrix: object) -> bool:
    return scipy.sparse.issparse(matrix)


def from_rows(rows: Compressed, columns: int) -> Sparse:
    values, indices, starts = rows
    # Many of SciPy's solvers take only 32-bit indices.
    index = np.int32 if max(columns, values.size, starts.size) < 2**31 else np.int64
    parts: Any = values, indices.astype(index), starts.astype(index)
    return scipy.sparse.csr_array(parts, shape=(starts.size - 1, columns))


def to_rows(matrix: Sparse) -> Compressed:
    return matrix.data, matrix.indices.astype(np.uintp), matrix.indptr.astype(np.uintp)


def dense(matrix: Any, name: str = "the matrix") -> Array:
    """Two-dimensional, in real or complex doubles."""
    given = convert.array(checked(matrix).toarray() if is_sparse(matrix) else matrix, name)
    if given.ndim != 2:
        raise Error(f"{name} has the shape {given.shape}; give two dimensions", "shape_mismatch")
    return convert.cast(given, name, convert.widened(convert.DOUBLE, given))


def checked(matrix: Any) -> Sparse:
    """A copy in real or complex doubles, with valid, ascending columns and no stored zero."""
    given = matrix if is_sparse(matrix) else dense(matrix)
    if given.ndim != 2:
        raise Error(f"the matrix has the shape {given.shape}; give two dimensions")
    try:
        result: Sparse = scipy.sparse.csr_array(given, copy=True)
        result.check_format(full_check=True)
    except ValueError as error:
        raise Error(f"the sparse matrix is malformed: {error}") from None
    dtype = convert.widened(convert.DOUBLE, result.data)
    result.data = convert.vector(result.data, "the matrix", dtype)
    result.sum_duplicates()
    result.eliminate_zeros()
    return result
