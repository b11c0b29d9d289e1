"""The paper's first-order finite differences, whose tables hold values on the grid."""

from __future__ import annotations

import abc
import math
from dataclasses import replace

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.errors import Cautions
from vfpuq._kinetic import start
from vfpuq._kinetic.schemes import diagnosis
from vfpuq._kinetic.schemes.diagnosis import Health
from vfpuq._kinetic.schemes.stepped import Stepped, whole_steps
from vfpuq._kinetic.settings import MOST_STEPS, TOLERANCE, Settings

_COURANT = 0.75  # the paper's dt = dx / 8, at v_max = 6
_STIFFEST = 1e13  # dt / (eps dv)^2, beyond which rounding spoils the "implicit" system
_LARGEST_EDGE = 1e-4  # share of f at v_max; the scheme's own error is larger than this
_LARGEST_PECLET = 30  # drift over diffusion across a velocity cell; the fluxes hold exp of it


class Upwind(Stepped):
    """What "imex" and "implicit" share: all but their limits on the step."""

    def __init__(self, settings: Settings, cautions: Cautions) -> None:
        super().__init__(settings, cautions)
        spectral_only = {
            f"hermite={settings.hermite}": settings.hermite is not None,
            f"tolerance={settings.tolerance:g}": settings.tolerance != TOLERANCE,
            "nx='auto'": settings.auto_nx,
            "final_time=inf": settings.stationary,
        }
        for argument in (text for text, given in spectral_only.items() if given):
            raise ValueError(
                f"{argument} has no meaning for scheme={settings.scheme!r}; leave it out, or use "
                "scheme='spectral'"
            )
        dx = settings.field.length / settings.nx
        self.steps = self.checked_steps(settings.final_time * settings.v_max / dx)
        self.require_memory(0)
        grid = settings.grid
        self.steady = settings.parts.steady(*grid.axes)
        rows = [phi.on(grid.counts) for phi in start.potentials(settings)]
        self.potential = np.reshape(rows, (-1, settings.nx))
        self.start = start.given(settings, grid.axes[0], grid.v)
        self._size = float(np.abs(self.start).mean(axis=1).sum() * grid.dv)
        if rows:
            start.require_shallow(settings, rows[0])
            density = np.exp(np.minimum(-rows[0], start.DEEPEST))
            self._size += float(density.mean())
            if settings.initial == "mean_equilibrium":
                self.start = self.start + np.outer(start.maxwellian(grid.v), density)
        self._size = self._size or 1.0
        self.solver = self.assemble(self.start)
        cautions.extend(diagnosis.lost_modes(settings, on_points=True))
        cautions.extend(diagnosis.sharp_start(settings, self._size))
        self.watch_steps()
        # Upwinding diffuses at mean|v| dx / (2 eps), where collisions diffuse at 1.
        diffusion = math.sqrt(2 / math.pi) * dx / (2 * settings.epsilon)
        if diffusion > 0.5:
            cautions.add(
                "upwind",
                f"upwind diffusion dominates: at epsilon={settings.epsilon:g} and "
                f"nx={settings.nx} it is {diffusion:.2g} times the physical one; "
                "use scheme='spectral', or raise nx",
            )

    @abc.abstractmethod
    def checked_steps(self, crossings: float) -> int:
        """The number of steps, for a run in which speed v_max crosses this many cells."""

    def default_steps(self, crossings: float) -> int:
        settings = self.settings
        steps = settings.steps or max(1, whole_steps(crossings / _COURANT))
        if steps > MOST_STEPS:
            raise ValueError(
                f"scheme={settings.scheme!r} would take {steps:.3g} steps at "
                f"epsilon={settings.epsilon:g} and final_time={settings.final_time:g}; "
                "use scheme='spectral'"
            )
        return steps

    def steps_between(self, start: float, end: float) -> int:
        return max(1, whole_steps(self.steps * ((end - start) / self.settings.final_time)))

    def transient(self, t: float) -> Array:
        return self.settings.parts.transient(t, *self.settings.grid.axes)

    def review(self, health: Array) -> None:
        settings = self.settings
        field, edge, _, outermost = health.max(axis=0).tolist()
        worst = Health(field, max(edge, outermost / self._size), 0, 0)  # `max` keeps a NaN edge
        peclet = settings.grid.dv * settings.epsilon * field / 2
        if peclet > _LARGEST_PECLET:
            raise ValueError(
                "the field is too strong for the velocity grid: epsilon |E| reaches "
                f"{settings.epsilon * field:.3g}, far above 2 / dv = {2 / settings.grid.dv:.3g}; "
                "raise nv, or use scheme='spectral'"
            )
        diagnosis.off_the_grid(settings, worst)
        diagnosis.overflow(settings, worst)
        self.cautions.extend(diagnosis.velocity_grid(settings, worst.edge, _LARGEST_EDGE, peclet))

    def own_error(self, points: Array) -> Array:
        # Thirds keep the centres of the velocity cells. At first order, 2/3 of the error shows.
        settings = self.settings
        finer = replace(settings, nx=3 * settings.nx, nv=3 * settings.nv, steps=3 * self.steps)
        values = type(self)(finer, Cautions(muted=True)).solve(points)
        return 1.5 * (self.solve(points) - settings.grid.sampled(finer.grid, values))


class Imex(Upwind):
    """Explicit transport, which limits the step, and implicit collisions."""

    def checked_steps(self, crossings: float) -> int:
        crossings /= self.settings.epsilon
        steps, least = self.settings.steps, whole_steps(crossings)
        if steps is not None and steps < least:
            raise ValueError(
                f"steps={steps} breaks the CFL limit dt <= epsilon dx / v_max of 'imex'; "
                f"use at least {least} steps, or another scheme"
            )
        return self.default_steps(crossings)


class Implicit(Upwind):
    """Backward Euler, which is stable for any step."""

    def checked_steps(self, crossings: float) -> int:
        settings, steps = self.settings, self.default_steps(crossings)
        least = math.sqrt(settings.final_time / steps / _STIFFEST) / settings.grid.dv
        if settings.epsilon < least:
            raise ValueError(
                f"epsilon={settings.epsilon:g} is too small for scheme='implicit', which rounding "
                f"spoils below {least:.1e} at these steps and nv; use scheme='spectral'"
            )
        return steps
