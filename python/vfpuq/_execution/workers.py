"""The one interface through which jobs run, and the workers that share our process."""

from __future__ import annotations

import abc
import concurrent.futures as futures
from collections.abc import Callable, Iterator
from typing import Any

from threadpoolctl import ThreadpoolController

from vfpuq._common import thread_limits
from vfpuq._common.errors import ModelError
from vfpuq._models.protocol import Simulator

Job = Callable[..., Any]  # called as job(simulator, *arguments)

_WAIT_SECONDS = 0.5  # waking this often lets Ctrl-C through on Windows, and finds new workers


class Workers:
    """Work in the calling thread, one job at a time."""

    def __init__(self, simulator: Simulator, job: Job) -> None:
        self._simulator, self._job = simulator, job
        self._running: dict[Any, tuple[Any, tuple[Any, ...]]] = {}

    def __len__(self) -> int:
        return len(self._running)

    def capacity(self) -> int:
        return 1

    def submit(self, tag: Any, *arguments: Any) -> None:
        self._running[tag] = (tag, arguments)

    def wait(self) -> Iterator[tuple[Any, Any]]:
        """(tag, result or ModelError) for the jobs that have ended, after a short wait for one."""
        if self._running:
            tag, arguments = self._running.pop(next(iter(self._running)))
            yield tag, outcome(self._job, self._simulator, arguments)

    def ended(self) -> Iterator[tuple[Any, Any]]:
        """The results at hand, without waiting, including any whose handling was interrupted."""
        return iter(())


def outcome(job: Job, simulator: Simulator, arguments: tuple[Any, ...]) -> Any:
    """The job's result, or its ModelError."""
    try:
        return job(simulator, *arguments)
    except ModelError as error:
        return error


class Pool(Workers, abc.ABC):
    """Work on an executor."""

    def __init__(self, simulator: Simulator, job: Job, executor: Any, count: int) -> None:
        super().__init__(simulator, job)
        self._executor = executor
        self._count = count
        self._closed = False

    def capacity(self) -> int:
        return self._count

    def submit(self, tag: Any, *arguments: Any) -> None:
        self._running[self._start(arguments)] = (tag, arguments)

    def wait(self) -> Iterator[tuple[Any, Any]]:
        futures.wait(self._running, _WAIT_SECONDS, "FIRST_COMPLETED")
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


class Threads(Pool):
    """Work on threads, which share the model."""

    def __init__(self, simulator: Simulator, job: Job, executor: Any, count: int) -> None:
        super().__init__(simulator, job, executor, count)
        self.libraries = ThreadpoolController()

    def _start(self, arguments: tuple[Any, ...]) -> futures.Future[Any]:
        def poll() -> None:
            if self._closed:
                raise futures.CancelledError

        def run() -> Any:
            # OpenMP's limit is per thread, so each job sets it again.
            with thread_limits.limited(1, poll), thread_limits.confined(self.libraries, 1):
                return outcome(self._job, self._simulator, arguments)

        return self._executor.submit(run)

    def _finish(
        self, future: futures.Future[Any], tag: Any, arguments: tuple[Any, ...]
    ) -> Iterator[tuple[Any, Any]]:
        yield tag, future.result()
