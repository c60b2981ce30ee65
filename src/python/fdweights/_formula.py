"""A grid operator as it was written, and its translation for one layout of the data.

The library numbers three axes by their speed in memory. So a formula is kept here as a graph, and
is handed over once for each shape, memory order and precision of the data that it meets.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from . import _convert as convert
from . import _core, _layout
from ._convert import Array
from ._errors import Error
from ._layout import Layout, Shape


@dataclass(frozen=True, eq=False)
class Along:
    axis: int
    rows: int
    columns: int
    operand: object  # what `along` was given, as a copy
    on_axis: Callable[[int], _core.Formula]  # from the library's number for the axis


@dataclass(frozen=True, eq=False)
class Coefficient:
    values: Array  # with one entry along an axis on which the given array only repeats
    shape: Shape  # as it was given
    axis: int | None = None  # of a profile
    source: Array | None = None  # of a coefficient that changes: the array as it was given

    def aligned(self, ndim: int) -> tuple[Array, Shape]:
        """The values and the given shape, with one axis for each of the data's."""
        after = 0 if self.axis is None else ndim - 1 - convert.axis_index(self.axis, ndim)
        ones = (1,) * (ndim - after - len(self.shape)), (1,) * after
        values = self.values.reshape(ones[0] + self.values.shape + ones[1])
        return values, ones[0] + self.shape + ones[1]


@dataclass(frozen=True, eq=False, repr=False)
class Pair:
    """A sum, or else the composition in which `first` acts first."""

    first: Part
    second: Part
    is_sum: bool


Part: TypeAlias = complex | Along | Coefficient | Pair
# The library's formula and the shape of its result.
Built: TypeAlias = tuple[_core.Formula, Shape]


def in_order(*roots: Part) -> list[Part]:
    """Each part of the formulas once, after those that it is made of."""
    listed: dict[int, Part] = {}
    waiting = list(roots)
    while waiting:
        part = waiting[-1]
        inner = (part.first, part.second) if isinstance(part, Pair) else ()
        missing = [each for each in inner if id(each) not in listed]
        waiting += missing
        if not missing:
            listed[id(part)] = waiting.pop()
    return list(listed.values())


def layout_for(parts: Iterable[Part], order: Shape) -> Layout:
    """How the library is to see data whose axes lie in this order, slowest first."""
    ndim = len(order)
    leaves = list(in_order(*parts))
    active = {convert.axis_index(p.axis, ndim) for p in leaves if isinstance(p, Along)}
    shapes = [p.aligned(ndim)[0].shape[-ndim:] for p in leaves if isinstance(p, Coefficient)]
    return _layout.grouped(order, active, [[s[axis] != 1 for s in shapes] for axis in range(ndim)])


class Translation:
    """Hands formulas to the library, for one layout and precision."""

    def __init__(self, layout: Layout, single: bool) -> None:
        self.layout = layout
        self.changing: list[Array] = []
        self._single = single
        self._stand_ins: list[tuple[Array, Array]] = []
        self._stored: dict[tuple[Coefficient, Shape, Shape], _core.Formula] = {}
        self.varies_outside = False  # whether the formula differs from one outer index to the next

    def refresh(self) -> None:
        """Copies the changing coefficients that the library cannot read where they are."""
        for stand_in, values in self._stand_ins:
            stand_in[...] = values

    def build(self, root: Part, shape: Shape, index: Shape) -> Built:
        """The formula on data of this shape, at one index of the layout's outer axes."""
        # With a list of its own, since a formula may be deeper than Python's stack.
        done: dict[tuple[Part, Shape], Built] = {}
        waiting = [(root, shape)]
        while waiting:
            part, given = waiting[-1]
            if not isinstance(part, Pair):
                done[waiting.pop()] = self._leaf(part, given, index)
            elif (part.first, given) not in done:
                waiting.append((part.first, given))
            else:
                first = done[part.first, given]
                second = part.second, given if part.is_sum else first[1]
                if second not in done:
                    waiting.append(second)
                else:
                    done[waiting.pop()] = _joined(first, done[second], part.is_sum)
        return done[root, shape]

    def _leaf(self, part: complex | Along | Coefficient, shape: Shape, index: Shape) -> Built:
        if isinstance(part, Along):
            axis = convert.axis_index(part.axis, len(shape))
            after = _layout.shape_after(shape, axis, part.rows, part.columns)
            return part.on_axis(self.layout.library_axis(axis)), after
        if isinstance(part, Coefficient):
            return self._coefficient(part, shape, index), shape
        return _core.Formula(part), shape

    def _coefficient(self, part: Coefficient, shape: Shape, index: Shape) -> _core.Formula:
        values, given = part.aligned(len(shape))
        if len(given) > len(shape) or any(
            own != size and (own != 1 or axis == _profile_axis(part, len(shape)))
            for axis, (own, size) in enumerate(zip(given, shape, strict=True))
        ):
            raise Error(
                f"a coefficient has the shape {given if part.axis is not None else part.shape}, "
                f"but what it multiplies has {shape}; give one that broadcasts to that",
                "shape_mismatch",
            )
        outer = [values.shape[axis] for axis in self.layout.outer]
        self.varies_outside |= math.prod(outer) > 1
        place = tuple(i if size > 1 else 0 for i, size in zip(index, outer, strict=True))
        if (part, shape, place) not in self._stored:
            block = values.transpose(self.layout.order)[place]
            sizes, wanted = self.layout.sizes(values.shape), self.layout.sizes(shape)
            repeats = [own != size for own, size in zip(sizes, wanted, strict=True)]
            self._stored[part, shape, place] = (
                _core.changing(self._readable(block), sizes, repeats)
                if part.source is not None
                else _core.coefficient(self._converted(block), sizes, repeats)
            )
        return self._stored[part, shape, place]

    def _converted(self, values: Array) -> Array:
        """In the data's precision, unless an entry would underflow there."""
        precision = np.dtype(np.float32 if self._single else np.float64)
        with np.errstate(under="ignore"):
            entries = convert.cast(values, "the coefficient", convert.widened(precision, values))
        if self._single and not convert.is_single(values.dtype):
            lost = (abs(entries) < np.finfo(np.float32).tiny) & (values != 0)
            entries = values if lost.any() else entries
        return np.ascontiguousarray(entries)

    def _readable(self, values: Array) -> Array:
        self.changing.append(values)
        dtype = convert.data(np.zeros(0, values.dtype)).dtype
        if values.dtype == dtype and values.flags.c_contiguous and values.flags.aligned:
            return values
        stand_in = np.array(values, dtype, order="C")
        self._stand_ins.append((stand_in, values))
        return stand_in


def _profile_axis(part: Coefficient, ndim: int) -> int | None:
    return None if part.axis is None else part.axis % ndim


def common_shape(shapes: Sequence[Shape]) -> Shape:
    """The shape on which all the terms of a sum agree."""
    for other in shapes:
        if other != shapes[0]:
            raise Error(
                f"one term of the sum gives the shape {shapes[0]} and another {other}; evaluate "
                "all terms at the same points",
                "shape_mismatch",
            )
    return shapes[0]


def is_zero(part: Part) -> bool:
    return isinstance(part, complex) and part == 0


def _joined(first: Built, second: Built, is_sum: bool) -> Built:
    if is_sum:
        shape = common_shape([first[1], second[1]])
        return first[0].plus(second[0]), shape
    return second[0].after(first[0]), second[1]
