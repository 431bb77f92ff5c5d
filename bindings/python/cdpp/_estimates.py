"""Tables of named estimates."""

from __future__ import annotations

import importlib
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._library import Handle, call
from ._pickling import State, check_version, packed, unpacked, versioned
from ._values import Array, frozen


class Estimate(NamedTuple):
    """One estimate, in the data's units. NaN stands for what is unknown.

    Attributes
    ----------
    value : float
    se : float
        Its standard error.
    lower, upper : float
        The ends of its 95% interval.
    """

    value: float
    se: float
    lower: float
    upper: float


class Estimates(Mapping[str, Estimate]):
    """A mapping from names to `Estimate`, in which the trend's coefficients come last.

    A covariate that has the name of an earlier row, such as "radius", is found as "radius.1".

    Attributes
    ----------
    covariance : ndarray of shape (len(self), len(self))
        The covariance of the estimates, in their order; NaN where it is unknown.
    meanings : dict
        A phrase on what each estimate means, by its name.
    censored : tuple of str
        The names of those that are at the model's limit, and so may be greater.
    """

    def __init__(self, rows: Mapping[str, Estimate], covariance: Array,
                 meanings: Mapping[str, str] | None = None, censored: Sequence[str] = ()) -> None:
        self.censored = tuple(censored)
        self.meanings = dict(meanings or {})
        self._rows = dict(rows)
        self.covariance = frozen(covariance)

    def __getitem__(self, name: str) -> Estimate:
        return self._rows[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def to_frame(self) -> Any:
        """The table for pandas, which must be installed.

        Returns
        -------
        pandas.DataFrame
            A row for each name, with the columns value, se, lower, upper and censored.
        """
        frame = importlib.import_module("pandas").DataFrame(list(self.values()), index=list(self))
        return frame.assign(censored=[name in self.censored for name in self])

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        table = [("", Estimate._fields)] + [
            (name, tuple("" if math.isnan(number) else f"{number:.4g}" for number in row))
            for name, row in self.items()]
        return "\n".join((name.ljust(width) + "".join(cell.rjust(12) for cell in cells)).rstrip()
                         + "  censored" * (name in self.censored) for name, cells in table)

    def __getstate__(self) -> State:
        return versioned(rows={name: tuple(row) for name, row in self.items()},
                         covariance=packed(self.covariance), meanings=self.meanings,
                         censored=self.censored)

    def __setstate__(self, state: State) -> None:
        check_version(state)
        self._rows = {name: Estimate(*row) for name, row in state["rows"].items()}
        self.covariance = frozen(unpacked(state["covariance"]))
        self.meanings = state.get("meanings", {})
        self.censored = state.get("censored", ())


def read_estimates(table: Handle, last_names: Sequence[str] = ()) -> Estimates:
    """`last_names` replace the library's, which knows no name for a callable covariate."""
    indices = range(call("estimates_count", table))
    names = [call("estimates_name", table, index) for index in indices]
    names[len(names) - len(last_names):] = last_names
    rows: dict[str, Estimate] = {}
    for index, name in enumerate(names):
        while name in rows:
            name += ".1"
        rows[name] = Estimate(*(call("estimates_" + field, table, index)
                                for field in ("value", "standard_error", "lower", "upper")))
    meanings = {name: call("estimates_meaning", table, index) for index, name in enumerate(rows)}
    censored = [name for i, name in enumerate(rows) if call("estimates_is_censored", table, i)]
    return Estimates(rows, np.array([[call("estimates_covariance", table, row, column)
                                      for column in indices] for row in indices]),
                     meanings, censored)
