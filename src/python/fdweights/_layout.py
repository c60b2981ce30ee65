"""From NumPy's axes and strides to the library's, whose first axis runs fastest."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Layout:
    """Any number of axes, as a loop over the `outer` ones and at most three of the library's."""

    outer: Shape
    groups: tuple[Shape, ...]  # the axes that make each of the library's, slowest first

    @property
    def order(self) -> Shape:
        return self.outer + tuple(axis for group in self.groups for axis in group)

    def library_axis(self, axis: int) -> int:
        return self.groups[::-1].index((axis,))

    def sizes(self, shape: Shape) -> Sizes:
        sizes = [math.prod(shape[axis] for axis in group) for group in self.groups[::-1]] + [1, 1]
        return sizes[0], sizes[1], sizes[2]


def grouped(order: Shape, active: set[int], kinds: Sequence[object]) -> Layout:
    """Each active axis is one of the library's. Other neighbours of one kind may share one."""
    if len(active) > MAX_DIMENSIONS:
        raise Error(
            f"the operator acts along {len(active)} axes; split it into operators along at most "
            f"{MAX_DIMENSIONS}",
            "limit_exceeded",
        )
    groups: list[Shape] = []
    for axis in order:
        last = groups[-1][-1] if groups and len(order) > MAX_DIMENSIONS else None
        if last is not None and active.isdisjoint((last, axis)) and kinds[last] == kinds[axis]:
            groups[-1] += (axis,)
        else:
            groups.append((axis,))
    looped = [g for g in groups if g[0] not in active][: max(len(groups) - MAX_DIMENSIONS, 0)]
    outer = tuple(axis for group in looped for axis in group)
    return Layout(outer, tuple(group for group in groups if group not in looped))


def empty(shape: Shape, order: Shape, values: Array) -> Array:
    """An array of the values' type, whose axes lie in this order."""
    stored = np.empty([shape[axis] for axis in order], values.dtype)
    return stored.transpose([order.index(axis) for axis in range(len(order))])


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
        out = empty(shape, order, values)
    else:
        require_writeable(out, "out", shape, values)
    target = out.transpose(order)
    result = target if target.flags.c_contiguous and target.flags.aligned else target.copy()
    if result.size:
        fill(result, np.ascontiguousarray(values.transpose(order)))
    if result is not target:
        target[...] = result
    return out
