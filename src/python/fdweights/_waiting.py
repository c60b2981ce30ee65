"""Ctrl-C during a call that spends its time in LAPACK or SuperLU, which cannot be interrupted."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

_Result = TypeVar("_Result")

# A dense matrix with fewer rows is factored, or has its eigenvalues found, within a second.
_MANY_UNKNOWNS = 500


def interruptibly(unknowns: int, call: Callable[[], _Result]) -> _Result:
    """The result of a call that changes no object. After Ctrl-C it runs on, and is then dropped."""
    if unknowns < _MANY_UNKNOWNS or threading.current_thread() is not threading.main_thread():
        return call()
    outcome: Future[_Result] = Future()

    def work() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    try:
        threading.Thread(target=work, daemon=True).start()
    except RuntimeError:  # there is no room for a thread
        return call()
    return outcome.result()
