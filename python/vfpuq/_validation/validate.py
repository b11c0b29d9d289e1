"""The error of a surrogate against its model at random points, or against stored solves."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, Ints, integer, option, shown
from vfpuq._common.arrays import Stream, frozen
from vfpuq._common.errors import ConvergenceWarning, ModelError, warn
from vfpuq._common.progress import progress_bar
from vfpuq._common.thread_limits import one_thread
from vfpuq._execution.executors import open_workers
from vfpuq._models.base import BaseModel, simulator_of
from vfpuq._models.failures import BIASING_SHARE
from vfpuq._models.function import Function
from vfpuq._models.protocol import Simulator
from vfpuq._polynomials.polynomial import Polynomial, terms_of
from vfpuq._surrogate.surrogate import Surrogate, layout_of, record_of
from vfpuq._validation.outputs import comparable, each_output, require_names
from vfpuq._validation.report import Report, combined, report_of
from vfpuq._validation.solves import Failure, solve, stored
from vfpuq._validation.sums import NOTHING, Scaled, Sums, plus

_CHUNK_DOUBLES = 2**20  # outputs or basis values held at once by a worker: 8 MiB
_BLOCKS = 128  # of samples, to share among many workers; it must not depend on their number
_LARGEST_BLOCK = 1024  # samples, so that progress and Ctrl-C are seen often
_BLOCKS_PER_WORKER = 2  # one running and one queued, so that no worker waits for us


def validate(
    surrogate: Polynomial,
    model: Any,
    *,
    samples: int = 10_000,
    seed: int = 0,
    executor: Any = None,
    workers: int | None = None,
    progress: bool | None = None,
    on_error: str = "raise",
) -> Report:
    """Compare a surrogate with its model at random points, or with stored solves.

    Samples are streamed, so memory does not grow with their number, and the result does not depend
    on the executor or its workers.

    Parameters
    ----------
    surrogate : Surrogate or Expansion
        The polynomial to test.
    model : VFP, Model, callable or tuple
        The model that was fitted, a plain function of one point, or stored solves
        `(points, values)` as for `fit_data`. Those should be random draws of the inputs that the
        fit has not seen. A repeated row counts once, and of the keywords only `on_error` applies.
    samples : int, optional
        The number of random points. Each costs one solve.
    seed : int, optional
        Fixes the points. They are independent of those that a fit draws from the same seed.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Where to run the solves; by default in this process.
    workers : int, optional
        How many jobs the executor runs at once, if it does not tell.
    progress : bool, optional
        Whether to show a progress bar; by default only in a terminal or a notebook.
    on_error : {"raise", "skip"}, optional
        Whether to go on without the points where the model raises or is not finite. A lost worker
        and an output of the wrong shape are never skipped.

    Returns
    -------
    Report
        The error, its uncertainty, and how it falls with the number of terms.

    Raises
    ------
    ModelError
        If the model fails at one of the points, or with "skip", at all of them.

    Warns
    -----
    ConvergenceWarning
        If 1% or more of the solves were skipped, or if stored points are the surrogate's own nodes
        or plainly do not cover the inputs' distribution.

    Examples
    --------
    >>> import vfpuq as vq
    >>> model = vq.Model(lambda z: 1 + z[0] + 2 * z[1], 2)
    >>> surrogate = vq.fit(model, terms=6)
    >>> vq.validate(surrogate, model, samples=100).error < 1e-12
    True
    """
    if not isinstance(surrogate, Polynomial):
        raise TypeError(
            f"surrogate must come from fit, got {shown(surrogate)}; call validate(surrogate, model)"
        )
    skip = option("on_error", on_error, ("raise", "skip")) == "skip"
    if isinstance(model, tuple | list):
        return _validate_stored(surrogate, model, skip)
    parts = each_output(surrogate)
    try:
        reports = validate_together(parts, model, samples, seed, executor, workers, progress, skip)
    except ModelError as error:
        error.surrogate = surrogate
        raise
    return combined(surrogate, reports)


def _validate_stored(surrogate: Polynomial, pair: Any, skip: bool) -> Report:
    points, values, failures = stored(surrogate, pair, skip)
    failed = _failed(surrogate, failures, len(points))
    reports = []
    for part in each_output(surrogate):
        sums, own = Sums(part), comparable(part, values, layout_of(surrogate))
        chunks = (sums(points[rows], own[rows]) for rows in _chunks(len(points), [sums]))
        weight = record_of(part).weight if isinstance(part, Surrogate) else 1.0
        reports.append(report_of(functools.reduce(plus, chunks), len(points), weight, failed))
    return combined(surrogate, reports)


def validate_together(
    surrogates: Sequence[Polynomial],
    model: Any,
    samples: int,
    seed: int = 0,
    executor: Any = None,
    workers: int | None = None,
    progress: bool | None = None,
    skip: bool = False,
) -> list[Report]:
    """Validate several surrogates of one model on the same solves."""
    samples, seed = integer("samples", samples), integer("seed", seed, 0)
    simulator = _matching(surrogates[0], model)
    for surrogate in surrogates[1:]:
        _matching(surrogate, simulator)
    parts = [Sums(surrogate) for surrogate in surrogates]
    size = min(max(samples // _BLOCKS, 1), _LARGEST_BLOCK)
    blocks = -(-samples // size)
    job = functools.partial(_block, parts=parts, seed=seed, skip=skip)
    totals = [NOTHING] * len(parts)
    failures: list[Failure] = []
    waiting: dict[int, tuple[list[Scaled], list[Failure]]] = {}
    sent = added = 0
    with (
        open_workers(simulator, job, executor, workers, simulator.threads()) as pool,
        progress_bar(progress, "validate", samples, "sample") as show,
    ):
        while added < blocks:
            while sent < blocks and len(pool) < _BLOCKS_PER_WORKER * pool.capacity():
                pool.submit(sent, sent, min(size, samples - sent * size))
                sent += 1
            for block, outcome in pool.wait():
                if isinstance(outcome, ModelError):
                    raise outcome
                waiting[block] = outcome
            while added in waiting:  # in a fixed order, so that rounding is the same
                sums, lost = waiting.pop(added)
                totals = list(map(plus, totals, sums))
                failures += lost
                added += 1
            show(min(added * size, samples))
    worked = samples - len(failures)
    failed = _failed(surrogates[0], failures, worked)
    return [
        report_of(total, worked, _weight(surrogate, simulator), failed)
        for surrogate, total in zip(surrogates, totals, strict=True)
    ]


def _weight(surrogate: Polynomial, simulator: Simulator) -> float:
    layout = simulator.layout
    if layout and layout.named:
        return layout.only(layout_of(surrogate).parts[0].name).parts[0].weight
    return simulator.weight


def _matching(surrogate: Polynomial, model: Any) -> Simulator:
    """The simulator behind `model`, if it has the surrogate's inputs and output shape."""
    simulator = simulator_of(model) if isinstance(model, BaseModel) else model
    ours = terms_of(surrogate).inputs.names
    theirs = (
        simulator.inputs.names
        if isinstance(simulator, Simulator)
        else getattr(model, "names", ours)
    )
    if isinstance(model, BaseModel | Polynomial) and theirs != ours and set(theirs) == set(ours):
        raise ValueError(
            f"model has the inputs {shown(list(theirs))}, but surrogate has {shown(list(ours))}; "
            "give the model its inputs in that order"
        )
    if not isinstance(simulator, Simulator):
        if not callable(model):
            raise TypeError(
                f"model must be callable, got {shown(model)}; pass the fitted model, or stored "
                "solves as (points, values)"
            )
        return Function(model, terms_of(surrogate).inputs, vectorized=isinstance(model, Polynomial))
    if simulator.inputs != terms_of(surrogate).inputs:
        raise ValueError(
            f"model has {simulator.inputs}, but surrogate has {terms_of(surrogate).inputs}; "
            "pass the model that was fitted"
        )
    if simulator.shape is not None:
        nothing = np.empty((0, *simulator.shape))
        comparable(surrogate, nothing, simulator.layout_of(nothing))
    return simulator


