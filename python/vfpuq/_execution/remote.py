"""Workers in other processes: both ends of the exchange with a process pool or a cluster."""

from __future__ import annotations

import concurrent.futures as futures
import math
import pickle
import threading
import traceback
import uuid
from collections.abc import Iterator
from typing import Any, NamedTuple

import cloudpickle
from threadpoolctl import ThreadpoolController

from vfpuq._common import thread_limits
from vfpuq._common.errors import ModelError
from vfpuq._execution import versions
from vfpuq._execution.workers import Job, Pool, outcome
from vfpuq._models.failures import ShapeError
from vfpuq._models.protocol import Simulator

_SMALL_PARCEL = 2**15  # bytes; cheaper to send with every job than to have a worker ask for it


class _Reply(NamedTuple):
    """A worker's answer, in plain data, since an exception may not survive pickling.

    status        content
    "done"        the job's result
    "failed"      the class, message, point and traceback of a ModelError
    "refused"     the message of a ValueError from the job's own checks, or of other code
    "unknown"     nothing: this worker has yet to be sent the model
    "unloadable"  why the model did not unpickle
    """

    status: str
    content: Any = None
    cautions: dict[str, str] | None = None


class Remote(Pool):
    """Work in other processes. Each is sent the model once, and again only if it asks."""

    def __init__(self, simulator: Simulator, job: Job, executor: Any, count: int) -> None:
        super().__init__(simulator, job, executor, count)
        # The most threads for each worker. Those of a local pool inherit our OMP_NUM_THREADS, and
        # together would overload the cores.
        share = math.inf
        if isinstance(executor, futures.ProcessPoolExecutor):
            share = max(1, thread_limits.cores() // count)
        try:
            model = cloudpickle.dumps((simulator, job, share))
        except Exception as error:
            raise _unsendable(f"{type(error).__name__}: {error}") from error
        self._parcel = pickle.dumps((model, versions.used_by(model)))
        self._token = uuid.uuid4().hex
        self._sent = 0

    def _start(self, arguments: tuple[Any, ...], resend: bool = False) -> futures.Future[Any]:
        self._sent += 1
        attach = resend or self._sent <= self.capacity() or len(self._parcel) < _SMALL_PARCEL
        try:
            return self._executor.submit(
                _serve, self._token, self._parcel if attach else None, arguments
            )
        except Exception as error:
            if not self._is_broken(error):
                raise
            failed: futures.Future[Any] = futures.Future()
            failed.set_exception(error)
            return failed

    def _is_broken(self, error: Exception) -> bool:
        """Whether this error from `submit` means that the workers are gone."""
        return isinstance(error, futures.BrokenExecutor)

    def _explain_loss(self, error: Exception) -> str:
        return (
            f"a worker was lost ({type(error).__name__}: {error}); see whether the model "
            "crashes or runs out of memory, and that a script does its work under "
            "`if __name__ == '__main__':`, then start the executor again"
        )

    def _finish(
        self, future: futures.Future[Any], tag: Any, arguments: tuple[Any, ...]
    ) -> Iterator[tuple[Any, Any]]:
        try:
            reply = future.result()
        except Exception as error:
            lost = ModelError(self._explain_loss(error))
            lost.__cause__ = error
            yield tag, lost
            return
        self._simulator.cautions.extend((reply.cautions or {}).items())
        if reply.status == "unloadable":
            raise _unsendable(reply.content)
        if reply.status == "refused":
            raise ValueError(reply.content)
        if reply.status == "unknown":
            self._running[self._start(arguments, resend=True)] = (tag, arguments)
        elif reply.status == "failed":
            kind, message, point, trace = reply.content
            failure = kind(message, point)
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


def _unpack(parcel: bytes) -> _Reply | None:
    """Hold the model, or say why it cannot run here."""
    model, theirs = pickle.loads(parcel)
    _held.token, _held.audit = None, versions.Audit(model, theirs)
    try:
        _held.audit.check()  # first, since an old module may be why the model does not load
        try:
            _held.simulator, _held.job, _held.share = pickle.loads(model)
        except (Exception, SystemExit) as error:
            return _Reply("unloadable", f"on a worker, {type(error).__name__}: {error}")
        _held.audit.after_imports()
    except ValueError as error:
        return _Reply("refused", str(error))
    _held.simulator.cautions.mute()
    _held.libraries = ThreadpoolController()
    return None


def _serve(token: str, parcel: bytes | None, arguments: tuple[Any, ...]) -> _Reply:
    """Run one job on a worker. `token` names the pickled `parcel`, which the worker keeps."""
    if getattr(_held, "token", None) != token:
        if parcel is None:
            return _Reply("unknown")
        if refusal := _unpack(parcel):
            return refusal
        _held.token = token
    threads = min(thread_limits.threads_from_environment() or 1, _held.share)
    try:
        with (
            thread_limits.limited(threads),
            thread_limits.confined(_held.libraries, threads, export=True),
        ):
            result = outcome(_held.job, _held.simulator, arguments)
        _held.audit.after_imports()  # the model may import as it runs
    except ValueError as error:
        return _Reply("refused", str(error))
    if isinstance(result, ModelError):
        trace = "".join(traceback.format_exception(result))
        kind = ShapeError if isinstance(result, ShapeError) else ModelError
        return _Reply("failed", (kind, str(result), result.point, trace))
    return _Reply("done", result, _held.simulator.cautions.given)
