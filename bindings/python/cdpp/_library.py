"""Loads libcdpp, and calls its functions with arguments of the declared types alone."""

from __future__ import annotations

import ctypes
import functools
import importlib.resources
import operator
import os
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from ._declarations import PROTOTYPES
from ._errors import Error

_BUNDLED = "libcdpp.abi3.so"
_INSTALLED = "libcdpp.1.dylib" if sys.platform == "darwin" else "libcdpp.so.1"


def _load() -> ctypes.CDLL:
    bundled = importlib.resources.files("cdpp") / _BUNDLED
    path = os.environ.get("CDPP_LIBRARY") or (str(bundled) if bundled.is_file() else _INSTALLED)
    try:
        return ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(f"cannot load libcdpp: {error}. Install this package with pip, which "
                          "builds the library, or set CDPP_LIBRARY to its path") from error


library = _load()

_NUMBERS = {"double": ctypes.c_double, "size_t": ctypes.c_size_t, "uint64_t": ctypes.c_uint64}
_ELEMENTS = {"double*": np.float64, "size_t*": np.uintp, "int*": np.intc}
_KINDS = {name.removesuffix("_free") for name in PROTOTYPES if name.endswith("_free")}
_KINDS |= {"estimates", "conclusions"}


class Handle:
    """An object of the library's, which lives as long as this does.

    It holds what must outlive it: `callbacks`, which pass to whatever is made from it, and
    anything else that it `uses`, such as the handle that lent it.
    """

    # Freeing runs no bytecode. A signal handler could run there, and its exception would be lost.
    free: Callable[[], object] = object
    __del__: Any = property(operator.attrgetter("free"))

    def __init__(self, kind: str, address: int | None, uses: object = None) -> None:
        self.kind = kind
        self.address = address
        self.uses = uses
        self.callbacks: tuple[object, ...] = ()

    def __reduce__(self) -> str:
        raise TypeError(f"the library's {self.kind} cannot be copied or pickled")


def _c_type(name: str) -> Any:
    if name == "char*":
        return ctypes.c_char_p
    if name.endswith(("*", "_callback")):
        return ctypes.c_void_p
    return None if name == "void" else _NUMBERS.get(name, ctypes.c_int)


@functools.cache
def _function(name: str) -> Any:
    try:
        function = library["cdpp_" + name]
    except AttributeError:
        raise Error(f"this needs cdpp_{name}, which libcdpp {call('version')} does not have",
                    "unsupported") from None
    result, arguments = PROTOTYPES[name]
    function.restype, function.argtypes = _c_type(result), list(map(_c_type, arguments))
    return function


def _checked(declared: str, value: object) -> object:
    """To ctypes, a string or an integer would do for a pointer. This is no `from_param`, in which
    ctypes would turn a signal handler's exception into its own."""
    if value is not None and declared[:-1] in _KINDS:
        if not isinstance(value, Handle) or value.kind != declared[:-1]:
            raise TypeError(f"{type(value).__name__} is not the library's {declared[:-1]}")
        return value.address
    if value is not None and declared in _ELEMENTS:
        if not (isinstance(value, np.ndarray) and value.dtype == _ELEMENTS[declared]
                and value.flags.c_contiguous and value.flags.aligned):
            raise TypeError(f"this is no contiguous array of {declared[:-1]}")
        return value.ctypes.data
    return value


def call(name: str, *arguments: object) -> Any:
    """The result of cdpp_NAME. A status other than success is raised."""
    kind, declared = PROTOTYPES[name]
    assert len(arguments) == len(declared), name
    result = _function(name)(*map(_checked, declared, arguments))
    if kind == "status" and result != 0:
        raise Error(call("last_error"), call("status_name", result))
    if kind[:-1] in _KINDS:
        return Handle(kind[:-1], result, arguments[0])
    return result.decode(errors="replace") if isinstance(result, bytes) else result


def create(name: str, *arguments: object) -> Handle:
    """The handle that cdpp_NAME writes to its last argument, which the caller leaves out."""
    handle, address = Handle(PROTOTYPES[name][1][-1].rstrip("*"), None), ctypes.c_void_p()
    handle.free = functools.partial(_function(handle.kind + "_free"), address)
    handle.callbacks = tuple(callback for one in arguments if isinstance(one, Handle)
                             for callback in one.callbacks)
    call(name, *arguments, ctypes.byref(address))
    handle.address = address.value
    return handle
