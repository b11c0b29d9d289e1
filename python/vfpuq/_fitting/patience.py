"""How long a fit waits for a solve, judged by those that have ended, and what it says meanwhile.

It logs rather than warns, since a filter could turn a warning into an error that loses the fit.
"""

from __future__ import annotations

import logging
import time
from collections.abc import Hashable

from vfpuq._common.arguments import Array
from vfpuq._models.failures import describe

_OVERDUE = 3  # times the longest job so far
_GRACE_SECONDS = 5.0  # at least, for unneeded solves: quick jobs vary by more than that factor
_QUIET_SECONDS = 1.0  # a shorter wait at the end needs no explanation
_STALLED_SECONDS = 30.0  # a needed solve is not reported as overdue any sooner

_log = logging.getLogger("vfpuq")


class Patience:
    def __init__(self) -> None:
        self._jobs: dict[Hashable, tuple[float, Array]] = {}  # start and first point, oldest first
        self._longest = 0.0
        self._reported: Hashable = None
        self._ending: float | None = None  # since when the jobs in flight have not been needed
        self._explained = False

    def start(self, job: Hashable, point: Array) -> None:
        self._jobs[job] = time.monotonic(), point

    def end(self, job: Hashable) -> None:
        self._longest = max(self._longest, time.monotonic() - self._jobs.pop(job)[0])

    def report_overdue(self) -> None:
        """Name the oldest job, once, if it takes far longer than any that has ended."""
        job, (start, point) = next(iter(self._jobs.items()))
        age = time.monotonic() - start
        overdue = self._longest and age > max(_OVERDUE * self._longest, _STALLED_SECONDS)
        if overdue and job != self._reported:
            self._reported = job
            _log.warning(
                f"fit has waited {age:.0f} s for the solve at {describe(point)}, and no other took "
                f"over {self._longest:.2g} s; if it hangs, give the model a time limit that "
                "raises, and pass on_error='skip'"
            )

    def exhausted(self, failure: Exception | None) -> bool:
        """Whether to leave the jobs in flight, now that the fit has finished or failed."""
        now = time.monotonic()
        self._ending = now if self._ending is None else self._ending
        starts, points = zip(*self._jobs.values(), strict=True)
        left = max(starts[-1] + _OVERDUE * self._longest, self._ending + _GRACE_SECONDS) - now
        if left > 0 and (self._explained or now - self._ending < _QUIET_SECONDS):
            return False
        jobs = f"{len(points)} job(s) in flight, the oldest at {describe(points[0])}"
        if left > 0:
            self._explained = True
            why = f"has failed ({failure})" if failure else "needs no more solves"
            _log.warning(f"fit {why}, and waits up to {left:.0f} s to keep {jobs}")
        else:
            _log.warning(f"fit leaves {jobs}; closing the executor may wait for them")
        return left <= 0
