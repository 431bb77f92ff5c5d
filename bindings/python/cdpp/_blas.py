"""What this package does for OpenBLAS, and the library may not."""

from __future__ import annotations

import os
import threading
from contextlib import AbstractContextManager, nullcontext

from ._library import call, library

# The loader finds these among the library's dependencies, so they are those of the BLAS that it
# uses, which need not be NumPy's.
_set_threads = getattr(library, "openblas_set_num_threads", lambda count: None)
_is_serial = getattr(library, "openblas_get_parallel", lambda: None)() == 0


class _OneThread:
    """Holds BLAS to one thread while any call is in progress.

    The library's matrices are too small to gain from BLAS's threads, and it starts none of its own
    beside them.
    """

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.holders: set[object] = set()
        self.before: int | None = None

    def hold(self, holder: object) -> None:
        with self.lock:
            if self.before is None:
                self.before = call("blas_threads")
            self.holders.add(holder)
            _set_threads(1)  # each time, since an OpenMP build counts for each thread

    def release(self, holder: object) -> None:
        """It may be repeated, and so completed after an exception here or in `hold`."""
        with self.lock:
            self.holders.discard(holder)
            if not self.holders and self.before is not None:
                _set_threads(self.before)
                self.before = None


one_thread = _OneThread()
_turns = threading.RLock()


def taking_turns() -> AbstractContextManager[object]:
    """A serial OpenBLAS gives wrong numbers in silence if two threads call it at once."""
    if _is_serial:
        return _turns
    return nullcontext()


def _forget_other_threads() -> None:
    global _turns
    _turns, one_thread.lock = threading.RLock(), threading.Lock()
    one_thread.holders.clear()
    one_thread.release(None)


os.register_at_fork(after_in_child=_forget_other_threads)


def library_info() -> dict[str, str | int]:
    """What is running, for a report of a fault or of slow fits.

    Returns
    -------
    dict
        The library's "version" and "path"; its "blas"; the "blas_kernels" that OpenBLAS chose; and
        "blas_threads", the number that BLAS uses outside this package's calls.
    """
    return {"version": call("version"), "path": library._name, "blas": call("blas_name"),
            "blas_kernels": call("blas_kernels"), "blas_threads": call("blas_threads")}
