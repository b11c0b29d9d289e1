"""`fit`: drives the greedy loop with a model, its workers and a checkpoint."""

from __future__ import annotations

import functools
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import numpy as np

from ._checkpoint import Checkpoint
from ._checks import Array, shown
from ._errors import ConvergenceWarning, ModelError, warn
from ._greedy import Greedy, Key, Limits
from ._interpolant import Solution
from ._model import NormSpec, Simulator
from ._progress import progress_bar
from ._storage import PathLike
from ._surrogate import Surrogate
from ._workers import Workers, open_workers

_LARGEST_BATCH = 256


def fit(
    model: Simulator,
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
    terms, max_solves
        Budgets. Every model evaluation counts as a solve.
    rtol, atol
        Stop once fresh random points confirm an RMS error below `atol`, or below `rtol` times the
        RMS of the output.
    method
        "raspi+" or "aspi+", or the published "raspi", "aspi" or "random". "auto" is "raspi+" for a
        model with a residual, else "aspi+".
    norm
        Measures outputs, for ranking and for the tolerance: "l2", "v" (`VFP` only) or a function.
    seed
        For the check points and for "random".
    executor, workers
        A concurrent.futures executor or a Dask Client, and how many solves to keep in flight on
        it; by default, as many as it has workers.
    checkpoint
        A file that keeps every finished solve, from which the same call resumes.
    progress
        Show a bar. By default, long fits show one on a terminal or in a notebook.
    """
    if not isinstance(model, Simulator):
        raise TypeError(
            f"model must be a VFP or a Model, got {shown(model)}; wrap a function in "
            "Model(function, inputs), or a field in VFP(field)"
        )
    limits = Limits(terms, max_solves, rtol, atol)
    if limits == Limits():
        raise ValueError("fit needs a limit, and got none; pass terms, max_solves, rtol or atol")
    loop = Greedy(model, limits, method, norm, seed)
    job = functools.partial(_solve, method=loop.traced)
    # A batch is lost whole if it fails, so a checkpoint takes one solve at a time.
    batch = _LARGEST_BATCH if model._vectorized and executor is None and not checkpoint else 1
    with ExitStack() as stack:
        pool = stack.enter_context(open_workers(model, job, executor, workers))
        total, unit = (terms, "term") if terms else (max_solves, "solve")
        show = stack.enter_context(progress_bar(progress, "fit", total, unit))
        journal = None if checkpoint is None else Checkpoint(checkpoint, model, loop)

        def take(key: Key, solution: Solution) -> None:
            model._expect_shape(solution.value.shape, loop.point(key))
            if journal:
                journal.append(key, solution)
            loop.tell(key, solution)
            show(len(loop.fit) if terms else loop.solves)

        try:
            for key, solution in stack.enter_context(journal).replay() if journal else ():
                if loop.finished:
                    break
                loop.tell(key, solution)
            _drive(loop, pool, batch, take)
        except ModelError as error:
            error.surrogate = loop.surrogate() if len(loop.fit) else None
            raise
    if shortfall := loop.shortfall():
        warn(shortfall, ConvergenceWarning)
    return loop.surrogate()


def _solve(model: Simulator, points: Array, method: str | None) -> tuple[Array, Array]:
    return model._attempt(points, method)


def _drive(loop: Greedy, pool: Workers, batch: int, take: Callable[[Key, Solution], None]) -> None:
    """Keep the workers busy. After a failure, the solves in flight are still kept."""
    failures: list[ModelError] = []
    while True:
        while not failures and len(pool) < pool.capacity():
            asked = tuple(loop.ask(min(batch, loop.backlog())))
            if not asked:
                break
            pool.submit(asked, np.array([loop.point(key) for key in asked]))
        if not len(pool):
            break
        for keys, outcome in pool.wait():
            try:
                if isinstance(outcome, ModelError):
                    raise outcome
                for key, value, trace in zip(keys, *outcome, strict=True):
                    take(key, Solution(np.asarray(value), trace))
            except ModelError as error:
                if error.point is None:
                    error.point = loop.point(keys[0])
                failures.append(error)
    if failures:
        raise failures[0]
