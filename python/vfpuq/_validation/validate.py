"""Monte Carlo validation: the error of the first n terms, for every n, in one streaming pass.

The residual r = f - I of the whole surrogate is formed directly, and dropped terms are added back:
    |r + sum_{k >= n} H_k a_k|^2 = |r|^2 + 2 sum_k H_k <r, a_k> + sum_{k,l} H_k H_l <a_k, a_l>.
Here a_k is the coefficient of term k and H_k its basis function. Expanding |f - I|^2 instead would
cancel large numbers, and lose every relative error below 1e-8.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, integer, shown
from vfpuq._common.arrays import Stream, frozen
from vfpuq._common.errors import ModelError
from vfpuq._common.progress import progress_bar
from vfpuq._common.thread_limits import one_thread
from vfpuq._execution.executors import open_workers
from vfpuq._models.base import BaseModel, simulator_of
from vfpuq._models.function import Function
from vfpuq._models.protocol import Simulator
from vfpuq._polynomials.polynomial import Polynomial, terms_of

_GROUP = 256  # terms per Gram matrix, so that the cost is linear in the terms, not quadratic
_CHUNK_DOUBLES = 2**20  # outputs or basis values held at once by a worker: 8 MiB
_BLOCKS = 128  # of samples, to share among many workers; it must not depend on their number
_LARGEST_BLOCK = 1024  # samples, so that progress and Ctrl-C are seen often
_BLOCKS_PER_WORKER = 2  # one running and one queued, so that no worker waits for us
_SMALL, _LARGE = 1e-30, 1e30  # between these, fourth powers of errors stay far inside a double
_LARGEST_SQUARE = 1e100  # of an error; beyond it, the fourth powers are rescaled
# The shares of the terms at which the rate is fitted: about evenly spaced in log n, so that the
# many late terms do not outweigh the early ones.
_RATE_AT = np.array([10, 15, 20, 30, 40, 50, 60, 80, 100]) / 100


@dataclass(frozen=True, eq=False)
class Report:
    """The error of a surrogate at random points, from `validate`.

    Attributes
    ----------
    error : float
        The RMS over random inputs of the L2 norm of model minus surrogate.
    standard_error : float
        The sampling uncertainty of `error`.
    rate : float
        Minus the least-squares slope of log error on log n, over the last nine tenths of the terms.
    relative_error : float
        `error` over the RMS norm of the model's output.
    samples : int
        The number of random points.
    errors : ndarray
        Entry n - 1 is the error of the first n terms.
    """

    error: float
    standard_error: float
    rate: float
    relative_error: float
    samples: int
    errors: Array = field(repr=False)

    def __str__(self) -> str:
        return (
            f"error {self.error:.3e} +/- {self.standard_error:.1e} "
            f"(relative {self.relative_error:.2e}, {self.samples:,} samples), rate {self.rate:.2f}"
        )


def rate_of(errors: Array, costs: Array | None = None) -> float:
    """The rate per term, or per unit of `costs`; NaN if fewer than two errors are above zero."""
    rows = np.unique(np.maximum(1, np.round(_RATE_AT * len(errors))).astype(int)) - 1
    rows = rows[errors[rows] > 0]
    x = np.log(rows + 1 if costs is None else costs[rows])
    return -float(np.polyfit(x, np.log(errors[rows]), 1)[0]) if len(set(x)) > 1 else math.nan


def validate(
    surrogate: Polynomial,
    model: Any,
    *,
    samples: int = 10_000,
    seed: int = 0,
    executor: Any = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Report:
    """Compare a surrogate with its model at random points.

    Samples are streamed, so memory does not grow with their number, and the result does not depend
    on the executor or its workers.

    Parameters
    ----------
    surrogate : Surrogate or Expansion
        The polynomial to test.
    model : VFP, Model or callable
        The model that was fitted, or a plain function of one point.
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

    Returns
    -------
    Report
        The error, its uncertainty, and how it falls with the number of terms.

    Raises
    ------
    ModelError
        If the model fails at one of the points.

    Examples
    --------
    >>> import vfpuq as vq
    >>> model = vq.Model(lambda z: 1 + z[0] + 2 * z[1], 2)
    >>> surrogate = vq.fit(model, terms=6)
    >>> vq.validate(surrogate, model, samples=100).error < 1e-12
    True
    """
    return validate_together([surrogate], model, samples, seed, executor, workers, progress)[0]


def validate_together(
    surrogates: Sequence[Polynomial],
    model: Any,
    samples: int,
    seed: int = 0,
    executor: Any = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> list[Report]:
    """Validate several surrogates of one model on the same solves."""
    samples, seed = integer("samples", samples), integer("seed", seed, 0)
    simulator = _matching(surrogates[0], model)
    for surrogate in surrogates[1:]:
        _matching(surrogate, simulator)
    parts = [_Sums(surrogate) for surrogate in surrogates]
    size = min(max(samples // _BLOCKS, 1), _LARGEST_BLOCK)
    blocks = -(-samples // size)
    job = functools.partial(_block, parts=parts, seed=seed)
    totals = [_NOTHING] * len(parts)
    waiting: dict[int, list[_Scaled]] = {}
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
                    outcome.surrogate = surrogates[0]
                    raise outcome
                waiting[block] = outcome
            while added in waiting:  # in a fixed order, so that rounding is the same
                totals = list(map(_plus, totals, waiting.pop(added)))
                added += 1
            show(min(added * size, samples))
    return [_report(total, samples, simulator.weight) for total in totals]


def _matching(surrogate: Polynomial, model: Any) -> Simulator:
    """The simulator behind `model`, if it has the surrogate's inputs and output shape."""
    if not isinstance(surrogate, Polynomial):
        raise TypeError(
            f"surrogate must come from fit, got {shown(surrogate)}; call validate(surrogate, model)"
        )
    simulator = simulator_of(model) if isinstance(model, BaseModel) else model
    if not isinstance(simulator, Simulator):
        if not callable(model):
            raise TypeError(f"model must be callable, got {shown(model)}; pass the fitted model")
        return Function(model, terms_of(surrogate).inputs, vectorized=isinstance(model, Polynomial))
    if simulator.inputs != terms_of(surrogate).inputs:
        raise ValueError(
            f"model has {simulator.inputs}, but surrogate has {terms_of(surrogate).inputs}; "
            "pass the model that was fitted"
        )
    if simulator.shape is not None:
        _same_shape(surrogate, simulator.shape)
    return simulator


