"""Long calls of the library, which any exception cancels.

Python runs signal handlers on the main thread between bytecodes, and an exception cannot pass
through C. So the main thread hands a long call to another and waits, where a handler may raise as
it would anywhere. Users' callables are passed back to it, and so run on the thread that called.
"""

from __future__ import annotations

import _thread
import ctypes
import queue
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from . import _blas
from ._declarations import PROTOTYPES
from ._library import Handle, call, create

# atoi has the type of a cancel callback and reads a flag of "0" or "1". Unlike a callback in
# Python, it does not wait for the interpreter's lock each time that the library asks.
_read_flag = ctypes.CDLL(None).atoi

# A signal that the system gives to another thread does not wake the main one.
_WAKE_SECONDS = 0.05

_current = threading.local()


class _Errand:
    """One call, and the messages between the thread that makes it and the one that wants it."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self.work = work
        self.owner = threading.get_ident()
        self.running = threading.Lock()
        self.stop_flag = ctypes.create_string_buffer(b"0")
        self.requests: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self.replies: queue.SimpleQueue[bool] = queue.SimpleQueue()
        self.result: Any = None
        self.errors: list[BaseException] = []

    @property
    def is_stopped(self) -> bool:
        return self.stop_flag.value == b"1"

    def run_here(self) -> None:
        outer = getattr(_current, "errand", None)
        try:
            _current.errand = self
            if not self.is_stopped:
                _blas.one_thread.hold(self)
                self.result = self.work()
                _blas.one_thread.release(self)
        except BaseException as error:
            _blas.one_thread.release(self)
            self.errors.append(error)
        finally:
            _current.errand = outer
            self.requests.put(None)

    def run_locked(self) -> None:
        with self.running:
            self.run_here()

    def run_aside(self) -> None:
        try:
            if _started(self.run_locked):
                self.serve()
            else:
                self.run_here()
        except BaseException:
            self.stop_flag.value = b"1"
            self.replies.put(False)
            # A second exception ends the wait. The other thread holds all that it uses.
            with self.running:
                raise

    def serve(self) -> None:
        while (request := self.next_request()) is not None:
            request()
            self.replies.put(True)

    def next_request(self) -> Callable[[], None] | None:
        while True:
            with suppress(queue.Empty):
                return self.requests.get(timeout=_WAKE_SECONDS)

    def ask(self, request: Callable[[], None]) -> bool:
        if self.is_stopped:
            return False
        if threading.get_ident() != self.owner:
            self.requests.put(request)
            return self.replies.get()
        try:
            request()
        except BaseException as error:
            self.errors.append(error)
            self.stop_flag.value = b"1"
        return not self.errors


def _started(function: Callable[[], None]) -> bool:
    """No thread starts once the interpreter is shutting down. A threading.Thread would not do: an
    exception can leave it half started, and is lost in its finalizer."""
    try:
        _thread.start_new_thread(function, ())
    except RuntimeError as error:
        if not str(error).startswith("can't"):
            raise
        return False
    return True


def on_calling_thread(request: Callable[[], None]) -> bool:
    """For a callback. False means that an exception is ending the call in progress."""
    errand: _Errand = _current.errand
    return errand.ask(request)


def compute(name: str, *arguments: object) -> Any:
    """As `create` or `call`, for a function that may take long, use BLAS or call back."""
    function = create if PROTOTYPES[name][1][-1].endswith("**") else call
    errand = _Errand(lambda: function(name, *arguments))
    handles = [one for one in arguments if isinstance(one, Handle)]
    options = [handle for handle in handles if handle.kind == "options"]
    for handle in options:
        call("options_set_cancel", handle, _read_flag, errand.stop_flag)
    can_stop = bool(options) or any(handle.callbacks for handle in handles)
    with _blas.taking_turns():
        if can_stop and errand.owner == threading.main_thread().ident:
            errand.run_aside()
        else:
            errand.run_here()
    if errand.errors:
        del errand.errors[1:]  # the library's word that a callback failed
        raise errand.errors.pop()
    return errand.result
