"""Between SciPy's sparse arrays and the library's compressed rows."""

from __future__ import annotations

import importlib
import numbers
import sys
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from . import _convert as convert
from ._convert import Array, Values
from ._errors import Error


class _WithoutScipy:
    """Stands in for SciPy's classes where it is not installed."""

    def __init__(self, dtype: np.dtype[Any], shape: tuple[int, int]) -> None:
        self.dtype, self.shape = dtype, shape


if TYPE_CHECKING:
    import scipy.sparse

    Sparse: TypeAlias = scipy.sparse.csr_array[Any, tuple[int, int]]
    Matrix: TypeAlias = Values | scipy.sparse.sparray[Any, Any] | scipy.sparse.spmatrix[Any]
    LinearOperator = _WithoutScipy
else:
    try:
        from scipy.sparse import csr_array as Sparse
        from scipy.sparse.linalg import LinearOperator
    except ImportError:
        Sparse = LinearOperator = _WithoutScipy
    Matrix = Values | Sparse

# Values, columns, starts.
Compressed: TypeAlias = tuple[Array, Array, Array]


def module() -> Any:
    """scipy.sparse, which only sparse matrices need."""
    try:
        return importlib.import_module("scipy.sparse")
    except ImportError as error:
        raise ImportError("sparse matrices need SciPy: pip install scipy") from error


def is_sparse(matrix: object) -> bool:
    return LinearOperator is not _WithoutScipy and bool(
        sys.modules["scipy.sparse"].issparse(matrix)
    )


def scipy_verb(name: str, operator: LinearOperator, other: object) -> Any:
    """What a LinearOperator of SciPy's does with another, or with a number or an array."""
    known = isinstance(other, LinearOperator | np.ndarray | numbers.Number)
    if not known or LinearOperator is _WithoutScipy:
        return NotImplemented
    return getattr(LinearOperator, name)(operator, other)


def from_rows(rows: Compressed, columns: int) -> Sparse:
    values, indices, starts = rows
    # Many of SciPy's solvers take only 32-bit indices.
    index = np.int32 if max(columns, values.size, starts.size) < 2**31 else np.int64
    parts: Any = values, indices.astype(index), starts.astype(index)
    result: Sparse = module().csr_array(parts, shape=(starts.size - 1, columns))
    return result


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
        result: Sparse = module().csr_array(given, copy=True)
        result.check_format(full_check=True)
    except ValueError as error:
        raise Error(f"the sparse matrix is malformed: {error}") from None
    dtype = convert.widened(convert.DOUBLE, result.data)
    result.data = convert.vector(result.data, "the matrix", dtype)
    result.sum_duplicates()
    result.eliminate_zeros()
    return result
