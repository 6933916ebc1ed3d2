"""The libraries' process-wide settings that we must change for a while.

Each library restores what it found on entry. If two threads overlapped, the later would restore the earlier's change,
and leave it in force for good. So the threads take turns.
"""

import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cache
from typing import Any

_TURNS = threading.RLock()
# Packages that lmfit imports for extras that no command uses. Only the command line names any: a program that imports
# us may want those extras.
UNUSED_BY_LMFIT: set[str] = set()


@contextmanager
def in_turn(setting: AbstractContextManager[Any]) -> Iterator[None]:
    """Hold a `setting`, while no other thread of ours holds any."""
    with _TURNS, setting:
        yield


def quietly() -> AbstractContextManager[None]:
    """A context in which a library's warnings are not shown."""
    return in_turn(warnings.catch_warnings(action="ignore"))


@contextmanager
def out_of_sight(packages: set[str]) -> Iterator[None]:
    """A context in which those of the `packages` that are not yet imported seem not to be installed."""
    with _TURNS:
        hidden: dict[str, Any] = dict.fromkeys(packages - set(sys.modules))
        sys.modules.update(hidden)
        try:
            yield
        finally:
            for name in hidden:
                del sys.modules[name]


@cache
def _blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


class _OneThread:
    """Holds BLAS to one thread. On matrices this small, more BLAS threads only wait for one another.

    Jobs are too long to take turns, so the first to start sets the limit, and the last to finish lifts it.
    """

    def __init__(self) -> None:
        self._jobs, self._limit = 0, ExitStack()

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with _TURNS:
            if not self._jobs:
                self._limit.enter_context(_blas().limit(limits=1, user_api="blas"))
            self._jobs += 1
        try:
            yield
        finally:
            with _TURNS:
                self._jobs -= 1
                if not self._jobs:
                    self._limit.close()


one_thread = _OneThread()
