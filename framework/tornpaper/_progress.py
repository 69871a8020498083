"""Reports of long work. The library is silent until the command line installs a display."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

Advance = Callable[[int], None]
Display = Callable[[str, int | None], AbstractContextManager[Advance]]

display: ContextVar[Display | None] = ContextVar("display", default=None)


@contextmanager
def progress(label: str, total: int | None = None) -> Iterator[Advance]:
    """Show a step of `total` units on the command line; call the result with units done."""
    show = display.get()
    if show is None:
        yield lambda done: None
    else:
        with show(label, total) as advance:
            yield advance
