"""The residual of the matrix-free solver. The core's `estimate` has its mathematics."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import norms
from vfpuq._kinetic.field import panels
from vfpuq._kinetic.field.fourier import Complex, Spectrum
from vfpuq._kinetic.schemes import hermite
from vfpuq._kinetic.schemes.base import WINDOWS, Scheme
from vfpuq._kinetic.schemes.matrix_free.discretisation import (
    Discretisation,
    Run,
    Windows,
    readout,
)
from vfpuq._kinetic.settings import Settings
from vfpuq._models.protocol import Candidates, Indicator, NormSpec, Residual, Scorer, Solution

# Hermite degrees in a trace. With one fewer, fits of f have a third more error; more gain
# nothing.
_MOMENT_DEPTH, _F_DEPTH = 3, 4
_CHUNK_DOUBLES = 2**18  # of estimates that are held at once


class MatrixFreeResidual(Residual):
    """A trace is the first Hermite degrees in each window, then the density that z starts with."""

    def __init__(
        self,
        scheme: Scheme,
        space: Discretisation,
        run: Callable[[Array, Windows], Run],
        indicator: Indicator,
    ) -> None:
        self.indicator = indicator
        self._scheme, self._space, self._run = scheme, space, run
        settings = space.settings
        end = settings.ends[-1]
        depth = min(_F_DEPTH if "f" in settings.grid.names else _MOMENT_DEPTH, space.hermite)
        self._own_start = indicator is Indicator.ERROR and settings.initial == "equilibrium"
        self._windows, self._durations = Windows((), space.hermite - 1), []
        if indicator is Indicator.ERROR and settings.stationary:
            self._windows, self._durations = Windows((), depth), [end]
        elif indicator is Indicator.ERROR:
            edges = np.linspace(0, end, _count_windows(settings) + 1)
            self._windows = Windows(tuple(edges.tolist()), depth)
            self._durations = np.diff(edges).tolist()
        # Each output time is stood for by the window that ends nearest to it.
        ends = np.array(self._windows.edges[1:] or [0.0])
        nearest = np.abs(np.array(settings.ends)[:, None] - ends).argmin(axis=1)
        self._first = int(nearest.min())
        self._nearest = nearest - self._first
        self._fields = self._window_fields()
        starts = self._own_start * settings.grid.waves.count
        self.trace_size = 2 * (space.trace_size(self._windows) + starts)

    def solve(self, points: Array) -> Solution:
        run = self._run(points, self._windows)
        traces = run.traces
        if self._own_start:
            traces = np.hstack([traces, self._space.starts.equilibria(points)])
        return Solution(run.values, traces.view(float))

    def scorer(self, norm: NormSpec) -> Scorer:
        settings, measure = self._space.settings, self._scheme.norm(norm)
        grid, columns = settings.grid, self._columns()
        # A function measures outputs, and the residual of a moment is none.
        by_values = callable(norm) and (settings.output == "f" or self.indicator is Indicator.ERROR)
        if not by_values and len(columns) > 1:  # fewer columns, with the same norms
            columns = np.asarray(np.linalg.qr(columns, mode="r")) * math.sqrt(
                grid.dv ** len(grid.velocities)
            )
        weights = np.sqrt(math.prod(grid.domain.lengths) * grid.waves.repeats)  # by Parseval
        if norm == "v":  # a forward difference multiplies a wave by this
            slopes = 2 * np.sin(np.pi * grid.waves.numbers.T / grid.counts) / grid.spacings
            weights *= np.hypot(1, norms(slopes))
        shares = np.sqrt(np.bincount(self._nearest) / len(self._nearest))
        weights = np.multiply.outer(shares, np.repeat(weights, 2))[:, None]
        doubles = 2 * weights.size * max(columns.shape)  # per candidate
        screening = self._space.starts.typical.size / (settings.debye_length or math.inf) ** 2

        def size(states: Complex, shape: tuple[int, ...]) -> Array:
            outputs = columns @ states.view(float)
            if not by_values:
                return norms(outputs * weights)
            values = Spectrum(grid.waves, outputs.view(complex)[:, self._nearest]).on(grid.counts)
            return measure(grid.from_columns(values.swapaxes(-1, -2)).reshape(-1, *shape))

        def score(candidates: Candidates, traces: Array, shape: tuple[int, ...]) -> Array:
            offsets, rows, dims, factors = candidates.parents()
            used, modes = np.unique(dims, return_inverse=True)
            fields, starts = (
                self._fields(used),
                self._start_errors(candidates, traces.view(complex)),
            )
            count = max(1, _CHUNK_DOUBLES // doubles)
            sizes = []
            for first in range(0, len(candidates), count):
                states = self._space.core.estimate(
                    (settings.epsilon, settings.collision_rate, screening),
                    self._windows.depth,
                    self._durations,
                    self._first,
                    offsets[first : first + count + 1],
                    rows,
                    modes,
                    factors,
                    traces.view(complex),
                    fields,
                    None if starts is None else starts[first : first + count],
                    self._scheme.threads(),
                )
                sizes.append(size(states, shape))
            return np.concatenate(sizes)

        return score

    def _columns(self) -> Array:
        """The weight of each row that the core returns in each column of the output."""
        settings, degrees = self._space.settings, self._windows.depth + 1
        grid = settings.grid
        if self.indicator is Indicator.ERROR:
            return readout(grid, degrees)[:, grid.dims :]
        # The force on degree k is sqrt(k) F_k / eps.
        factors = np.sqrt(hermite.orders(degrees, grid.dims).sum(axis=0)) / settings.epsilon
        return np.asarray(hermite.functions(grid.v, degrees, grid.dims).T * factors)

    def _start_errors(self, candidates: Candidates, traces: Complex) -> Complex | None:
        """The starting density at each candidate, less its interpolant."""
        if not self._own_start:
            return None
        points, offsets, rows, weights = candidates.stencils()
        errors = self._space.starts.equilibria(points)
        surpluses = traces[:, -errors.shape[1] :]
        for c, error in enumerate(errors):
            part = slice(offsets[c], offsets[c + 1])
            error -= weights[part] @ surpluses[rows[part]]
        return errors

    def _window_fields(self) -> Callable[[Ints], Complex]:
        """The function that gives some modes of the field, shape (modes, windows, dims, waves)."""
        from scipy import sparse

        tables, waves = self._space.tables, self._space.field_waves
        shape = (self._space.settings.dims, waves.count)
        table = sparse.vstack([tables.steady.matrix(waves)] * max(len(self._durations), 1))
        if tables.panels:
            means = _time_weights(tables.breaks, self._windows.edges)
            picks = sparse.kron(means, sparse.identity(math.prod(shape)), format="csr")
            table = table + picks @ tables.transient.matrix(waves)
        table = table.T.tocsr()
        return lambda modes: table[modes + 1].toarray().reshape(len(modes), -1, *shape)


def _count_windows(settings: Settings) -> int:
    """One window ranks as well as several for a single output of steady drift and diffusion.

    Before collisions set in, the error grows like a high power of t, which one step overstates.
    """
    steady = len(settings.ends) == 1 and not settings.field.time_dependent
    return (
        1
        if steady and settings.ends[-1] * settings.collision_rate > settings.epsilon**2
        else WINDOWS
    )


def _time_weights(breaks: Array, edges: tuple[float, ...]) -> Array:
    """What each term of each panel adds to the mean over each window, or to the last value."""
    if not edges:
        return np.append(np.zeros((len(breaks) - 2) * panels.TERMS), np.ones(panels.TERMS))[None]
    widths = np.diff(breaks)
    u = np.clip(2 * (np.array(edges)[:, None] - breaks[:-1]) / widths - 1, -1, 1)
    integrals = chebyshev.chebvander(u, panels.TERMS) @ chebyshev.chebint(np.eye(panels.TERMS))
    means = np.diff(integrals, axis=0) * widths[:, None] / 2
    return means.reshape(len(edges) - 1, -1) / np.diff(edges)[:, None]
