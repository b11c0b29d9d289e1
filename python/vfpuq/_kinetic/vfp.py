"""`VFP`: the Vlasov-Fokker-Planck equation with a random field, as a model."""

from __future__ import annotations

import dataclasses

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, integer, option, real_array
from vfpuq._common.arrays import Stream, rms
from vfpuq._common.errors import Cautions
from vfpuq._kinetic import schemes
from vfpuq._kinetic.field.field import Field
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._kinetic.settings import PhaseFunction, Settings
from vfpuq._models.base import BaseModel


class VFP(BaseModel):
    """The Vlasov-Fokker-Planck equation with a random field, as a function of its parameters z.

    The equation is `eps f_t + v f_x + E f_v = (f_v + v f)_v / eps`, periodic in x. Calling the
    model returns f at `final_time` on the grid `x` by `v`.

    Parameters
    ----------
    field : Field
        The field E(t, x, z), with its period and the distribution of z.
    epsilon : float, optional
        The mean free path over the length scale. At 1 the flow is kinetic, and as it falls the
        density obeys the drift-diffusion equation.
    final_time : float, optional
        When the run ends, unless `times` is given.
    times : array_like, optional
        Rising times in [0, final_time] at which to return f. They add a leading axis.
    nx, nv : int, optional
        The number of points in x, and of velocity cells.
    v_max : float, optional
        The velocity cells cover [-v_max, v_max].
    steps : int, optional
        The number of time steps. By default "spectral" chooses it from trial solves, and the other
        schemes step at a Courant number of 0.75.
    scheme : {"spectral", "imex", "implicit"}, optional
        The last two are the paper's first-order schemes.
    initial : {"mean_equilibrium", "equilibrium"} or callable, optional
        "mean_equilibrium" is exp(-phi) M(v), for the Maxwellian M and the potential phi of the
        field's steady `mean`. "equilibrium" is the same for the steady field of each z. A function
        takes broadcastable (x, v).
    perturbation : callable, optional
        A function of (x, v) that is added to the start.
    threads : int, optional
        For batches; by default OMP_NUM_THREADS, or every available core.
    hermite : int, optional
        The number of Hermite modes of "spectral", by default chosen from trial solves.

    Warns
    -----
    DiscretisationWarning
        Once for each sign that the grid or the steps limit the accuracy.

    Examples
    --------
    >>> import numpy as np
    >>> import vfpuq as vq
    >>> model = vq.VFP(vq.Field(0.0, [np.cos]), epsilon=0.1)
    >>> f = model([0.5])
    >>> f.shape
    (32, 64)
    >>> print(f"{model.density(f).mean():.6f}")
    1.000000
    """

    _simulator: Scheme

    def __init__(
        self,
        field: Field,
        *,
        epsilon: float = 1.0,
        final_time: float = 0.1,
        times: ArrayLike | None = None,
        nx: int = 32,
        nv: int = 64,
        v_max: float = 6.0,
        steps: int | None = None,
        scheme: str = "spectral",
        initial: str | PhaseFunction = "mean_equilibrium",
        perturbation: PhaseFunction | None = None,
        threads: int | None = None,
        hermite: int | None = None,
    ) -> None:
        names = (item.name for item in dataclasses.fields(Settings))
        arguments = locals()
        settings = Settings(**{name: arguments[name] for name in names})
        super().__init__(schemes.build(settings, Cautions()))

    def __getstate__(self) -> bytes:
        return cloudpickle.dumps(self._simulator)  # the standard pickle refuses lambdas

    def __setstate__(self, state: bytes) -> None:
        self._simulator = cloudpickle.loads(state)

    def __repr__(self) -> str:
        return (
            f"VFP(dim={self.dim}, scheme={self.scheme!r}, epsilon={self.epsilon:g}, "
            f"final_time={self.final_time:g}, shape={self.shape}, steps={self.steps})"
        )

    @property
    def field(self) -> Field:
        """The random field."""
        return self._settings.field

    @property
    def scheme(self) -> str:
        """The name of the scheme."""
        return self._settings.scheme

    @property
    def epsilon(self) -> float:
        """The mean free path over the length scale."""
        return self._settings.epsilon

    @property
    def final_time(self) -> float:
        """The latest time of an output."""
        return self._settings.final_time

    @property
    def times(self) -> Array | None:
        """The output times, if any were given."""
        return None if self._settings.times is None else np.array(self._settings.times)

    @property
    def steps(self) -> int:
        """The number of time steps."""
        return self._simulator.steps

    @property
    def hermite(self) -> int | None:
        """The number of Hermite modes, or None for a finite-difference scheme."""
        return self._simulator.hermite

    @property
    def x(self) -> Array:
        """The grid in x, which starts at 0."""
        return self._settings.x

    @property
    def v(self) -> Array:
        """The centres of the velocity cells."""
        return self._settings.v

    def density(self, f: ArrayLike) -> Array:
        """The density, summed over the velocity cells.

        Parameters
        ----------
        f : array_like
            Solutions, shape (..., nx, nv).

        Returns
        -------
        ndarray
            The integral of f over v, shape (..., nx).
        """
        return self._moment(f, np.ones(self._settings.nv))

    def flux(self, f: ArrayLike) -> Array:
        """The flux, summed over the velocity cells.

        Parameters
        ----------
        f : array_like
            Solutions, shape (..., nx, nv).

        Returns
        -------
        ndarray
            The integral of v f over v, shape (..., nx).
        """
        return self._moment(f, self.v)

    def energy(self, f: ArrayLike) -> Array:
        """The kinetic energy, summed over the velocity cells.

        Parameters
        ----------
        f : array_like
            Solutions, shape (..., nx, nv).

        Returns
        -------
        ndarray
            The integral of v^2 f / 2 over v, shape (..., nx).
        """
        return self._moment(f, self.v**2 / 2)

    def norm(self, f: ArrayLike, kind: str = "l2") -> Array:
        """The size of each solution.

        Parameters
        ----------
        f : array_like
            Solutions, shape (..., nx, nv).
        kind : {"l2", "v"}, optional
            The square of "l2" is dx dv sum f^2. The paper's V norm adds the same of df/dx.

        Returns
        -------
        ndarray
            Shape (...).
        """
        return self._simulator.grid_norm(self._on_grid(f), option("kind", kind, ("l2", "v")))

    def discretisation_error(self, z: ArrayLike | None = None, *, samples: int = 4) -> float:
        """Estimate the solver's own error by refinement.

        The reference is the spectral scheme with twice the resolution in x, and finer v and t.
        Where that scheme cannot resolve the problem, as for a hot start, finite differences are
        compared with themselves on a finer grid.

        Parameters
        ----------
        z : array_like, optional
            The points to solve at; random ones by default.
        samples : int, optional
            The number of random points.

        Returns
        -------
        float
            The RMS over the points, in the norm that `validate` reports.
        """
        scheme = self._simulator
        if z is None:
            z = scheme.inputs.sample(Stream.PROBE.rng(number=1), integer("samples", samples))
        points = scheme.inputs.check(z)[0]
        if not len(points):
            raise ValueError("z is empty; pass at least one point, or None for random ones")
        return rms(scheme.norm("l2")(scheme.own_error(points)))

    @property
    def _settings(self) -> Settings:
        return self._simulator.settings

    def _on_grid(self, f: ArrayLike) -> Array:
        f = real_array("f", f)
        grid = (self._settings.nx, self._settings.nv)
        if f.shape[-2:] != grid:
            raise ValueError(f"f must end in the shape {grid}, got {f.shape}; pass a solution")
        return f

    def _moment(self, f: ArrayLike, weights: Array) -> Array:
        return self._on_grid(f) @ (weights * self._settings.dv)


def settings_of(model: VFP) -> Settings:
    """The checked arguments of a user's model."""
    return model._settings


def from_scheme(scheme: Scheme) -> VFP:
    """The user's model for a scheme that is already built."""
    model = VFP.__new__(VFP)
    BaseModel.__init__(model, scheme)
    return model
