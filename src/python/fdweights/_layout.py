"""From NumPy's axes and strides to the library's, whose first axis runs fastest."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ._convert import Array
from ._errors import Error

Shape: TypeAlias = tuple[int, ...]
Sizes: TypeAlias = tuple[int, int, int]

MAX_DIMENSIONS = 3


def memory_order(values: Array) -> Shape:
    """The axes, slowest first. Contiguous data are in C order once transposed by it."""
    if values.flags.c_contiguous:
        return tuple(range(values.ndim))
    return tuple(sorted(range(values.ndim), key=lambda axis: -abs(values.strides[axis])))


def library_sizes(shape: Shape, order: Shape) -> Sizes:
    if not 1 <= len(shape) <= MAX_DIMENSIONS:
        raise Error(
            f"the grid has {len(shape)} dimensions; give 1 to {MAX_DIMENSIONS}", "shape_mismatch"
        )
    sizes = [shape[axis] for axis in reversed(order)] + [1, 1]
    return sizes[0], sizes[1], sizes[2]


def shape_after(shape: Shape, axis: int, rows: int, columns: int) -> Shape:
    """The shape once a rows x columns operator has acted along the axis."""
    if shape[axis] != columns:
        raise Error(
            f"the data have {shape[axis]} values along axis {axis}, but the operator has "
            f"{columns} nodes; give one value for each node",
            "shape_mismatch",
        )
    return (*shape[:axis], rows, *shape[axis + 1 :])


def require_writeable(target: object, name: str, shape: Shape, values: Array) -> None:
    if not isinstance(target, np.ndarray) or not target.flags.writeable:
        raise Error(f"{name} cannot be written to; give a writeable NumPy array")
    if target.shape != shape or target.dtype != values.dtype:
        raise Error(
            f"{name} is {target.dtype} of shape {target.shape}; give {values.dtype} of shape "
            f"{shape}",
            "shape_mismatch",
        )


def filled(
    fill: Callable[[Array, Array], None],
    values: Array,
    order: Shape,
    shape: Shape,
    out: Array | None,
) -> Array:
    """Calls fill(result, values) with both in C order, copying only what is not laid out so."""
    if out is None:
        stored = np.empty([shape[axis] for axis in order], values.dtype)
        out = stored.transpose([order.index(axis) for axis in range(len(order))])
    else:
        require_writeable(out, "out", shape, values)
    target = out.transpose(order)
    result = target if target.flags.c_contiguous and target.flags.aligned else target.copy()
    if result.size:
        fill(result, np.ascontiguousarray(values.transpose(order)))
    if result is not target:
        target[...] = result
    return out
