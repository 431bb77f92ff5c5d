"""What the library concludes from a fit or a test."""

from __future__ import annotations

from typing import NamedTuple

from ._library import Handle, call


class Conclusion(NamedTuple):
    """One thing that a test shows, in the library's words.

    Attributes
    ----------
    code : str
        Such as "not_rejected". Unlike the text, it is the same in every release.
    topic : str
        A label for it.
    text : str
    is_caveat : bool
        Whether it is a warning, and no part of the result's `conclusion`.
    """

    code: str
    topic: str
    text: str
    is_caveat: bool


def read_conclusions(conclusions: Handle) -> tuple[Conclusion, ...]:
    def row(index: int) -> Conclusion:
        verdict, topic, text, is_caveat = (call("conclusions_" + name, conclusions, index)
                                           for name in ("verdict", "topic", "text", "is_caveat"))
        return Conclusion(call("verdict_name", verdict), topic, text, bool(is_caveat))

    return tuple(map(row, range(call("conclusions_count", conclusions))))


class Concluding:
    """The base of a test's result."""

    conclusions: tuple[Conclusion, ...]

    @property
    def verdict(self) -> str | None:
        """The code of the first conclusion; None in a pickle from release 1.1."""
        return self.conclusions[0].code if self.conclusions else None

    def _caveats(self) -> list[str]:
        return [one.text for one in self.conclusions if one.is_caveat]
