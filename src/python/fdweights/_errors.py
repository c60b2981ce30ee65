"""The one exception that the package raises for bad input."""

from __future__ import annotations

# In the order of fdw::ErrorCode.
CODES = (
    "invalid_argument",
    "not_finite",
    "duplicate_nodes",
    "too_few_nodes",
    "out_of_range",
    "limit_exceeded",
    "shape_mismatch",
    "singular",
    "bad_file",
    "io_failure",
)


class Error(ValueError):
    """Refused input. The message gives the cause and a remedy, and `code` names the kind.

    Parameters
    ----------
    message : str
        The cause, and a remedy.
    code : str
        One of "invalid_argument", "not_finite", "duplicate_nodes", "too_few_nodes", "out_of_range",
        "limit_exceeded", "shape_mismatch", "singular", "bad_file" and "io_failure".

    Examples
    --------
    >>> import fdweights as fdw
    >>> try:
    ...     fdw.weights([0, 1, 1], 1)
    ... except fdw.Error as error:
    ...     print(error.code)
    duplicate_nodes
    """

    def __init__(self, message: str, code: str = "invalid_argument") -> None:
        super().__init__(message)
        self.code = code
