"""Chooses nx, the Hermite modes and the steps, by refining each until the output stops changing.

The trial solves use two fields that are stronger than most samples. All samples then share the
result, which keeps the output smooth in z.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms
from vfpuq._kinetic.field.profile import Complex
from vfpuq._kinetic.schemes import diagnosis, hermite
from vfpuq._kinetic.schemes.diagnosis import SPOILT, WARN_AT, Caution
from vfpuq._kinetic.schemes.matrix_free.discretisation import Discretisation, Run, Steps
from vfpuq._kinetic.schemes.matrix_free.tables import FieldTables
from vfpuq._kinetic.settings import Settings

MOST_AUTO_NX = 2**14
_LEAST_AUTO_NX = 16
LEAST_HERMITE = 3  # the density, the flux and the energy
# All but the last mode go through the FFTs, eight at a time, so 8 n + 1 wastes nothing.
_LADDER = (LEAST_HERMITE, 5, 9, 13, 17, 25, 33, 49, 65, 97, 129, 193, 257)
_ONE_BLOCK = 9  # modes, which suffice while the grid is searched for
# Fewer modes than one block cost as many FFTs, so they must be this much more accurate than asked.
_FEW_MODES_SHARE = 0.1
_SHARE = 0.4  # of the tolerance, for each of the three errors, which add in squares
_FIRST_STEP_TOLERANCE = 10  # times the tolerance: a step's estimate is that of one order less
_LEAST_STEP_TOLERANCE = 2e-13  # the rounding of that estimate
_SLACK = 4  # a sample keeps a planned step whose estimate is up to this many times too large
_BELOW_GRID = (
    0.01  # of the Fourier tail on a grid that the user fixed; refining further gains nothing
)
_MOST_WORK = 2e9  # of all the trials, about 15 s; what is not resolved by then gets a warning
_TIGHTENING = 1e-3, 0.3  # the range of the factor on the steps' tolerance from one try to the next
_ROOM = 1.2  # near its own last wavenumber, a grid understates the spectrum's tail
_FINER = 1.5  # the grid that confirms another
_MOST_TAIL_GROWTH = 100  # beyond this many times the probes' tail, nothing is known of the error


class Stalled(Exception):
    """A trial solve ran out of work."""

    def __init__(self, run: Run, settings: Settings) -> None:
        super().__init__("a trial solve did not reach its end")
        self.run, self.settings = run, settings


class Choice(NamedTuple):
    nx: int
    hermite: int
    steps: Steps
    tails: hermite.Tails  # above which a solve gets a warning
    substeps: int  # of one solve
    accuracy: float  # the tolerance, or more on a grid that is too coarse for it


class _Trial(NamedTuple):
    space: Discretisation
    steps: Steps
    run: Run


class Calibration:
    def __init__(self, settings: Settings, tables: FieldTables, work: float) -> None:
        self._settings, self._tables, self._work = settings, tables, work
        self._probes = tables.probes()
        self._starts: dict[int, hermite.HermiteStart] = {}
        self._spent = 0.0
        self.cautions: list[Caution] = []

    def space(self, nx: int, modes: int) -> Discretisation:
        settings = replace(self._settings, nx=nx)
        return Discretisation(settings, self._tables, self._start(nx), modes, self._work)

    def choose(self) -> Choice:
        settings = self._settings
        nx = self._first_nx() if settings.auto_nx else settings.nx
        needed = (
            LEAST_HERMITE if settings.stationary else self._start(nx).needed(settings.tolerance)
        )
        modes = settings.hermite or _next_modes(needed - 1)
        tolerance = _FIRST_STEP_TOLERANCE * settings.tolerance
        if settings.auto_nx:
            searching = settings.hermite or max(modes, _ONE_BLOCK)
            nx = self._search_nx(self._planned(nx, searching, tolerance))
        trial = self._on_same_steps(self._planned(nx, modes, tolerance), nx, modes)
        trial, hermite_error = self._refine_hermite(trial)
        fourier_error = math.inf
        if not self._hopeless(trial):
            trial = self._refine_steps(trial)
            if settings.auto_nx:
                trial, fourier_error = self._refine_nx(trial)
        # The tails of a later solve are taken to mean what those of the probes meant.
        health, bound = trial.run.health, WARN_AT * settings.tolerance
        usual = hermite.usual_tails(settings, health)
        tails = hermite.Tails(
            max(usual.fourier, health.fourier * _headroom(fourier_error, bound)),
            max(usual.hermite, health.hermite * _headroom(hermite_error, usual.hermite)),
        )
        space, steps = trial.space, _slack(trial.steps)
        orders = steps.plan[:, 1]
        substeps = orders @ (orders + 1) / 2 or trial.run.substeps.max()
        return Choice(
            space.settings.nx, space.hermite, steps, tails, int(substeps), self._aim(trial) / _SHARE
        )

    def _start(self, nx: int) -> hermite.HermiteStart:
        if nx not in self._starts:
            settings = replace(self._settings, nx=nx)
            self._starts[nx] = hermite.HermiteStart(settings)
        return self._starts[nx]

    def _solve(self, space: Discretisation, steps: Steps, record: bool = True) -> _Trial:
        """The probes' solves, with the steps of the one that needed more."""
        run = space.run(self._probes, steps, record=record)
        self._spent += run.substeps.sum() * space.work_per_substep
        if run.reached < self._settings.ends[-1] or run.doubt > SPOILT:
            raise Stalled(run, space.settings)
        if record and not self._settings.stationary:
            steps = steps._replace(plan=max(run.plans, key=lambda plan: plan[:, 1] @ plan[:, 1]))
        return _Trial(space, steps, run)

    def _planned(self, nx: int, modes: int, tolerance: float) -> _Trial:
        space = self.space(nx, modes)
        return self._solve(space, space.free_steps(tolerance))

    def _on_same_steps(self, trial: _Trial, nx: int, modes: int) -> _Trial:
        """Another discretisation on the same steps where they do, so that their errors cancel."""
        return self._solve(self.space(nx, modes), _slack(trial.steps))

    def _aim(self, trial: _Trial) -> float:
        """The error to which each part is refined."""
        floor = 0.0 if self._settings.auto_nx else _BELOW_GRID * trial.run.health.fourier
        return max(_SHARE * self._settings.tolerance, floor, trial.run.doubt)

    @property
    def _exhausted(self) -> bool:
        return self._spent > _MOST_WORK

    def _hopeless(self, trial: _Trial) -> bool:
        """Whether the field drives the solution where no number of modes can follow."""
        health = trial.run.health
        fast = diagnosis.drift(self._settings, health) > 2 * hermite.FASTEST
        return fast and trial.space.hermite > 2 * _ONE_BLOCK and not health.hermite < SPOILT

    def _refine_hermite(self, trial: _Trial) -> tuple[_Trial, float]:
        """The fewest modes that suffice, or the user's, and their error."""
        while not self._hopeless(trial):
            space = trial.space
            finer = self._on_same_steps(trial, space.settings.nx, _next_modes(space.hermite))
            error = self._distance(trial, finer)
            last = space.hermite >= _LADDER[-1] or self._exhausted
            aim = self._aim(finer) * (_FEW_MODES_SHARE if space.hermite < _ONE_BLOCK else 1)
            if error <= aim or self._settings.hermite or last:
                if error > WARN_AT * self._aim(finer) / _SHARE and not self._settings.hermite:
                    self.cautions.append(hermite.too_few(space.hermite, trial.run.health))
                return trial, error
            trial = finer
        return trial, math.inf

    def _refine_steps(self, trial: _Trial) -> _Trial:
        """Tighten the step control until halving every step changes the output little."""
        if self._settings.stationary:
            return trial
        space, aim = trial.space, self._aim(trial)
        tolerance = _FIRST_STEP_TOLERANCE * aim / _SHARE
        while True:
            trial = self._solve(space, space.free_steps(tolerance))
            halved = _halved(_slack(trial.steps))
            # Stiff modes can bring the order down to one, and then half of the error shows.
            error = 2 * self._distance(trial, self._solve(space, halved, record=False))
            if error <= aim or tolerance <= _LEAST_STEP_TOLERANCE or self._exhausted:
                break
            tolerance *= float(np.clip(aim / error / 2, *_TIGHTENING))
            tolerance = max(tolerance, _LEAST_STEP_TOLERANCE)
        if error > WARN_AT * aim:
            message = (
                f"the time steps leave a relative error of about {error:.0e}, and cannot be "
                f"refined to tolerance={self._settings.tolerance:g}; raise it, or shorten "
                "final_time"
            )
            self.cautions.append(("steps", message))
        return trial

    def _first_nx(self) -> int:
        """A grid that holds the whole field and start, so that no mode hides from the search."""
        top = max(self._tables.top, hermite.start_top(self._settings, MOST_AUTO_NX // 2))
        # A rough profile has no last wavenumber, but shows itself on any grid.
        return _rounded(3 * top if top < MOST_AUTO_NX // 2 else MOST_AUTO_NX / 8)

    def _search_nx(self, reference: _Trial) -> int:
        """The least nx that would hold the output, read from its spectrum on a larger grid."""
        while True:
            nx = reference.space.settings.nx
            spectra = map(_spectrum, self._relative(reference, reference))
            squares = np.vstack([(np.abs(spectrum) ** 2).sum(axis=(1, 3)) for spectrum in spectra])
            tails = np.sqrt(np.cumsum(squares[:, ::-1], axis=1)[:, ::-1].max(axis=0))
            enough = _rounded(2 * int((tails > self._aim(reference)).sum()))
            # The field takes each wavenumber up to its own highest further, across any gap.
            reach = self._tables.top if self._tables.top < MOST_AUTO_NX // 2 else 0
            wanted = max(enough + 2 * reach, _ROOM * enough)
            if wanted <= nx or nx >= MOST_AUTO_NX or self._exhausted or self._hopeless(reference):
                return min(enough, nx)
            finer = _rounded(max(wanted, _FINER * nx))
            reference = self._on_same_steps(reference, finer, reference.space.hermite)

    def _refine_nx(self, trial: _Trial) -> tuple[_Trial, float]:
        """Confirm the grid against a finer one, with the final modes and steps."""
        while True:
            nx, modes = trial.space.settings.nx, trial.space.hermite
            error = self._distance(trial, self._on_same_steps(trial, int(_FINER * nx), modes))
            if error <= self._aim(trial):
                return trial, error
            if nx >= MOST_AUTO_NX or self._exhausted:
                message = (
                    f"nx='auto' stops at {nx}, with a relative error of about {error:.0e}, as "
                    "when the field or the start jumps in x; raise tolerance, or pass a larger nx"
                )
                self.cautions.append(("fourier", message))
                return trial, error
            # An error of order nx^-4 is typical of the fields that get here.
            growth = float(np.clip((error / self._aim(trial)) ** 0.25, 1.1, 2))
            trial = self._on_same_steps(trial, _rounded(growth * nx), modes)

    def _relative(self, trial: _Trial, reference: _Trial) -> Iterator[Array]:
        """Each output over its RMS in the reference, or over the least size that counts as any.

        The shape is (probes, times, points, columns).
        """
        settings, space = trial.space.settings, reference.space
        ours, theirs = settings.apart(trial.run.values), space.settings.apart(reference.run.values)
        for (_, values), (single, others) in zip(ours, theirs, strict=True):
            least = hermite.smallest_output(single, space.start.size)
            sizes = np.maximum(norms(others) / math.sqrt(single.nx), least)
            table = values.reshape(len(values), len(settings.ends), settings.nx, -1)
            yield table / sizes[:, None, None, None]

    def _distance(self, trial: _Trial, finer: _Trial) -> float:
        """The largest relative difference between the outputs, as functions of x."""
        nx, gaps = trial.space.settings.nx, []
        pairs = zip(self._relative(trial, finer), self._relative(finer, finer), strict=True)
        for coarse, fine in pairs:
            if nx == finer.space.settings.nx:
                gaps.append(norms(fine - coarse) / math.sqrt(nx))
            else:
                difference = _spectrum(fine)
                difference[:, :, : nx // 2] -= _spectrum(coarse)[:, :, : nx // 2]
                gaps.append(norms(np.abs(difference)))
        return float(np.max(gaps))


def _spectrum(values: Array) -> Complex:
    """The Fourier amplitudes along the third axis."""
    spectrum = np.fft.rfft(values, axis=2, norm="forward")
    spectrum[:, :, 1 : (values.shape[2] + 1) // 2] *= math.sqrt(2)
    return spectrum


def _next_modes(modes: int) -> int:
    return next((count for count in _LADDER if count > modes), modes * 4 // 3)


def _rounded(nx: float) -> int:
    """The next nx with at most four significant bits, which FFTs handle well."""
    unit = max(8, 2 ** (int(max(nx, 1)).bit_length() - 4))
    return min(max(unit * math.ceil(nx / unit), _LEAST_AUTO_NX), MOST_AUTO_NX)


def _slack(steps: Steps) -> Steps:
    return steps._replace(limit=_SLACK * steps.tolerance)


def _halved(steps: Steps) -> Steps:
    plan = np.repeat(steps.plan, 2, axis=0)
    plan[::2, 0] = (np.append(0, steps.plan[:-1, 0]) + steps.plan[:, 0]) / 2
    return steps._replace(plan=plan[np.diff(plan[:, 0], prepend=0) > 0])


def _headroom(error: float, bound: float) -> float:
    """How many times an error may grow before it passes `bound`."""
    return min(bound / error, _MOST_TAIL_GROWTH) if error else _MOST_TAIL_GROWTH
