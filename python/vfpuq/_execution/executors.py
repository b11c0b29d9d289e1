"""Chooses the workers that suit a user's executor."""

from __future__ import annotations

import concurrent.futures as futures
import multiprocessing
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from multiprocessing import connection
from typing import Any

from vfpuq._common import thread_limits
from vfpuq._common.arguments import integer, shown
from vfpuq._execution.dask import Dask, client_of
from vfpuq._execution.remote import Remote
from vfpuq._execution.workers import Job, Pool, Threads, Workers
from vfpuq._models.protocol import Simulator

_CLOSING_SECONDS = 2  # for an idle worker to end by itself, and so flush its output


@contextmanager
def process_pool(workers: int) -> Iterator[futures.ProcessPoolExecutor]:
    """A pool whose workers end with the block or with this process, even in a solve that hangs."""
    workers = integer("workers", workers)
    closing, close = multiprocessing.Pipe(duplex=False)
    pool = futures.ProcessPoolExecutor(workers, initializer=_follow_parent, initargs=(closing,))
    with closing, close, pool:
        try:
            yield pool
        finally:
            close.send(None)


def _follow_parent(closing: Any) -> None:
    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        connection.wait([parent.sentinel, closing])
        parent.join(_CLOSING_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _pool(simulator: Simulator, job: Job, executor: Any, workers: int | None) -> Pool:
    if client := client_of(executor):
        return Dask(simulator, job, executor, client, workers)
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)
    known = workers or getattr(executor, "_max_workers", 0) or getattr(executor, "num_workers", 0)
    kind = Threads if isinstance(executor, futures.ThreadPoolExecutor) else Remote
    return kind(simulator, job, executor, known or thread_limits.default_threads())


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
        pool = _pool(simulator, job, executor, workers)
        if isinstance(pool, Threads):  # idle BLAS threads spin, and would take the workers' cores
            stack.enter_context(thread_limits.confined(pool.libraries, 1))
        stack.callback(pool.close)
        yield pool
