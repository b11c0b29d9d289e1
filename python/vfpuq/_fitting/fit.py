"""`fit`: drives the greedy loop with a model, its workers and a checkpoint."""

from __future__ import annotations

import functools
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, shown
from vfpuq._common.errors import ConvergenceWarning, ModelError, warn
from vfpuq._common.progress import progress_bar
from vfpuq._execution.executors import open_workers
from vfpuq._execution.workers import Workers
from vfpuq._files.npz import PathLike
from vfpuq._fitting.checkpoint import Checkpoint, open_checkpoint
from vfpuq._fitting.greedy import Greedy, Key, Limits
from vfpuq._models.base import BaseModel, simulator_of
from vfpuq._models.protocol import Indicator, NormSpec, Simulator, Solution
from vfpuq._surrogate.surrogate import Surrogate

_LARGEST_BATCH = 256


def fit(
    model: BaseModel,
    *,
    terms: int | None = None,
    max_solves: int | None = None,
    rtol: float | None = None,
    atol: float | None = None,
    method: str = "auto",
    norm: NormSpec = "l2",
    seed: int = 0,
    executor: Any = None,
    workers: int | None = None,
    checkpoint: PathLike | None = None,
    progress: bool | None = None,
) -> Surrogate:
    """Fit a sparse polynomial to a `VFP` or a `Model`, stopping at the first limit reached.

    Parameters
    ----------
    model : VFP or Model
        What to approximate.
    terms : int, optional
        The most terms in the polynomial.
    max_solves : int, optional
        The most evaluations of the model, checks included.
    rtol : float, optional
        Stop once fresh random points confirm an RMS error below `rtol` times the RMS of the output.
    atol : float, optional
        The same for an RMS error below `atol`. With both, the looser one decides.
    method : {"auto", "raspi+", "aspi+", "raspi", "aspi", "random"}, optional
        How terms are chosen. "auto" is "raspi+" for a model with a residual, else "aspi+". The last
        three are the published methods.
    norm : {"l2", "v"} or callable, optional
        The size of one output, for ranking terms and for the tolerance. Only a `VFP` has "v".
    seed : int, optional
        For the check points and for "random".
    executor : concurrent.futures.Executor or distributed.Client, optional
        Where to run the solves. By default they run in this process.
    workers : int, optional
        How many jobs to keep in flight on `executor`; by default, as many as it has workers.
    checkpoint : str or path, optional
        A file that keeps every finished solve, from which the same call resumes.
    progress : bool, optional
        Whether to show a bar. By default, long fits show one on a terminal or in a notebook.

    Returns
    -------
    Surrogate
        The polynomial, with its statistics and an estimate of its error.

    Raises
    ------
    ModelError
        If a solve fails. It holds the point, and the surrogate of the solves before it.
    ValueError
        If no limit is given, or the checkpoint belongs to another problem.

    Warns
    -----
    ConvergenceWarning
        If the fit stops short of its tolerance, or runs out of nodes.

    Examples
    --------
    >>> import numpy as np
    >>> import vfpuq as vq
    >>> model = vq.Model(lambda z: np.exp(z[0] + z[1] / 2), 2)
    >>> surrogate = vq.fit(model, atol=1e-8)
    >>> surrogate.converged
    True
    >>> print(f"{surrogate.mean:.6f}")  # 2 sinh(1) sinh(1/2)
    1.224784
    """
    if not isinstance(model, BaseModel):
        raise TypeError(
            f"model must be a VFP or a Model, got {shown(model)}; wrap a function in "
            "Model(function, inputs), or a field in VFP(field)"
        )
    limits = Limits(terms, max_solves, rtol, atol)
    if limits == Limits():
        raise ValueError("fit needs a limit, and got none; pass terms, max_solves, rtol or atol")
    simulator = simulator_of(model)
    loop = Greedy(simulator, limits, method, norm, seed)
    job = functools.partial(_solve, traced=loop.traced)
    # A batch is lost whole if it fails, so a checkpoint takes one solve at a time.
    batched = simulator.vectorized and executor is None and checkpoint is None
    total, unit = (terms, "term") if terms else (max_solves, "solve")
    with ExitStack() as stack:
        pool = stack.enter_context(open_workers(simulator, job, executor, workers))
        show = stack.enter_context(progress_bar(progress, "fit", total, unit))
        driver = _Driver(
            simulator, loop, pool, lambda: show(len(loop.fit) if terms else loop.solves)
        )
        try:
            if checkpoint is not None:
                driver.resume(stack.enter_context(open_checkpoint(checkpoint, simulator, loop)))
            driver.run(_LARGEST_BATCH if batched else 1)
            driver.verify()
        except BaseException as error:
            driver.salvage()
            if isinstance(error, ModelError):
                error.surrogate = loop.surrogate() if len(loop.fit) else None
            raise
    if shortfall := loop.shortfall():
        warn(shortfall, ConvergenceWarning)
    return loop.surrogate()


