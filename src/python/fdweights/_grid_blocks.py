"""Rows of formulas, applied to arrays or made into a matrix. An operator is one row of one."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _convert as convert
from . import _core, _formula, _layout, _sparse
from ._convert import Array, Number, Values
from ._errors import Error
from ._formula import Part
from ._layout import Shape
from ._sparse import Sparse

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator

# Each keeps its own coefficients and working arrays.
_KEPT_LAYOUTS = 4


class _Compiled:
    """The library's systems for fields of given shapes, memory order and precision."""

    def __init__(
        self, rows: Sequence[Sequence[Part]], shapes: tuple[Shape, ...], order: Shape, single: bool
    ) -> None:
        if not order or any(len(shape) != len(order) for shape in shapes):
            raise Error(
                f"the data have the shapes {list(shapes)}; give them all the same number of "
                "dimensions, at least 1",
                "shape_mismatch",
            )
        self.layout = _formula.layout_for(itertools.chain(*rows), order)
        self.translation = _formula.Translation(self.layout, single)
        self._rows, self._shapes = rows, shapes
        first, self.results = self._build((0,) * len(self.layout.outer))
        self._systems = {(0,) * len(self.layout.outer): first}
        self._first = first
        self.sizes = [self.layout.sizes(shape) for shape in (*self.results, *shapes)]
        outer = {tuple(shape[axis] for axis in self.layout.outer) for shape in shapes}
        if len(outer) > 1:
            raise Error(
                f"the fields have the shapes {list(shapes)}; make them agree along the axes "
                f"{self.layout.outer}, on which nothing acts",
                "shape_mismatch",
            )
        self.outer = outer.pop()

    def _build(self, index: Shape) -> tuple[_core.System, list[Shape]]:
        blocks, results = [], []
        for k, row in enumerate(self._rows):
            built = [
                self.translation.build(part, shape, index)
                for part, shape in zip(row, self._shapes, strict=True)
            ]
            blocks.append([formula for formula, _ in built])
            used = [b[1] for b, part in zip(built, row, strict=True) if not _formula.is_zero(part)]
            results.append(_formula.common_shape(used or [self._shapes[min(k, len(row) - 1)]]))
        return _core.System(blocks), results

    def systems(self) -> Iterator[tuple[Shape, _core.System]]:
        """Each index of the outer axes, with its system."""
        for index in itertools.product(*map(range, self.outer)):
            if self.translation.varies_outside and index not in self._systems:
                self._systems[index] = self._build(index)[0]
            yield index, self._systems.get(index, self._first)


def _factor(value: Number, name: str) -> complex:
    number = int(value) if isinstance(value, (bool, np.bool_)) else value
    return complex(convert.scalar(number, name, complex))


def _overlaps(array: Array, others: Sequence[Array]) -> bool:
    return any(np.may_share_memory(array, other) for other in others)


def given_shape(shape: int | Sequence[int]) -> Shape:
    listed = convert.integers(shape, "the shape").tolist()
    return tuple(convert.integer(size, "an entry of the shape", 1) for size in listed)


