"""Runs job(*arguments) here, on threads, or on an executor, behind one interface."""

from __future__ import annotations

import abc
import concurrent.futures as futures
import math
import pickle
import threading
import time
import traceback
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple

import cloudpickle
from threadpoolctl import ThreadpoolController

from . import _threads
from ._checks import integer, shown
from ._errors import ModelError
from ._model import Simulator

Job = Callable[..., Any]


class Workers:
    """Work in the calling thread, one job at a time. A job is a function of (model, *arguments)."""

    def __init__(self, model: Simulator, job: Job) -> None:
        self._model, self._job = model, job
        self._running: dict[Any, tuple[Any, tuple[Any, ...]]] = {}

    def __len__(self) -> int:
        return len(self._running)

    def capacity(self) -> int:
        return 1

    def submit(self, tag: Any, *arguments: Any) -> None:
        self._running[tag] = (tag, arguments)

    def wait(self) -> Iterator[tuple[Any, Any]]:
        """(tag, result or ModelError) for the jobs that have ended, after waiting for one."""
        if self._running:
            tag, arguments = self._running.pop(next(iter(self._running)))
            yield tag, _outcome(self._job, self._model, arguments)

    def ended(self) -> Iterator[tuple[Any, Any]]:
        """The same without waiting, and with the job that was last given if its use broke off."""
        return iter(())


def _outcome(job: Job, model: Simulator, arguments: tuple[Any, ...]) -> Any:
    try:
        return job(model, *arguments)
    except ModelError as error:
        return error


class _Pool(Workers, abc.ABC):
    """Work on an executor."""

    def __init__(self, model: Simulator, job: Job, executor: Any, count: Callable[[], int]) -> None:
        super().__init__(model, job)
        self._executor = executor
        self._count = count
        self._closed = False

    def capacity(self) -> int:
        return self._count()

    def submit(self, tag: Any, *arguments: Any) -> None:
        self._running[self._start(arguments)] = (tag, arguments)

    def wait(self) -> Iterator[tuple[Any, Any]]:
        # The limit lets Ctrl-C through on Windows, and lets workers that join be used.
        futures.wait(self._running, 0.5, "FIRST_COMPLETED")
        return self._collect([future for future in self._running if future.done()])

    def ended(self) -> Iterator[tuple[Any, Any]]:
        done = [future for future in self._running if future.done() and not future.cancelled()]
        return self._collect([future for future in done if future.exception() is None])

    def close(self) -> None:
        self._closed = True
        for future in self._running:
            future.cancel()

    def _collect(self, done: list[futures.Future[Any]]) -> Iterator[tuple[Any, Any]]:
        for future in done:
            yield from self._finish(future, *self._running[future])
            del self._running[future]

    @abc.abstractmethod
    def _start(self, arguments: tuple[Any, ...]) -> futures.Future[Any]: ...

    @abc.abstractmethod
    def _finish(
        self, future: futures.Future[Any], tag: Any, arguments: tuple[Any, ...]
    ) -> Iterator[tuple[Any, Any]]: ...


class _Threads(_Pool):
    """Work on threads, which share the model."""

    def __init__(self, model: Simulator, job: Job, executor: Any, count: Callable[[], int]) -> None:
        super().__init__(model, job, executor, count)
        self.libraries = ThreadpoolController()

    def _start(self, arguments: tuple[Any, ...]) -> futures.Future[Any]:
        def poll() -> None:
            if self._closed:
                raise futures.CancelledError

        def run() -> Any:
            with (
                _threads.limited(1, poll),
                _threads.confined(self.libraries, 1),
            ):  # OpenMP's is per thread
                return _outcome(self._job, self._model, arguments)

        return self._executor.submit(run)

    def _finish(
        self, future: futures.Future[Any], tag: Any, arguments: tuple[Any, ...]
    ) -> Iterator[tuple[Any, Any]]:
        yield tag, future.result()


class _Reply(NamedTuple):
    status: str  # "done", "failed", "refused", "unknown" (send the model) or "unloadable"
    content: Any = None
    cautions: dict[str, str] | None = None


