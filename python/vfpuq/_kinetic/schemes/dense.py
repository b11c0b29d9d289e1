"""The spectral scheme with the force inside its factorisation: stable for any step, at nx^3."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from vfpuq._common import thread_limits
from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream, norms
from vfpuq._common.errors import Cautions
from vfpuq._kinetic import start
from vfpuq._kinetic.field.line import project, real_basis
from vfpuq._kinetic.schemes import diagnosis, hermite, tails
from vfpuq._kinetic.schemes.diagnosis import Health
from vfpuq._kinetic.schemes.stepped import Stepped, whole_steps
from vfpuq._kinetic.settings import MOST_HERMITE, Settings

# Checkpoints name the steps and modes that these constants lead to, so they cannot change.
_LEAST_HERMITE = 24  # these floors suit mild fields at every epsilon
_LEAST_STEPS, _LEAST_TRANSIENT_STEPS = 8, 12
_MOST_STEPS = 512
# Refining far below the Fourier tail gains nothing. Steps go further, as doubling them is cheap.
_MODES_BELOW_GRID, _STEPS_BELOW_GRID = 1e-2, 1e-3
_WARN_OF_STEPS = 10  # times the tolerance
_DRAWS, _TRIALS = 256, 4  # trial solves use the strongest few of many random fields
# Measured by benchmarks/spectral.py, per Hermite mode: a factorisation over rows^3, and a step over
# rows^2, where the padding stands for all that does not shrink with the grid.
_FACTOR_WORK, _STEP_WORK, _PADDING = 0.1, 0.5, 8
# Sums over these cells are exact moments: every Hermite function that the scheme can carry is
# smooth on them, and has vanished at their ends.
_MOMENT_NV, _MOMENT_V_MAX = 192, 16.0


class Dense(Stepped):
    """Chooses `hermite` and `steps` from trial solves, unless the user has."""

    hermite: int

    def __init__(self, settings: Settings, cautions: Cautions) -> None:
        super().__init__(settings, cautions)
        if settings.grid.names != ("f",):
            self.phase = replace(self.phase, nv=_MOMENT_NV, v_max=_MOMENT_V_MAX)
        sizes = self.require_memory(settings.hermite or _LEAST_HERMITE, solvers=2)
        self._x = settings.domain.grid((sizes.density,))
        self._top = sizes.field // 2  # the highest wavenumber of the field
        self.steady = np.array([real_basis(c, self._top) for c in settings.parts.series()])
        self._start = hermite.HermiteStart(settings, (sizes.density,))
        self.start = hermite.real_rows(self._start.rows(self._start.degrees))
        potentials = (
            phi.within(settings.grid.waves.times(2)) for phi in start.potentials(settings)
        )
        self.potential = np.array([phi.on((sizes.density,)) for phi in potentials])
        transient = settings.field.time_dependent
        self._least_steps = _LEAST_TRANSIENT_STEPS if transient else _LEAST_STEPS
        self.steps = settings.steps or self._least_steps
        self.hermite = settings.hermite or max(
            _LEAST_HERMITE, self._start.needed(settings.tolerance)
        )
        self._reassemble()
        cautions.extend(tails.before_solving(settings, self._start))
        if not (settings.steps and settings.hermite):
            points = self._strongest()
            self._choose_steps(points, *self._choose_hermite(points))
        self.watch_steps()

    def steps_between(self, start: float, end: float) -> int:
        # Steps are at most end / steps long, so an early output is as accurate as a late one. The
        # floor lets more steps refine even the shortest leg.
        return whole_steps(self.steps * max((end - start) / end, 1 / self._least_steps))

    def transient(self, t: float) -> Array:
        return project(self.settings.parts.transient(t, self._x), self._top)

    def review(self, health: Array) -> None:
        worst = self._worst(health)
        tails.require_meaning(self.settings, worst)
        self.cautions.extend(tails.after_solving(self.settings, worst, self.hermite))

    def own_error(self, points: Array) -> Array:
        settings = self.settings
        modes, steps = min(self.hermite * 3 // 2, MOST_HERMITE[1]), settings.steps
        finer = replace(settings.refined(), hermite=modes, steps=steps and 2 * steps)
        exact = Dense(finer, Cautions(muted=True)).solve(points)
        return self.solve(points) - settings.grid.sampled(finer.grid, exact)

    @property
    def work(self) -> float:
        return work(self.settings.nx, self.hermite, sum(steps for steps, _ in self.legs()))

    def _reassemble(self) -> None:
        self.solver = self.assemble(hermite.real_rows(self._start.rows(self.hermite)))

    def _worst(self, health: Array) -> Health:
        field, edge, fourier, tail = health.max(axis=0).tolist()
        return Health(field, edge, fourier, tail / self._start.size)

    def _strongest(self) -> Array:
        points = self.inputs.sample(Stream.PROBE.rng(), _DRAWS)
        fields = self.sketch.transpose(1, 0, 2).reshape(len(self.steady), -1)
        return points[np.argsort(norms(fields[0] + points @ fields[1:]))[-_TRIALS:]]

    def _trial(self, points: Array) -> tuple[Array, Health]:
        values, health = self.solver.solve(points, *thread_limits.allowed(self.settings.threads))
        return self.reduced(values), self._worst(health)

    def _choose_hermite(self, points: Array) -> tuple[Array, Health]:
        """Add modes until their tail is small, or far below the error in x."""
        settings = self.settings
        values, health = self._trial(points)
        while not settings.hermite and self.hermite < hermite.MOST_CHOSEN[1]:
            hopeless = diagnosis.drift(settings, health) > 2 * self.phase.v_max
            if hopeless or not health.hermite > max(
                self.settings.tolerance, _MODES_BELOW_GRID * health.fourier
            ):
                break
            self.hermite = min(self.hermite * 3 // 2, hermite.MOST_CHOSEN[1])
            self._reassemble()
            values, health = self._trial(points)
        return values, health

    def _choose_steps(self, points: Array, values: Array, health: Health) -> None:
        """Double the steps until that changes less than the errors in x and v."""
        if self.settings.steps or not values.any():
            return
        try:
            tails.require_meaning(self.settings, health)
        except ValueError:  # a weaker field may still be solved
            return
        changes: list[float] = []
        while True:
            coarser = self.steps, self.solver
            self.steps *= 2
            self._reassemble()
            finer = self._trial(points)[0]
            changes.append(self._change(values, finer))
            enough = not changes[-1] > max(
                self.settings.tolerance, _STEPS_BELOW_GRID * health.fourier, health.hermite
            )
            # Two doublings gain 256 at fourth order. A field that jumps in time gains far less.
            stalled = len(changes) > 3 and changes[-1] > changes[-3] / 16
            if enough or stalled or coarser[0] >= _MOST_STEPS:
                break
            values = finer
        self.steps, self.solver = coarser
        if not enough and changes[-1] > _WARN_OF_STEPS * self.settings.tolerance:
            self.cautions.add(
                "steps",
                f"the time steps leave a relative error of about {changes[-1]:.0e} at "
                f"steps={self.steps}, as when the field jumps or varies fast in time; raise steps",
            )

    def _change(self, values: Array, finer: Array) -> float:
        """The largest relative change in any output."""
        changes = []
        pairs = zip(self.settings.grid.apart(values), self.settings.grid.apart(finer), strict=True)
        for (single, old), (_, new) in pairs:
            least = tails.smallest_output(self.settings, single, self._start.size)
            changes.append(norms(new - old).max() / max(norms(old).max(), least))
        return float(np.max(changes))


def work(nx: int, modes: int = 0, steps: int = _LEAST_STEPS) -> float:
    """The least cost of a solve in a steady field, in the units of the matrix-free solver."""
    rows = nx + _PADDING
    return max(modes, _LEAST_HERMITE) * rows**2 * (_FACTOR_WORK * rows + _STEP_WORK * steps)
