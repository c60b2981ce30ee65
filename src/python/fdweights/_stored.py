"""Pickles and copies.

A pickle holds the public calls that made its object, since those keep working in every release.
Released pickles name `restore` in this module, so neither may move.
"""

from __future__ import annotations

import functools
import importlib
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Number
from typing import Any, ParamSpec, TypeVar

import numpy as np

from . import _sparse
from ._errors import Error

FORMAT = 1

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
# The name of a public callable, its arguments and its keywords.
_Call = tuple[str, tuple[Any, ...], dict[str, Any]]


@dataclass(frozen=True)
class Recipe:
    call: _Call
    item: int | None = None  # which of the call's results it is, if there are several
    changes: Mapping[Hashable, _Call] = field(default_factory=dict)  # methods called since


def snapshot(value: Any) -> Any:
    """A copy that no later change of the value reaches, in types that need no other package."""
    if isinstance(value, Stored):
        return value.__copy__()
    if _sparse.is_sparse(value):
        return value.copy()
    if isinstance(value, list | tuple):
        if len(value) > 16 and isinstance(value[0], Number):
            return np.array(value)
        return (list if isinstance(value, list) else tuple)(map(snapshot, value))
    return np.array(value) if hasattr(value, "__array__") or hasattr(value, "typecode") else value


class Stored:
    """Makes a class's objects picklable, from the recipe that each carries."""

    _recipe: Recipe

    def _changed(self, part: Hashable, method: str, *arguments: Any) -> None:
        """Notes a call that replaced this part of the object."""
        changes = {key: call for key, call in self._recipe.changes.items() if key != part}
        changes[part] = method, snapshot(arguments), {}
        self._recipe = replace(self._recipe, changes=changes)

    def __copy__(self) -> Stored:
        """Compiled parts never change but are replaced, so copies may share them."""
        twin = type(self).__new__(type(self))
        for name, part in vars(self).items():
            vars(twin)[name] = dict(part) if isinstance(part, dict) else part
        return twin

    def __deepcopy__(self, memo: object) -> Stored:
        return self.__copy__()

    def __reduce__(self) -> tuple[Any, ...]:
        recipe = self._recipe
        return restore, (FORMAT, recipe.call, recipe.item, list(recipe.changes.values()))


def recorded(make: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """For a public constructor, class method or function: gives what it makes its recipe."""
    owner, _, name = make.__qualname__.rpartition(".")
    public = owner if name == "__init__" else make.__qualname__

    @functools.wraps(make)
    def record(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        result = make(*arguments, **keywords)
        given = snapshot(arguments[1:] if owner else arguments)
        call = public, given, {key: snapshot(value) for key, value in keywords.items()}
        made: Any = arguments[0] if name == "__init__" else result
        if isinstance(made, Stored):
            made._recipe = Recipe(call)
        else:
            for item, part in enumerate(made):
                part._recipe = Recipe(call, item)
        return result

    return record


def require_known(version: int) -> None:
    if version > FORMAT:
        raise Error(
            f"the pickle has format {version}, and this release of fdweights reads up to {FORMAT}; "
            "upgrade fdweights",
            "bad_file",
        )


def restore(version: int, *stored: Any) -> Any:
    require_known(version)
    (name, arguments, keywords), item, changes = stored
    package: Any = importlib.import_module(__name__.partition(".")[0])
    made = functools.reduce(getattr, name.split("."), package)(*arguments, **keywords)
    if item is not None:
        made = made[item]
    for method, arguments, keywords in changes:
        getattr(made, method)(*arguments, **keywords)
    return made
