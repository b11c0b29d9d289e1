"""How many threads the solver and BLAS may use here, and how another thread stops the solver."""

from __future__ import annotations

import functools
import math
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any

from threadpoolctl import ThreadpoolController

from vfpuq._common import cgroups

Poll = Callable[[], None] | None  # called during a solve, which it stops by raising

_MOST_THREADS = 1024  # keeps a mistyped count from exhausting the system's threads

_limit: ContextVar[tuple[int, Poll] | None] = ContextVar("vfpuq_threads", default=None)


def threads_from_environment() -> int | None:
    setting = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    return int(setting) if setting.isdecimal() and int(setting) > 0 else None


_quota = functools.cache(cgroups.cpu_quota)  # every solve asks, and it takes several files


def cores() -> int:
    """The number of cores that this process may run on, and has the quota to keep busy."""
    affinity = getattr(os, "sched_getaffinity", None)
    count = len(affinity(0)) if affinity else os.cpu_count() or 1
    return math.ceil(min(count, _quota()))


def default_threads() -> int:
    """OMP_NUM_THREADS, or else every core."""
    return threads_from_environment() or cores()


def allowed(requested: int | None) -> tuple[int, Poll]:
    """The threads for one call of the core, and what it must poll while it runs."""
    cap, poll = _limit.get() or (_MOST_THREADS, None)
    return min(requested or default_threads(), cap), poll


@contextmanager
def limited(threads: int, poll: Poll = None) -> Iterator[None]:
    """Cap the solver's threads, within the current thread."""
    token = _limit.set((threads, poll))
    try:
        yield
    finally:
        _limit.reset(token)


_lock = threading.Lock()
_undo: list[ExitStack] = []


@contextmanager
def confined(libraries: Any, threads: int, export: bool = False) -> Iterator[None]:
    """Limit BLAS and OpenMP; with `export`, also for what the model loads or starts later.

    These limits apply to the whole process, and threads may leave in any order. So each exit undoes
    the latest limit, not its own, and the last exit restores the original state.
    """
    with _lock:
        _undo.append(undo := ExitStack())
        undo.enter_context(libraries.limit(limits=threads))
        if export:
            before = os.environ.get("OMP_NUM_THREADS")
            undo.callback(os.environ.update, {} if before is None else {"OMP_NUM_THREADS": before})
            undo.callback(os.environ.pop, "OMP_NUM_THREADS", None)
            os.environ["OMP_NUM_THREADS"] = str(threads)
    try:
        yield
    finally:
        with _lock:
            _undo.pop().close()


_loaded = functools.cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[None]:
    """For our own linear algebra: BLAS rounds differently on several threads."""
    return confined(_loaded(), 1)
