"""`fit`: drives a `Campaign` with a model, its workers and a checkpoint."""

from __future__ import annotations

import functools
from contextlib import ExitStack
from typing import Any

from vfpuq._common.arguments import Array, integer, option, shown
from vfpuq._common.errors import ConvergenceWarning, ModelError, warn
from vfpuq._common.progress import progress_bar
from vfpuq._common.thread_limits import one_thread
from vfpuq._execution.executors import open_workers
from vfpuq._files.npz import PathLike
from vfpuq._fitting import methods
from vfpuq._fitting.campaign import Campaign
from vfpuq._fitting.checkpoint import open_checkpoint, saved_problem, with_saved_nodes
from vfpuq._fitting.driver import Driver
from vfpuq._fitting.limits import LARGEST_BATCH, Limits
from vfpuq._fitting.room import Room
from vfpuq._models.base import BaseModel, simulator_of
from vfpuq._models.layout import Layout
from vfpuq._models.protocol import Indicator, NormSpec, Simulator, Solution
from vfpuq._surrogate.surrogate import Surrogate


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
    batch: int | None = None,
    executor: Any = None,
    workers: int | None = None,
    checkpoint: PathLike | None = None,
    progress: bool | None = None,
    on_error: str = "raise",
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
    method : {"auto", "raspi+", "aspi+", "raspi", "aspi", "random", "regression"}, optional
        How terms are chosen. "raspi", "aspi" and "random" are the published methods, and
        "regression" solves at quasi-random points. "auto" is "raspi+" for a model with a residual.
        For any other it is "aspi+", which, unless `terms` is given, checks itself at quasi-random
        points and gives way to a regression if that is better.
    norm : {"l2", "relative", "v"} or callable, optional
        The size of one output, for ranking terms and for the tolerance. "relative" measures each
        entry against its own standard deviation, so `rtol` is a share of that. "v" is for a `VFP`.
        Named outputs each meet the tolerance on their own, unless `norm` is a function of the dict.
    seed : int, optional
        For the random points and for "random".
    batch : int, optional
        The most points in one call of a vectorised model. Terms are then chosen in batches, which
        grow to this size as the fit does. By default a `VFP` is fitted in batches by "raspi+" and
        "aspi+", and any other fit chooses one term at a time.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Where to run the solves. By default they run in this process.
    workers : int, optional
        How many jobs to keep in flight on `executor`; by default, as many as it has workers.
    checkpoint : str or path, optional
        A file that keeps every finished solve, from which the same call resumes.
    progress : bool, optional
        Whether to show a bar. By default, long fits show one on a terminal or in a notebook.
    on_error : {"raise", "skip"}, optional
        Whether a failed solve stops the fit, or is counted in the result's `failed` and gone round.
        A failure at a node far out in the tail of an unbounded input never stops it.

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
        If the fit stops short of its tolerance, if its measured error is not small beside the
        output's standard deviation, or if failed solves may bias its statistics.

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
    if not len(simulator.inputs.varying):
        raise ValueError(
            f"model has nothing random to fit, got {model!r}; give its field modes, or pass a "
            "distribution for epsilon, collision_rate, debye_length or one of its parameters"
        )
    saved = {} if checkpoint is None else saved_problem(checkpoint)
    simulator = simulator.resuming(saved)
    method = methods.resolve(method, simulator, limits, saved.get("method"))
    skip = option("on_error", on_error, ("raise", "skip")) == "skip"
    batch = None if batch is None else integer("batch", batch)
    if (batch or 1) > 1 and not simulator.vectorized:
        raise ValueError(
            f"batch={batch} needs a model that takes many points at once, and this one takes one; "
            "pass vectorized=True to Model, or an executor to run single solves side by side"
        )
    loop = Campaign(with_saved_nodes(checkpoint, simulator), limits, method, norm, seed, batch)
    room = Room(simulator, loop.traced)
    room.require(limits)
    job = functools.partial(_solve, traced=loop.traced)
    # A call that fails is lost whole, so with a checkpoint a user's function gets single points.
    grouped = executor is None and (
        simulator.batched or (simulator.vectorized and checkpoint is None)
    )
    total, unit = (terms, "term") if terms else (max_solves, "solve")
    with ExitStack() as stack:
        if simulator.batched:  # idle BLAS threads would spin on the solver's cores
            stack.enter_context(one_thread())
        pool = stack.enter_context(open_workers(simulator, job, executor, workers))
        show = stack.enter_context(progress_bar(progress, "fit", total, unit))
        driver = Driver(
            simulator, loop, pool, room, lambda: show(loop.terms if terms else loop.solves), skip
        )
        try:
            if checkpoint is not None:
                driver.resume(
                    stack.enter_context(
                        open_checkpoint(checkpoint, simulator, loop, driver.may_skip)
                    )
                )
            driver.run(batch or (LARGEST_BATCH if grouped else 1))
            driver.verify()
        except BaseException as error:
            driver.salvage()
            if isinstance(error, ModelError):
                error.surrogate = loop.outcome().surrogate if loop.has_result else None
            raise
    surrogate, warning = loop.outcome()
    if driver.out_of_room:
        warning = room.warning()
    if warning:
        warn(warning, ConvergenceWarning)
    return surrogate


def _solve(
    simulator: Simulator, points: Array, traced: Indicator | None
) -> tuple[Solution, Layout]:
    solution = simulator.attempt(points, traced)
    return solution, simulator.layout_of(solution.value)