def _chunks(count: int, parts: list[Sums]) -> list[Ints]:
    """The rows of `count` samples, in groups that are small enough to hold at once."""
    widest = max(max(terms_of(part.surrogate).coefficients.shape) for part in parts)
    pieces = min(count, -(-count * widest // _CHUNK_DOUBLES))
    return np.array_split(np.arange(count), pieces)


def _block(
    simulator: Simulator, block: int, count: int, parts: list[Sums], seed: int, skip: bool
) -> tuple[list[Scaled], list[Failure]]:
    """The job that workers run: each surrogate's sums over one block of random points."""
    points = terms_of(parts[0].surrogate).inputs.sample(Stream.VALIDATION.rng(seed, block), count)
    totals, failures = [NOTHING] * len(parts), []
    for rows in _chunks(count, parts):
        solved, values, failed = solve(simulator, points[rows], skip)
        failures += failed
        if len(solved):
            layout = simulator.layout_of(values)
            require_names([part.surrogate for part in parts], layout)
            with one_thread():
                sums = [part(solved, comparable(part.surrogate, values, layout)) for part in parts]
            totals = list(map(plus, totals, sums))
    return totals, failures


def _failed(surrogate: Polynomial, failures: list[Failure], worked: int) -> Array:
    """The points of the failures, after a warning if they are many, or an error if they are all."""
    tried = worked + len(failures)
    if not worked:
        error = ModelError(
            f"all {tried} solves failed, so there is nothing to validate against. The first: "
            f"{failures[0].message}",
            failures[0].point,
        )
        error.surrogate = surrogate
        raise error
    if len(failures) >= BIASING_SHARE * tried:
        warn(
            f"{len(failures)} of {tried} solves failed ({len(failures) / tried:.1%}), enough to "
            "bias the statistics: the error holds only where the model works. See Report.failed, "
            f"and correct the model or narrow the inputs. The first: {failures[0].message}",
            ConvergenceWarning,
        )
    return frozen(np.array([failure.point for failure in failures]).reshape(-1, surrogate.dim))
