"""Trial solves at a few points that are harder than most samples, and how far apart they lie."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms
from vfpuq._kinetic.field.fourier import Counts, Spectrum
from vfpuq._kinetic.schemes import tails
from vfpuq._kinetic.schemes.diagnosis import SPOILT, drift
from vfpuq._kinetic.schemes.hermite import MOMENT_DEGREES
from vfpuq._kinetic.schemes.matrix_free.discretisation import Discretisation, Run, Steps
from vfpuq._kinetic.schemes.matrix_free.starts import Starts
from vfpuq._kinetic.schemes.matrix_free.tables import FieldTables
from vfpuq._kinetic.settings import Settings

# The Hermite degrees that are tried, by dimension. On a line, all but the last go through the FFTs
# eight at a time, so 8 n + 1 wastes nothing. On a plane the cost goes with their square.
_LADDERS = {
    1: (MOMENT_DEGREES, 5, 9, 13, 17, 25, 33, 49, 65, 97, 129, 193, 257),
    2: (MOMENT_DEGREES, 5, 7, 9, 12, 15, 19, 25, 33, 41, 51, 65),
}
_MOST_FOR_PLASMA = 600  # degrees on a line, where weak collisions leave fine filaments in v
# Of all the trials, by dimension: about 15 s and 2 minutes. What is not resolved by then gets a
# warning.
_MOST_WORK = {1: 2e9, 2: 1.6e10}
# With collisions this frequent within a transit of the longest wave, they erase a filament within
# about ten degrees, where comparing two numbers of them still shows it.
_COLLISIONAL = 0.5
_MOST_WATCHES = 2000  # stops in a run at which its filaments are looked for
SHARE = 0.4  # of the tolerance, for each of the three errors, which add in squares
_BELOW_GRID = 0.01  # of the Fourier tail on the user's grid; refining further gains nothing
_HOPELESS_FROM = 18  # degrees, beyond which a tail that has not fallen says that it will not
_GMRES = 10  # substeps that one of a long search for a stationary state costs, with its products
_SLACK = 4  # a sample keeps a planned step whose estimate is up to this many times too large


class Stalled(Exception):
    """A trial solve ran out of work, or blew up."""

    def __init__(self, run: Run, space: Discretisation) -> None:
        super().__init__("a trial solve did not reach its end")
        self.run, self.space = run, space


class Trial(NamedTuple):
    space: Discretisation
    steps: Steps
    run: Run

    @property
    def counts(self) -> Counts:
        return self.space.settings.grid.counts

    @property
    def aim(self) -> float:
        """The error to which each of x, v and t is refined."""
        settings = self.space.settings
        # A plasma's Fourier tail lies in its filaments, and says little of the output.
        fixed = not (settings.auto_nx or settings.plasma)
        floor = _BELOW_GRID * self.run.health.fourier if fixed else 0.0
        return max(SHARE * settings.tolerance, floor, self.run.doubt)

    @property
    def hopeless(self) -> bool:
        """Whether the field drives the solution where no number of modes can follow."""
        health = self.run.health
        fast = drift(self.space.settings, health) > 2 * tails.FASTEST
        return fast and self.space.hermite > _HOPELESS_FROM and not health.hermite < SPOILT


class Trials:
    """`work` bounds each solve. The `probes` are by default those of the tables."""

    def __init__(
        self, settings: Settings, tables: FieldTables, work: float, probes: Array | None = None
    ) -> None:
        self.settings, self.tables, self._work = settings, tables, work
        self.probes = tables.probes() if probes is None else probes
        self._starts: dict[Counts, Starts] = {}
        self._stationary: dict[tuple[Counts, int], Run] = {}  # these have no steps to differ by
        self._spent = 0.0
        hardest = settings.at(self.probes[0])
        self._transit = hardest.epsilon * max(hardest.domain.lengths) / math.tau
        weak = hardest.collision_rate / hardest.epsilon**2 * self._transit < _COLLISIONAL
        self.echoing = weak and settings.field.time_dependent  # can a pulse call filaments back?

    def starts(self, counts: Counts) -> Starts:
        if counts not in self._starts:
            self._starts[counts] = Starts(self.settings.on(counts), self.tables)
        return self._starts[counts]

    def space(self, counts: Counts, degrees: int) -> Discretisation:
        settings = self.settings.on(counts)
        return Discretisation(settings, self.tables, self.starts(counts), degrees, self._work)

    @property
    def exhausted(self) -> bool:
        return self._spent > _MOST_WORK[self.settings.dims]

    def next_degrees(self, degrees: int) -> int:
        ladder = _LADDERS[self.settings.dims]
        return next((count for count in ladder if count > degrees), degrees * 4 // 3)

    def are_last(self, degrees: int) -> bool:
        """Whether no more degrees than these may be chosen."""
        settings = self.settings
        filaments = settings.plasma and settings.dims == 1
        most = _MOST_FOR_PLASMA if filaments else _LADDERS[settings.dims][-1]
        return bool(settings.hermite) or degrees >= most or self.exhausted

    def solve(self, space: Discretisation, steps: Steps, record: bool = True) -> Trial:
        """The probes' solves, with the steps of the one that needed most.

        While they blow up, they get more degrees.
        """
        while True:
            run = self._run(space, steps, record)
            if not run.bursts.any() or self.are_last(space.hermite):
                break
            space = self.space(space.settings.grid.counts, self.next_degrees(space.hermite))
        if run.reached < self.settings.ends[-1] or run.doubt > SPOILT:
            raise Stalled(run, space)
        if record and not self.settings.stationary:
            steps = steps._replace(plan=max(run.plans, key=lambda plan: plan[:, 1] @ plan[:, 1]))
        return Trial(space, steps, run)

    def _run(self, space: Discretisation, steps: Steps, record: bool) -> Run:
        key, stationary = (space.settings.grid.counts, space.hermite), self.settings.stationary
        if key in self._stationary:
            return self._stationary[key]
        run = space.run(self.probes, steps, record=record)
        if stationary:
            self._stationary[key] = run
        self._spent += run.substeps.sum() * space.work_per_substep * (_GMRES if stationary else 1)
        return run

    def free_steps(self, tolerance: float) -> Steps:
        """Steps that the control chooses between the output times and the ends of the panels."""
        stops, end = np.union1d(self.settings.ends, self.tables.breaks), self.settings.ends[-1]
        if self.echoing:  # a filament passes the last degrees in about a transit
            count = math.ceil(min(end / self._transit, _MOST_WATCHES))
            stops = np.union1d(stops, np.linspace(0, end, count + 1))
        stops = stops[(stops > 0) & (stops < math.inf)]
        return Steps(np.column_stack([stops, np.zeros(len(stops))]), tolerance, tolerance)

    def planned(self, counts: Counts, degrees: int, tolerance: float) -> Trial:
        """With new steps, which all probes share, so that their errors cancel in a comparison."""
        trial = self.solve(self.space(counts, degrees), self.free_steps(tolerance))
        shared = (np.array_equal(plan, trial.steps.plan) for plan in trial.run.plans)
        if self.settings.stationary or all(shared):
            return trial
        return self.solve(trial.space, slack(trial.steps))

    def on_same_steps(self, trial: Trial, counts: Counts, degrees: int) -> Trial:
        """Another discretisation on the same steps where they do, so that their errors cancel."""
        return self.solve(self.space(counts, degrees), slack(trial.steps))


def distance(trial: Trial, finer: Trial) -> float:
    """The largest relative difference between the outputs, as functions of x."""
    gaps = []
    for coarse, fine in zip(_relative(trial, finer), _relative(finer, finer), strict=True):
        if trial.counts == finer.counts:
            gaps.append(norms(fine - coarse) / math.sqrt(fine.shape[-1]))
        else:
            waves, c = Spectrum.of(fine, finer.counts)
            difference = c - Spectrum.of(coarse, trial.counts).resized(waves).c
            gaps.append(norms(np.abs(difference) * np.sqrt(waves.repeats)))
    return float(np.max(gaps))


def spectral_tails(trial: Trial) -> list[Array]:
    """Along each axis, the largest relative size of the outputs from each wavenumber on."""
    spectra = [Spectrum.of(values, trial.counts) for values in _relative(trial, trial)]
    waves = spectra[0].waves
    squares = np.vstack([(np.abs(c) ** 2).sum(axis=1) for _, c in spectra]) * waves.repeats
    along = (np.array([np.bincount(m, row) for row in squares]) for m in np.abs(waves.numbers))
    return [np.sqrt(np.cumsum(table[:, ::-1], axis=1)[:, ::-1].max(axis=0)) for table in along]


def wave_share(trial: Trial) -> float:
    """The size of the smallest output, over that of the start."""
    return float(np.min(list(_sizes(trial)))) / trial.space.starts.typical.size


def _sizes(trial: Trial) -> Iterator[Array]:
    """The RMS of each output at each probe, or the least size that counts as any."""
    settings = trial.space.settings
    for single, values in settings.grid.apart(trial.run.values):
        least = tails.smallest_output(settings, single, trial.space.starts.typical.size)
        yield np.maximum(norms(values) / math.sqrt(math.prod(trial.counts)), least)


def _relative(trial: Trial, reference: Trial) -> Iterator[Array]:
    """Each output over its size in the reference, shape (probes, times and columns, places)."""
    outputs = trial.space.settings.grid.apart(trial.run.values)
    for (single, values), sizes in zip(outputs, _sizes(reference), strict=True):
        table = single.tables(values).reshape(len(values), -1, math.prod(trial.counts))
        yield table / sizes[:, None, None]


def slack(steps: Steps) -> Steps:
    return steps._replace(limit=_SLACK * steps.tolerance)


def halved(steps: Steps) -> Steps:
    plan = np.repeat(steps.plan, 2, axis=0)
    plan[::2, 0] = (np.append(0, steps.plan[:, 0])[:-1] + steps.plan[:, 0]) / 2
    return steps._replace(plan=plan[np.diff(plan[:, 0], prepend=0) > 0])