class _Remote(_Pool):
    """Work in other processes. Each is sent the model once, and again only if it asks."""

    def __init__(self, model: Simulator, job: Job, executor: Any, count: Callable[[], int]) -> None:
        super().__init__(model, job, executor, count)
        share = math.inf  # of the cores; the workers of a local pool inherit our OMP_NUM_THREADS
        if isinstance(executor, futures.ProcessPoolExecutor):
            share = max(1, _threads.cores() // count())
        try:
            self._parcel = cloudpickle.dumps((model, job, share))
        except Exception as error:
            raise _unsendable(f"{type(error).__name__}: {error}") from error
        self._token = uuid.uuid4().hex
        self._sent = 0

    def _start(self, arguments: tuple[Any, ...], resend: bool = False) -> futures.Future[Any]:
        self._sent += 1
        attach = resend or self._sent <= self.capacity() or len(self._parcel) < 2**15
        try:
            return self._executor.submit(
                _serve, self._token, self._parcel if attach else None, arguments
            )
        except futures.BrokenExecutor as error:
            failed: futures.Future[Any] = futures.Future()
            failed.set_exception(error)
            return failed

    def _finish(
        self, future: futures.Future[Any], tag: Any, arguments: tuple[Any, ...]
    ) -> Iterator[tuple[Any, Any]]:
        try:
            reply = future.result()
        except Exception as error:
            lost = ModelError(
                f"a worker was lost ({type(error).__name__}: {error}); see whether the model "
                "crashes or runs out of memory, and that a script does its work under "
                "`if __name__ == '__main__':`, then start the executor again"
            )
            lost.__cause__ = error
            yield tag, lost
            return
        for topic, message in (reply.cautions or {}).items():
            self._model._caution(topic, message)
        if reply.status == "unloadable":
            raise _unsendable(reply.content)
        if reply.status == "refused":
            raise ValueError(reply.content)
        if reply.status == "unknown":
            self._running[self._start(arguments, resend=True)] = (tag, arguments)
        elif reply.status == "failed":
            message, point, trace = reply.content
            failure = ModelError(message, point)
            failure.__cause__ = RuntimeError(f"on the worker:\n{trace}")
            yield tag, failure
        else:
            yield tag, reply.content


def _unsendable(why: str) -> TypeError:
    return TypeError(
        f"the model cannot be sent to the executor's workers, as it does not pickle ({why}); open "
        "files, locks and connections inside the function, install its modules on every worker, "
        "or use a ThreadPoolExecutor"
    )


_held = threading.local()


def _serve(token: str, parcel: bytes | None, arguments: tuple[Any, ...]) -> _Reply:
    """Runs on a worker. It replies in plain data, since an exception may not survive pickling."""
    if getattr(_held, "token", None) != token:
        if parcel is None:
            return _Reply("unknown")
        try:
            _held.model, _held.job, _held.share = pickle.loads(parcel)
        except (Exception, SystemExit) as error:
            return _Reply("unloadable", f"on a worker, {type(error).__name__}: {error}")
        _held.model._muted = True
        _held.token, _held.libraries = token, ThreadpoolController()
    threads = min(_threads.threads_from_environment() or 1, _held.share)
    try:
        with _threads.limited(threads), _threads.confined(_held.libraries, threads, export=True):
            result = _outcome(_held.job, _held.model, arguments)
    except ValueError as error:  # from the job's own checks
        return _Reply("refused", str(error))
    if isinstance(result, ModelError):
        trace = "".join(traceback.format_exception(result))
        return _Reply("failed", (str(result), result.point, trace))
    return _Reply("done", result, _held.model._cautions)


def _counter(executor: Any, workers: int | None) -> Callable[[], int]:
    """How many jobs the executor can run at once."""
    client = getattr(executor, "_client", None)
    if workers is None and hasattr(client, "nthreads"):  # a Dask cluster may grow and shrink
        asked, count = -float("inf"), 1

        def current() -> int:
            nonlocal asked, count
            if time.monotonic() - asked > 2:
                asked, count = time.monotonic(), max(1, sum(executor._client.nthreads().values()))
            return count

        return current
    known = workers or getattr(executor, "_max_workers", 0) or getattr(executor, "num_workers", 0)
    fixed = known or _threads.default_threads()
    return lambda: fixed


@contextmanager
def open_workers(
    model: Simulator, job: Job, executor: Any, workers: int | None, threads: int = 1
) -> Iterator[Workers]:
    """Workers on `executor`, or on `threads` threads of our own if there is none."""
    workers = None if workers is None else integer("workers", workers)
    if executor is None and workers is not None:
        raise ValueError(
            f"workers={workers} describes an executor, but executor is None; "
            f"pass executor=ProcessPoolExecutor({workers})"
        )
    if executor is None and threads == 1:
        yield Workers(model, job)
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
        kind = _Threads if isinstance(executor, futures.ThreadPoolExecutor) else _Remote
        pool = kind(model, job, executor, _counter(executor, workers))
        if isinstance(pool, _Threads):  # idle BLAS threads spin, and would take the workers' cores
            stack.enter_context(_threads.confined(pool.libraries, 1))
        stack.callback(pool.close)
        yield pool
