"""Chooses the workers that suit a user's executor."""

from __future__ import annotations

import concurrent.futures as futures
import math
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from vfpuq._common import thread_limits
from vfpuq._common.arguments import integer, shown
from vfpuq._execution.remote import Remote
from vfpuq._execution.workers import Job, Threads, Workers
from vfpuq._models.protocol import Simulator

_RECOUNT_SECONDS = 2  # counting a cluster's workers costs a round trip to its scheduler


def _counter(executor: Any, workers: int | None) -> Callable[[], int]:
    """How many jobs the executor can run at once."""
    client = getattr(executor, "_client", None)
    if workers is None and hasattr(client, "nthreads"):  # a Dask cluster may grow and shrink
        asked, count = -math.inf, 1

        def current() -> int:
            nonlocal asked, count
            if time.monotonic() - asked > _RECOUNT_SECONDS:
                asked, count = time.monotonic(), max(1, sum(executor._client.nthreads().values()))
            return count

        return current
    known = workers or getattr(executor, "_max_workers", 0) or getattr(executor, "num_workers", 0)
    fixed = known or thread_limits.default_threads()
    return lambda: fixed


@contextmanager
def open_workers(
    simulator: Simulator, job: Job, executor: Any, workers: int | None, threads: int = 1
) -> Iterator[Workers]:
    """Workers on `executor`, or on `threads` threads of our own if there is none."""
    workers = None if workers is None else integer("workers", workers)
    if executor is None and workers is not None:
        raise ValueError(
            f"workers={workers} describes an executor, but executor is None; "
            f"pass executor=ProcessPoolExecutor({workers})"
        )
    if executor is None and threads == 1:
        yield Workers(simulator, job)
        return
    if isinstance(executor, type) or not (executor is None or hasattr(executor, "submit")):
        raise TypeError(
            f"executor must be a concurrent.futures executor or a Dask Client, got "
            f"{shown(executor)}; pass ProcessPoolExecutor(), for example"
        )
    with ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(futures.ThreadPoolExecutor(threads))
        elif hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        kind = Threads if isinstance(executor, futures.ThreadPoolExecutor) else Remote
        pool = kind(simulator, job, executor, _counter(executor, workers))
        if isinstance(pool, Threads):  # idle BLAS threads spin, and would take the workers' cores
            stack.enter_context(thread_limits.confined(pool.libraries, 1))
        stack.callback(pool.close)
        yield pool
