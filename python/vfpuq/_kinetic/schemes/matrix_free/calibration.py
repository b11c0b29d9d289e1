"""Chooses nx, the Hermite modes and the steps, by refining each until the trials stop changing.

All samples then share the result, which keeps the output smooth in z.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from vfpuq._kinetic.field.fourier import Counts
from vfpuq._kinetic.schemes import tails
from vfpuq._kinetic.schemes.diagnosis import SPOILT, WARN_AT
from vfpuq._kinetic.schemes.hermite import MOMENT_DEGREES
from vfpuq._kinetic.schemes.matrix_free import failures, grids
from vfpuq._kinetic.schemes.matrix_free.discretisation import Steps
from vfpuq._kinetic.schemes.matrix_free.trials import (
    SHARE,
    Trial,
    Trials,
    distance,
    halved,
    slack,
    wave_share,
)
from vfpuq._kinetic.settings import LEAST_TOLERANCE

# By dimension: the degrees that suffice while the grid is searched for. On a line those are one
# block of FFTs.
_SEARCHING = {1: 9, 2: 5}
# Fewer modes than one block cost as many FFTs, so they must be this much more accurate than asked.
_FEW_MODES_SHARE = 0.1
_FIRST_STEP_TOLERANCE = 10  # times the tolerance: a step's estimate is that of one order less
_SMALL_WAVE = 0.1  # of the start; an output below this tightens that in proportion
_LEAST_STEP_TOLERANCE = 2e-13  # the rounding of that estimate
_TIGHTENING = 1e-3, 0.3  # the range of the factor on the steps' tolerance from one try to the next
_MOST_TAIL_GROWTH = 100  # beyond this many times the probes' tail, nothing is known of the error
# Times the probes' Hermite tail, from which a point gets its own trials. Below the first they would
# gain little. As collisions weaken, the error was seen to grow like the tail to this power.
_OUTLYING, _TAIL_POWER = (3, 10), 4
# On the steps' tolerance where echoes can come. A step that scrambles a filament hardly shows it.
_ECHO = 0.01


class Choice(NamedTuple):
    counts: Counts
    hermite: int
    steps: Steps
    tails: tails.Tails  # above which a solve gets a warning
    outlying: float  # the Hermite tail above which a point gets trials of its own
    substeps: int  # of one solve
    accuracy: float  # the tolerance, or more on a grid that is too coarse for it


class Calibration:
    def __init__(self, trials: Trials, least_degrees: int = MOMENT_DEGREES) -> None:
        self._trials, self._settings, self._least = trials, trials.settings, least_degrees
        # Whether a sample can be far harder than the probes, without a stronger field.
        self._varied = self._settings.plasma or bool(self._settings.uncertain.names)
        self.cautions: dict[str, str] = {}

    def choose(self) -> Choice:
        settings, trial = self._settings, self._first_trial()
        if settings.plasma:
            # Filaments tie x, v and t together, and a coarse one hides what the others need.
            trial = self._refine_hermite(trial)[0]
            trial = self._refine_nx(trial)[0] if settings.auto_nx else trial
        trial, hermite_error, fourier_error = self._refine(trial)
        # The tails of a later solve are taken to mean what those of the probes meant.
        health, bound = trial.run.health, WARN_AT * settings.tolerance
        usual = tails.usual_tails(settings, health)
        harmless = tails.Tails(
            max(usual.fourier, health.fourier * _headroom(fourier_error, bound)),
            max(usual.hermite, health.hermite * _headroom(hermite_error, usual.hermite)),
        )
        outlying = math.inf
        if self._varied:
            room = bound / hermite_error if hermite_error else math.inf
            growth = float(np.clip(room ** (1 / _TAIL_POWER), *_OUTLYING))
            outlying = max(health.hermite * growth, LEAST_TOLERANCE)
            harmless = harmless._replace(hermite=outlying)
        orders = trial.steps.plan[:, 1]
        substeps = int(orders @ (orders + 1) / 2 or trial.run.substeps.max())
        steps, accuracy = slack(trial.steps), trial.aim / SHARE
        return Choice(
            trial.counts, trial.space.hermite, steps, harmless, outlying, substeps, accuracy
        )

    def _refine(self, trial: Trial) -> tuple[Trial, float, float]:
        """Refine v, t and x in turn until all three suffice, and give the errors in v and x.

        Crude steps or a coarse grid damp the very filaments that need more degrees.
        """
        trial, hermite_error = self._refine_hermite(trial)
        guarded = self._settings.plasma or self._trials.echoing  # the first steps are tight then
        loosest = trial.steps.tolerance if guarded else math.inf
        while not trial.hopeless:
            self.cautions.clear()
            tried, fourier_error = self._refine_steps(trial, loosest), math.inf
            loosest = tried.steps.tolerance
            if self._settings.auto_nx or self._settings.plasma:
                tried, fourier_error = self._refine_nx(tried)
            trial, hermite_error = self._refine_hermite(tried)
            if trial is tried:
                return trial, hermite_error, fourier_error
        return trial, hermite_error, math.inf

    def _first_trial(self) -> Trial:
        """With the degrees that the start needs, on the user's grid or on a first guess."""
        settings, trials = self._settings, self._trials
        counts = grids.holding_all(trials) if settings.auto_nx else settings.grid.counts
        needed = self._least
        if not settings.stationary:
            starts, reach = map(trials.starts(counts).of, trials.probes), self._reach(counts)
            needed = max(needed, *(start.needed(settings.tolerance, reach) for start in starts))
        degrees = settings.hermite or trials.next_degrees(needed - 1)
        tolerance = (
            _FIRST_STEP_TOLERANCE * settings.tolerance * (_ECHO if self._trials.echoing else 1)
        )
        tolerance = max(tolerance, _LEAST_STEP_TOLERANCE)
        if settings.auto_nx:
            searching = settings.hermite or max(degrees, _SEARCHING[settings.dims])
            counts = grids.least(trials, trials.planned(counts, searching, tolerance))
        trial = trials.planned(counts, degrees, tolerance)
        if settings.plasma and (share := wave_share(trial)) < _SMALL_WAVE:
            # The step control sees the whole state, and would take a small wave for no error.
            tolerance = max(tolerance * share / _SMALL_WAVE, _LEAST_STEP_TOLERANCE)
            trial = trials.planned(counts, trial.space.hermite, tolerance)
        return trial

    def _reach(self, counts: Counts) -> float:
        """The most that streaming passes from a degree to the one below before collisions act.

        That is the mean free path times the highest wavenumber, and counts only for moments.
        """
        settings = self._settings
        if "f" in settings.grid.names or settings.uncertain.physics:
            return 1.0
        path = settings.epsilon * math.hypot(*np.pi * np.divide(counts, settings.domain.lengths))
        return path / max(settings.collision_rate, path)

    def _refine_hermite(self, trial: Trial) -> tuple[Trial, float]:
        """The fewest degrees that suffice, or the user's, and their error."""
        settings, trials = self._settings, self._trials
        while not trial.hopeless:
            degrees = trial.space.hermite
            finer = trials.on_same_steps(trial, trial.counts, trials.next_degrees(degrees))
            error, aim = distance(trial, finer), finer.aim
            few = settings.dims == 1 and degrees < _SEARCHING[1]
            settled = error <= aim * (_FEW_MODES_SHARE if few else 1)
            if trials.are_last(degrees) or (settled and not self._may_echo(trial, aim)):
                self._caution_hermite(trial, error, WARN_AT * aim / SHARE)
                return trial, error
            trial = finer
        return trial, math.inf

    def _may_echo(self, trial: Trial, aim: float) -> bool:
        """Whether a later pulse could call back more than `aim` of what has left the series.

        Any two numbers of degrees that both lose it agree, so only the tail shows that.
        """
        scan, plan = self._trials.tables.scan, trial.steps.plan
        if not (scan and self._trials.echoing):
            return False
        # What leaves after the last pulse is gone for good.
        early = plan[: plan[:, 0].searchsorted(scan.settles_at(aim)) + 1]
        run = trial.space.run(self._trials.probes, slack(trial.steps._replace(plan=early)))
        return run.health.hermite > max(aim * min(wave_share(trial), 1), LEAST_TOLERANCE)

    def _caution_hermite(self, trial: Trial, error: float, bound: float) -> None:
        settings, degrees = self._settings, trial.space.hermite
        if settings.plasma and not error < SPOILT:
            raise ValueError(failures.unconverged(settings, degrees, error))
        if error > bound and self._varied:
            self.cautions["hermite"] = failures.unconverged(settings, degrees, error)
        elif error > bound and not settings.hermite:
            self.cautions.update([tails.too_few(settings, degrees, trial.run.health)])
        elif (settings.plasma or not settings.hermite) and self._may_echo(
            trial, settings.tolerance
        ):
            self.cautions["hermite"] = failures.echo(settings, degrees)

    def _refine_steps(self, trial: Trial, loosest: float) -> Trial:
        """Tighten the step control until halving every step changes the output little."""
        if self._settings.stationary:
            return trial
        trials, aim = self._trials, trial.aim
        tolerance = min(_FIRST_STEP_TOLERANCE * aim / SHARE, loosest)
        while True:
            trial = trials.planned(trial.counts, trial.space.hermite, tolerance)
            finer = trials.solve(trial.space, halved(slack(trial.steps)), record=False)
            # Stiff modes can bring the order down to one, and then half of the error shows.
            error = 2 * distance(trial, finer)
            if error <= aim or tolerance <= _LEAST_STEP_TOLERANCE or trials.exhausted:
                break
            tolerance *= float(np.clip(aim / error / 2, *_TIGHTENING))
            tolerance = max(tolerance, _LEAST_STEP_TOLERANCE)
        if error > WARN_AT * aim:
            self.cautions["steps"] = (
                f"the time steps leave a relative error of about {error:.0e}, and cannot be "
                f"refined to tolerance={self._settings.tolerance:g}; raise it, or shorten "
                "final_time"
            )
        return trial

    def _refine_nx(self, trial: Trial) -> tuple[Trial, float]:
        """Confirm the grid against a finer one, with the final modes and steps."""
        settings, trials = self._settings, self._trials
        while True:
            counts, degrees = trial.counts, trial.space.hermite
            more = tuple(int(grids.FINER * n) for n in counts)
            finer = trials.on_same_steps(trial, more, degrees)
            error, nx = distance(trial, finer), trial.space.settings.nx
            if error <= (trial.aim if settings.auto_nx else WARN_AT * settings.tolerance):
                return trial, error
            if not settings.auto_nx:
                message = f"nx={nx} leaves a relative error of about {error:.0e}; raise nx"
                self.cautions["fourier"] = message
                return trial, error
            if max(counts) >= grids.MOST_AUTO_NX[settings.dims] or trials.exhausted:
                self.cautions["fourier"] = (
                    f"nx='auto' stops at {nx}, with a relative error of about {error:.0e}, as "
                    "when the field or the start jumps in x; raise tolerance, or pass a larger nx"
                )
                return trial, error
            # An error of order nx^-4 is typical of the fields that get here.
            growth = float(np.clip((error / trial.aim) ** 0.25, 1.1, 2))
            counts = tuple(grids.rounded(growth * n, settings.dims) for n in counts)
            trial = trials.on_same_steps(trial, counts, degrees)


def _headroom(error: float, bound: float) -> float:
    """How many times an error may grow before it passes `bound`."""
    return min(bound / error, _MOST_TAIL_GROWTH) if error else _MOST_TAIL_GROWTH
