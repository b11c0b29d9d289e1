"""How many threads the solver may use here, and how another thread stops it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Poll = Callable[[], None] | None

_limit: ContextVar[tuple[int, Poll] | None] = ContextVar("vfpuq_threads", default=None)


def threads_from_environment() -> int | None:
    setting = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    return int(setting) if setting.isdecimal() and int(setting) > 0 else None


def default_threads() -> int:
    """OMP_NUM_THREADS, or else the number of cores that this process may run on."""
    affinity = getattr(os, "sched_getaffinity", None)
    return threads_from_environment() or (len(affinity(0)) if affinity else os.cpu_count() or 1)


def allowed(requested: int | None) -> tuple[int, Poll]:
    """The threads for one call of the core, and what it must poll while it runs."""
    cap, poll = _limit.get() or (1024, None)
    return min(requested or default_threads(), cap), poll


@contextmanager
def limited(threads: int, poll: Poll = None) -> Iterator[None]:
    """Cap the solver's threads, within the current thread."""
    token = _limit.set((threads, poll))
    try:
        yield
    finally:
        _limit.reset(token)