def _same_shape(surrogate: Polynomial, shape: tuple[int, ...]) -> None:
    if shape != surrogate.shape:
        raise ValueError(
            f"model has output shape {shape}, but surrogate has {surrogate.shape}; for a "
            "transformed surrogate, pass lambda z: linear(model(z))"
        )


class _Scaled(NamedTuple):
    """Sums over samples, with errors in units of `scale`."""

    scale: float
    squares: Array  # entry n: the squared error of the first n terms
    fourth: float  # the fourth power of the error of all the terms


def _scale(largest: float) -> float:
    """The unit for values up to `largest`: 1, unless their fourth powers leave the range."""
    return 1.0 if _SMALL < largest < _LARGE else max(largest, 1e-300)


_NOTHING = _Scaled(_scale(0.0), np.zeros(1), 0.0)


def _plus(one: _Scaled, other: _Scaled) -> _Scaled:
    small, large = (one, other) if one.scale <= other.scale else (other, one)
    ratio = (small.scale / large.scale) ** 2
    return _Scaled(
        large.scale, large.squares + ratio * small.squares, large.fourth + ratio**2 * small.fourth
    )


class _Sums:
    """The sums of one surrogate, for a batch of solves."""

    def __init__(self, surrogate: Polynomial) -> None:
        self.surrogate = surrogate
        self.scale = _scale(float(np.abs(terms_of(surrogate).coefficients).max()))

    @functools.cached_property
    def _groups(self) -> list[tuple[slice, Array, Array]]:
        groups = []
        for first in reversed(range(0, len(self.surrogate), _GROUP)):
            rows = slice(first, min(first + _GROUP, len(self.surrogate)))
            coefficients = terms_of(self.surrogate).coefficients[rows] / self.scale
            groups.append((rows, coefficients, coefficients @ coefficients.T))
        return groups

    def __call__(self, points: Array, values: Array) -> _Scaled:
        _same_shape(self.surrogate, values.shape[1:])
        basis = terms_of(self.surrogate).basis(points)
        residual = basis.T @ terms_of(self.surrogate).coefficients
        np.subtract(values.reshape(residual.shape), residual, out=residual)
        squared = np.einsum("ij,ij->i", residual, residual)
        scale = self.scale
        if scale != 1 or not squared.max() < _LARGEST_SQUARE:  # the model may dwarf its surrogate
            scale = max(scale, _scale(float(np.abs(residual).max())))
            residual /= scale
            basis *= self.scale / scale
            squared = np.einsum("ij,ij->i", residual, residual)
        restored = np.zeros(len(basis) + 1)  # entry k: what dropping term k adds
        for rows, coefficients, gram in self._groups:
            here = basis[rows]
            pairs = (here @ here.T) * gram
            restored[rows] = 2 * np.einsum("ki,ik->k", here, residual @ coefficients.T)
            restored[rows] += 2 * np.triu(pairs).sum(axis=1) - pairs.diagonal()
            if rows.start:
                residual += here.T @ coefficients
        return _Scaled(scale, squared.sum() + np.cumsum(restored[::-1])[::-1], squared @ squared)


def _block(
    simulator: Simulator, block: int, count: int, parts: list[_Sums], seed: int
) -> list[_Scaled]:
    """The job that workers run: each surrogate's sums over one block of random points."""
    points = terms_of(parts[0].surrogate).inputs.sample(Stream.VALIDATION.rng(seed, block), count)
    widest = max(max(terms_of(part.surrogate).coefficients.shape) for part in parts)
    totals = [_NOTHING] * len(parts)
    for chunk in np.array_split(points, min(count, -(-count * widest // _CHUNK_DOUBLES))):
        values = simulator.attempt(chunk).value
        with one_thread():
            totals = list(map(_plus, totals, (part(chunk, values) for part in parts)))
    return totals


def _report(total: _Scaled, samples: int, weight: float) -> Report:
    means = np.maximum(total.squares / samples, 0)
    output, squares, fourth = means[0], means[1:], total.fourth / samples
    unit = total.scale * math.sqrt(weight)
    error = math.sqrt(squares[-1])
    variance = max(fourth - squares[-1] ** 2, 0) / (samples - 1) if samples > 1 else math.inf
    errors = frozen(unit * np.sqrt(squares))
    return Report(
        error=float(errors[-1]),
        standard_error=unit * math.sqrt(variance) / (2 * error) if error else 0.0,
        rate=rate_of(errors),
        relative_error=error / math.sqrt(output) if output else math.inf if error else 0.0,
        samples=samples,
        errors=errors,
    )