class Blocks:
    def __init__(self, rows: Sequence[Sequence[Part]], is_complex: bool) -> None:
        self._is_complex = is_complex
        self._compiled = functools.lru_cache(_KEPT_LAYOUTS)(functools.partial(_Compiled, rows))

    def result_shapes(self, shapes: tuple[Shape, ...]) -> list[Shape]:
        return self._compiled(shapes, tuple(range(len(shapes[0]))), False).results

    def apply(
        self, values: Sequence[Values], out: Sequence[Array] | None, scale: Number, keep: Number
    ) -> list[Array]:
        fields = [convert.data(field) for field in values]
        factors = _factor(scale, "scale"), _factor(keep, "keep")
        if out is None and factors[1] != 0:
            raise Error("keep is set, but there is nothing to keep; give out")
        dtype = np.result_type(*fields)
        if self._is_complex or factors[0].imag or factors[1].imag:
            dtype = convert.widened(dtype, 1j)
        fields = [f if f.dtype == dtype else convert.cast(f, "the data", dtype) for f in fields]
        order = _layout.memory_order(fields[0])
        compiled = self._compiled(tuple(f.shape for f in fields), order, convert.is_single(dtype))
        if out is None:
            out = [_layout.empty(shape, order, fields[0]) for shape in compiled.results]
        for k, (result, shape) in enumerate(zip(out, compiled.results, strict=True)):
            _layout.require_writeable(result, "out", shape, fields[0])
            if any(np.shares_memory(result, other) for other in out[:k]):
                raise Error("two arrays of out overlap; give each result an array of its own")

        systems = list(compiled.systems())
        compiled.translation.refresh()
        sources = [np.ascontiguousarray(f.transpose(compiled.layout.order)) for f in fields]
        targets = [result.transpose(compiled.layout.order) for result in out]
        # The library sees to overlaps within one call, but not from one call to the next.
        read = sources + compiled.translation.changing if len(systems) > 1 else []
        results = [
            t if t.flags.c_contiguous and t.flags.aligned and not _overlaps(t, read) else t.copy()
            for t in targets
        ]
        for index, system in systems:
            arrays = [array[index] for array in results + sources]
            system.apply(arrays[0], arrays, compiled.sizes, *factors)
        for target, result in zip(targets, results, strict=True):
            if result is not target:
                target[...] = result
        return list(out)

    def linear_operator(self, shapes: tuple[Shape, ...]) -> LinearOperator[Any]:
        """SciPy's view of the blocks, on the flattened fields one after another."""
        ends = np.cumsum([math.prod(shape) for shape in shapes])
        rows = sum(math.prod(shape) for shape in self.result_shapes(shapes))
        adjoint = functools.cache(lambda: self.sparse(shapes, "C").conj().T)

        def product(v: Array) -> Array:
            parts = np.split(np.asarray(v).ravel(), ends[:-1])
            fields = [part.reshape(shape) for part, shape in zip(parts, shapes, strict=True)]
            return np.concatenate([each.ravel() for each in self.apply(fields, None, 1, 0)])

        dtype = convert.COMPLEX if self._is_complex else convert.DOUBLE
        make = _sparse.module().linalg.LinearOperator
        result: LinearOperator[Any] = make(
            (rows, int(ends[-1])), product, lambda v: adjoint() @ v, dtype=dtype
        )
        return result

    def sparse(self, shapes: tuple[Shape, ...], order: str) -> Sparse:
        if convert.choice(order, "the order") not in ("C", "F"):
            raise Error(f"the order is {order!r}; give 'C' or 'F'")
        axes = tuple(range(len(shapes[0])))[:: 1 if order == "C" else -1]
        compiled = self._compiled(shapes, axes, False)
        _require_few_entries(sum(math.prod(shape) for shape in compiled.results))
        sizes = compiled.sizes[len(compiled.results) :]
        columns = sum(math.prod(size) for size in sizes)
        compiled.translation.refresh()
        blocks: list[Sparse] = []
        for _, system in compiled.systems():
            real, imaginary = (_sparse.from_rows(part, columns) for part in system.parts(sizes))
            blocks.append(real + 1j * imaginary if self._is_complex else real)
            _require_few_entries(blocks[-1].nnz * math.prod(compiled.outer))
        if not compiled.outer:
            return blocks[0]

        def places(arrays: Sequence[Shape]) -> Array:
            """Where each entry of the raveled arrays is, once they are listed block by block."""
            listed, first = [], 0
            for shape in arrays:
                numbers = first + np.arange(math.prod(shape)).reshape([shape[a] for a in axes])
                moved = numbers.transpose([axes.index(a) for a in compiled.layout.order])
                listed.append(moved.reshape(len(blocks), -1))
                first += numbers.size
            return np.argsort(np.hstack(listed).ravel())

        matrix = _sparse.checked(_sparse.module().block_diag(blocks, format="csr"))
        return _sparse.checked(matrix[places(compiled.results)][:, places(shapes)])


def _require_few_entries(count: int) -> None:
    if count > _core.max_grid_entries:
        raise Error(
            f"a matrix of {count} entries is past the limit of {_core.max_grid_entries}; use "
            "apply(), which needs none",
            "limit_exceeded",
        )