def _solve(simulator: Simulator, points: Array, traced: Indicator | None) -> Solution:
    return simulator.attempt(points, traced)


@dataclass
class _Driver:
    """Moves solves from the workers to the checkpoint, and from there to the loop."""

    simulator: Simulator
    loop: Greedy
    pool: Workers
    show: Callable[[], object]
    journal: Checkpoint | None = None

    def resume(self, journal: Checkpoint) -> None:
        """Tell the loop its history. Solves after a damaged one wait until they are asked for."""
        self.journal = journal
        for key in journal.history:
            if self.loop.finished:
                break
            self._recall(key, journal[key])

    def run(self, batch: int) -> None:
        """Keep the workers busy. After a failure, the solves in flight are awaited and kept."""
        failures: list[ModelError] = []
        while True:
            if not failures:
                self._fill(batch)
            if not len(self.pool):
                break
            for keys, outcome in self.pool.wait():
                try:
                    solutions = self._keep(keys, outcome)
                except ModelError as error:
                    failures.append(error)
                    continue
                for key, solution in zip(keys, solutions, strict=True):
                    self.loop.tell(key, solution)
                self.show()
        if failures:
            raise failures[0]

    def verify(self) -> None:
        """If other code wrote every solve, spend one to see that the shape is still the same."""
        if self.journal and self.journal.other_code and self.simulator.shape is None:
            self.pool.submit(None, self.loop.point(())[None])
            while len(self.pool):
                for _, outcome in self.pool.wait():
                    if not isinstance(outcome, ModelError):
                        self.journal.require_shape("value", outcome[0].shape[1:])

    def salvage(self) -> None:
        """Write the solves that have ended, without the loop, which may have stopped mid-step."""
        with suppress(Exception):  # it must not hide the error that brought us here
            for keys, outcome in self.pool.ended():
                with suppress(ModelError):
                    self._keep(keys, outcome)

    def _fill(self, batch: int) -> None:
        loop, pool, journal = self.loop, self.pool, self.journal
        while len(pool) < pool.capacity() and (keys := loop.ask(min(batch, loop.backlog()))):
            if journal and keys[0] in journal:
                self._recall(keys[0], journal[keys[0]])
            else:
                pool.submit(tuple(keys), np.array([loop.point(key) for key in keys]))

    def _keep(self, keys: tuple[Key, ...], outcome: Any) -> list[Solution]:
        point = self.loop.point(keys[0])
        if isinstance(outcome, ModelError):
            outcome.point = point if outcome.point is None else outcome.point
            raise outcome
        values, traces = outcome
        self.simulator.expect_shape(values.shape[1:], point)
        solutions = [Solution(values[row, ...], traces[row]) for row in range(len(keys))]
        if self.journal:
            self.journal.append(keys[0], solutions[0])
        return solutions

    def _recall(self, key: Key, solution: Solution) -> None:
        self.loop.tell(key, solution)
        self.show()
