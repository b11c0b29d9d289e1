"""Workers on a Dask cluster, which may grow, shrink or lose its scheduler."""

from __future__ import annotations

import logging
import math
import time
from contextlib import suppress
from typing import Any

from vfpuq._execution.remote import Remote
from vfpuq._execution.workers import Job
from vfpuq._models.protocol import Simulator

_RECOUNT_SECONDS = 2  # counting a cluster's workers costs a round trip to its scheduler


def client_of(executor: Any) -> Any:
    """The Dask client that `executor` is or belongs to, or None."""
    # What `Client.get_executor` returns has no public way back to its client.
    client = executor if hasattr(executor, "nthreads") else getattr(executor, "_client", None)
    return client if hasattr(client, "nthreads") else None


class Dask(Remote):
    def __init__(
        self, simulator: Simulator, job: Job, executor: Any, client: Any, workers: int | None
    ) -> None:
        executor = client.get_executor(pure=False) if executor is client else executor
        super().__init__(simulator, job, executor, workers or 0)
        self._client = client
        self._recount_at = math.inf if workers else -math.inf

    def capacity(self) -> int:
        if time.monotonic() > self._recount_at and self._client.status == "running":
            with suppress(OSError):  # a lost scheduler is reported through the jobs
                threads = sum(self._client.nthreads().values())
                if not (threads or self._count):
                    logging.getLogger("vfpuq").warning(
                        "the Dask cluster has no workers yet, and is sent one job for each that "
                        "it has; if it grows with its load, pass workers= with its maximum"
                    )
                self._count = max(1, threads)
            self._recount_at = time.monotonic() + _RECOUNT_SECONDS
        return max(1, self._count)

    def _is_broken(self, error: Exception) -> bool:
        return bool(self._client.status != "running")

    def _explain_loss(self, error: Exception) -> str:
        if not self._is_broken(error):
            return super()._explain_loss(error)
        return (
            "the connection to the Dask scheduler was lost: the scheduler has stopped or is out of "
            "reach, or the client was closed; connect a new Client and repeat the call, which "
            "resumes if it has a checkpoint"
        )
