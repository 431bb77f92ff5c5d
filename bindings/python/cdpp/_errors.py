"""The package's exceptions and warnings."""

from __future__ import annotations

import inspect
import sys
import warnings

Doubt = tuple[str, str]  # the message and the kind of a warning about the input


class Error(Exception):
    """A call of the library failed.

    Attributes
    ----------
    status : str
        The library's name for why, such as ``"duplicate"`` or ``"outside"``.
    """

    def __init__(self, message: str, status: str = "unknown") -> None:
        super().__init__(message)
        self.status = status


class FitWarning(UserWarning):
    """A result that should be read with care.

    Attributes
    ----------
    kind : str
        What a fit's warning is about, such as ``"no_repulsion"``; otherwise ``"other"``.
    """

    kind = "other"


class NotFittedError(ValueError, AttributeError):
    """An estimator was used before it was fitted.

    Where scikit-learn has been imported, the error is also an instance of its ``NotFittedError``.
    """

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return NotFittedError, self.args


def not_fitted(estimator: object) -> NotFittedError:
    message = f"this {type(estimator).__name__} is not fitted yet: call fit first"
    theirs = getattr(sys.modules.get("sklearn.exceptions"), "NotFittedError", None)
    if theirs is None:
        return NotFittedError(message)
    both = type("NotFittedError", (NotFittedError, theirs), {"__module__": "cdpp"})
    error: NotFittedError = both(message)
    return error


def fit_warning(message: str, kind: str = "other") -> FitWarning:
    warning = FitWarning(message)
    warning.kind = kind
    return warning


def warn(message: str, kind: str = "other") -> None:
    """Warns at the line that called into this package, however deep the call has gone."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("cdpp._"):
        frame, level = frame.f_back, level + 1
    warnings.warn(fit_warning(message, kind), stacklevel=level)
