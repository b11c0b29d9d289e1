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
            yield tag, outcome(self._job, self._model, arguments)

    def ended(self) -> Iterator[tuple[Any, Any]]:
        """The same without waiting. It repeats a job whose handling was interrupted."""
        return iter(())


def outcome(job: Job, model: Simulator, arguments: tuple[Any, ...]) -> Any:
    """The job's result, or its ModelError."""
    try:
        return job(model, *arguments)
    except ModelError as error:
        return error


class Pool(Workers, abc.ABC):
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


class Threads(Pool):
    """Work on threads, which share the model."""

    def __init__(self, model: Simulator, job: Job, executor: Any, count: Callable[[], int]) -> None:
        super().__init__(model, job, executor, count)
        self.libraries = ThreadpoolController()

    def _start(self, arguments: tuple[Any, ...]) -> futures.Future[Any]:
        def poll() -> None:
            if self._closed:
                raise futures.CancelledError

        def run() -> Any:
            # OpenMP's limit is per thread, so each job sets it again.
            with thread_limits.limited(1, poll), thread_limits.confined(self.libraries, 1):
                return outcome(self._job, self._model, arguments)

        return self._executor.submit(run)

    def _finish(
        self, future: futures.Future[Any], tag: Any, arguments: tuple[Any, ...]
    ) -> Iterator[tuple[Any, Any]]:
        yield tag, future.result()
