"""What pickles have in common.

A pickle is stored data, which every later release opens. Its state is a dictionary with a
"version", and holds built-in types, the package's public classes and the user's own parameters.
"""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np

from ._values import Array, doubles

State = dict[str, Any]

VERSION = 1


def versioned(**fields: object) -> State:
    return {"version": VERSION, **fields}


def check_version(state: State) -> None:
    if state["version"] > VERSION:
        raise ValueError(f"this pickle has layout {state['version']}, from a later release of "
                         f"cdpp, and this one reads up to {VERSION}: upgrade cdpp")


def packed(array: Array) -> State:
    """NumPy's own pickles name its private modules, which differ between its versions."""
    return {"shape": array.shape, "doubles": array.astype("<f8").tobytes()}


def unpacked(state: State) -> Array:
    return doubles(np.frombuffer(state["doubles"], "<f8").reshape(state["shape"]))


class Record:
    """The base of a dataclass whose state is its fields. A field that is added needs a default."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __getstate__(self) -> State:
        fields = {name: getattr(self, name) for name in self.__dataclass_fields__}
        arrays = {name: packed(one) for name, one in fields.items() if isinstance(one, np.ndarray)}
        return versioned(fields={name: one for name, one in fields.items() if name not in arrays},
                         arrays=arrays)

    def __setstate__(self, state: State) -> None:
        check_version(state)
        arrays = {name: unpacked(one) for name, one in state["arrays"].items()}
        vars(self).update(state["fields"], **arrays)
