"""scikit-learn's protocol for estimators, without importing it."""

from __future__ import annotations

import importlib
import inspect
import reprlib
from typing import Any, TypeVar

Self = TypeVar("Self", bound="Estimator")

_brief = reprlib.Repr()
_brief.maxother = _brief.maxstring = 80


def defaults_of(estimator: type) -> dict[str, Any]:
    return {name: one.default for name, one in inspect.signature(estimator).parameters.items()
            if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)}


def _is_default(value: object, default: object) -> bool:
    """An array is never compared."""
    return isinstance(value, type(default)) and value == default


class Estimator:
    """The parameters of `__init__` are attributes of the same names, which it leaves untouched."""

    _estimator_type = "density_estimator"

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The estimator's parameters.

        Parameters
        ----------
        deep : bool
            Without effect, since no parameter is an estimator.

        Returns
        -------
        dict
        """
        return {name: getattr(self, name) for name in defaults_of(type(self))}

    def set_params(self: Self, **params: Any) -> Self:
        """Set parameters, which `fit` checks.

        Parameters
        ----------
        **params

        Returns
        -------
        self
        """
        known = defaults_of(type(self))
        for name in params:
            if name not in known:
                raise ValueError(f"{type(self).__name__} has no parameter {name!r}: "
                                 f"it has {', '.join(known)}")
        for name, value in params.items():
            setattr(self, name, value)
        return self

    def clone(self: Self) -> Self:
        """An unfitted estimator with the same parameters, as from `sklearn.base.clone`.

        Returns
        -------
        DPP
        """
        return type(self)(**self.get_params())

    def __repr__(self) -> str:
        defaults = defaults_of(type(self))
        changed = [f"{name}={_brief.repr(value)}" for name, value in self.get_params().items()
                   if not _is_default(value, defaults[name])]
        return f"{type(self).__name__}({', '.join(changed)})"

    def __sklearn_tags__(self) -> Any:
        """Only scikit-learn calls this, from its version 1.6."""
        utils = importlib.import_module("sklearn.utils")
        return utils.Tags(estimator_type=self._estimator_type,
                          target_tags=utils.TargetTags(required=False),
                          input_tags=utils.InputTags(three_d_array=True))
