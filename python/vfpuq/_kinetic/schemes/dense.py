"""The spectral scheme with the force inside its factorisation: stable for any step, at nx^3."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from vfpuq._common import thread_limits
from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream, norms
from vfpuq._common.errors import Cautions
from vfpuq._kinetic.field.profile import project, real_basis
from vfpuq._kinetic.schemes import diagnosis, hermite
from vfpuq._kinetic.schemes.diagnosis import Health
from vfpuq._kinetic.schemes.stepped import Stepped, whole_steps
from vfpuq._kinetic.settings import MOST_HERMITE, Settings

# Checkpoints name the steps and modes that these constants lead to, so they cannot change.
_AIM = 2e-7  # for the errors that the choice controls
_LEAST_HERMITE = 24  # these floors suit mild fields at every epsilon
_LEAST_STEPS, _LEAST_TRANSIENT_STEPS = 8, 12
_MOST_STEPS = 512
_DRAWS, _TRIALS = 256, 4  # trial solves use the strongest few of many random fields


class Dense(Stepped):
    """Chooses `hermite` and `steps` from trial solves, unless the user has."""

    hermite: int

    def __init__(self, settings: Settings, cautions: Cautions) -> None:
        super().__init__(settings, cautions)
        sizes = self.require_memory(settings.hermite or _LEAST_HERMITE, solvers=2)
        self._x = settings.points(sizes.density)
        self._top = sizes.field // 2  # the highest wavenumber of the field
        self.steady = np.array([real_basis(c, self._top) for c in settings.parts.spectra()])
        self._start = hermite.HermiteStart(settings, sizes.density)
        self.potential, self.start = self._start.potential, self._start.table
        transient = settings.field.time_dependent
        self._least_steps = _LEAST_TRANSIENT_STEPS if transient else _LEAST_STEPS
        self.steps = settings.steps or self._least_steps
        self.hermite = settings.hermite or max(_LEAST_HERMITE, self._start.needed())
        self._reassemble()
        cautions.extend(hermite.before_solving(settings, self._start.size))
        if not (settings.steps and settings.hermite):
            points = self._strongest()
            self._choose_steps(points, *self._choose_hermite(points))

    def steps_between(self, start: float, end: float) -> int:
        # Steps are at most end / steps long, so an early output is as accurate as a late one. The
        # floor lets more steps refine even the shortest leg.
        return whole_steps(self.steps * max((end - start) / end, 1 / self._least_steps))

    def transient(self, t: float) -> Array:
        return project(self.settings.parts.transient(t, self._x), self._top)

    def review(self, health: Array) -> None:
        worst = self._worst(health)
        hermite.require_meaning(self.settings, worst)
        self.cautions.extend(hermite.after_solving(self.settings, worst, self.hermite))

    def own_error(self, points: Array) -> Array:
        settings = self.settings
        modes = min(max(self.hermite * 3 // 2, _LEAST_HERMITE), MOST_HERMITE)
        finer = replace(settings, nx=2 * settings.nx, steps=2 * self.steps, hermite=modes)
        values = self.solve(points)
        return values - on_grid(Dense(finer, Cautions(muted=True)).solve(points), settings.nx)

    def _reassemble(self) -> None:
        self.solver = self.assemble(self._start.rows(self.hermite))

    def _worst(self, health: Array) -> Health:
        field, edge, fourier, tail = health.max(axis=0).tolist()
        return Health(field, edge, fourier, tail / self._start.size)

    def _strongest(self) -> Array:
        points = self.inputs.sample(Stream.PROBE.rng(), _DRAWS)
        fields = self.sketch.transpose(1, 0, 2).reshape(len(self.steady), -1)
        return points[np.argsort(norms(fields[0] + points @ fields[1:]))[-_TRIALS:]]

    def _trial(self, points: Array) -> tuple[Array, Health]:
        values, health = self.solver.solve(points, *thread_limits.allowed(self.settings.threads))
        return values, self._worst(health)

    def _choose_hermite(self, points: Array) -> tuple[Array, Health]:
        """Add modes until their tail is small, or far below the error in x."""
        settings = self.settings
        values, health = self._trial(points)
        while not settings.hermite and self.hermite < hermite.MOST_CHOSEN:
            hopeless = diagnosis.drift(settings, health) > 2 * settings.v_max
            if hopeless or not health.hermite > max(_AIM, health.fourier / 100):
                break
            self.hermite = min(self.hermite * 3 // 2, hermite.MOST_CHOSEN)
            self._reassemble()
            values, health = self._trial(points)
        return values, health

    def _choose_steps(self, points: Array, values: Array, health: Health) -> None:
        """Double the steps until that changes less than the errors in x and v."""
        if self.settings.steps or not values.any():
            return
        try:
            hermite.require_meaning(self.settings, health)
        except ValueError:  # a weaker field may still be solved
            return
        changes: list[float] = []
        while True:
            coarser = self.steps, self.solver
            self.steps *= 2
            self._reassemble()
            finer = self._trial(points)[0]
            changes.append(float(norms(finer - values).max() / norms(values).max()))
            enough = not changes[-1] > max(_AIM, health.fourier / 1000, health.hermite)
            # Two doublings gain 256 at fourth order. A field that jumps in time gains far less.
            stalled = len(changes) > 3 and changes[-1] > changes[-3] / 16
            if enough or stalled or coarser[0] >= _MOST_STEPS:
                break
            values = finer
        self.steps, self.solver = coarser
        if not enough and changes[-1] > 10 * _AIM:
            self.cautions.add(
                "steps",
                f"the time steps leave a relative error of about {changes[-1]:.0e} at "
                f"steps={self.steps}, as when the field jumps or varies fast in time; raise steps",
            )


def on_grid(f: Array, nx: int) -> Array:
    """Solutions on another grid in x, interpolated trigonometrically to `nx` points."""
    series = np.fft.rfft(f, axis=-2, norm="forward")
    return np.fft.irfft(series, 2 * nx, axis=-2, norm="forward")[..., ::2, :]
