"""`VFP`: the Vlasov-Fokker-Planck equation with a random field, as a model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, integer, option, real_array
from vfpuq._common.arrays import Stream, norms, rms
from vfpuq._common.errors import Cautions
from vfpuq._kinetic import schemes
from vfpuq._kinetic.field.field import Field
from vfpuq._kinetic.outputs import MOMENTS
from vfpuq._kinetic.refinement import solver_error
from vfpuq._kinetic.schemes.base import Scheme, grid_norm
from vfpuq._kinetic.settings import TOLERANCE, PhaseFunction, Settings
from vfpuq._models.base import BaseModel

_NOT_SETTINGS = ("self", "__class__")


class VFP(BaseModel):
    """The Vlasov-Fokker-Planck equation with a random field, as a function of its parameters z.

    The equation is `eps f_t + v f_x + E f_v = (f_v + v f)_v / eps`, periodic in x. Calling the
    model returns f at `final_time` on the grid `x` by `v`, or another `output` on `x`.

    Parameters
    ----------
    field : Field
        The field E(t, x, z), with its period and the distribution of z.
    epsilon : float, optional
        The mean free path over the length scale. At 1 the flow is kinetic, and as it falls the
        density obeys the drift-diffusion equation.
    final_time : float, optional
        When the run ends, unless `times` is given. `np.inf` gives the stationary state with the
        start's mass.
    times : array_like, optional
        Rising times in [0, final_time] at which to return f. They add a leading axis.
    nx : int or "auto", optional
        The number of points in x. With "auto", the spectral scheme chooses it to meet `tolerance`.
    nv : int, optional
        The number of velocity cells.
    v_max : float, optional
        The velocity cells cover [-v_max, v_max].
    steps : int, optional
        The number of time steps. By default "spectral" chooses its own steps, and the other
        schemes step at a Courant number of 0.75. Equal steps cost "spectral" nx^3.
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
        The number of Hermite modes of "spectral", by default chosen to meet `tolerance`.
    tolerance : float, optional
        The accuracy of "spectral" in the output, relative to its size in the L2 norm. It covers
        the grid in x only if `nx` is "auto". An output below 1e-5 of the start, such as the flux
        near equilibrium, is held to that size instead.
    output : {"f", "density", "flux", "energy", "field"} or list, optional
        What the model returns. The moments are the integrals of f, v f and v^2 f / 2 over v, which
        "spectral" takes exactly, and "field" is E. A list gives named outputs from one solve, each
        to `tolerance`.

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
        nx: int | str = 32,
        nv: int = 64,
        v_max: float = 6.0,
        steps: int | None = None,
        scheme: str = "spectral",
        initial: str | PhaseFunction = "mean_equilibrium",
        perturbation: PhaseFunction | None = None,
        threads: int | None = None,
        hermite: int | None = None,
        tolerance: float = TOLERANCE,
        output: str | Sequence[str] = "f",
    ) -> None:
        arguments = {name: value for name, value in locals().items() if name not in _NOT_SETTINGS}
        super().__init__(schemes.build(Settings(**arguments), Cautions()))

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
        """The number of time steps. Where "spectral" chooses them, it counts their substeps."""
        return self._simulator.steps

    @property
    def hermite(self) -> int | None:
        """The number of Hermite modes, or None for a finite-difference scheme."""
        return self._simulator.hermite

    @property
    def output(self) -> str | tuple[str, ...]:
        """What the model returns: one name, or a tuple for named outputs."""
        return self._settings.output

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
        return self._moment(f, "density")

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
        return self._moment(f, "flux")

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
        return self._moment(f, "energy")

    def norm(self, f: Any, kind: str = "l2") -> Any:
        """The size of each solution.

        Parameters
        ----------
        f : array_like or dict
            Outputs of this model, shape (..., nx, nv) or, for a moment, (..., nx).
        kind : {"l2", "v"}, optional
            The square of "l2" is the integral of f^2 over the grid. The paper's V norm adds the
            same of df/dx.

        Returns
        -------
        ndarray or dict
            Shape (...), for each name if the outputs are named.
        """
        settings, kind = self._settings, option("kind", kind, ("l2", "v"))
        if not settings.named:
            return grid_norm(settings, _ending_in(settings.grid, f), kind)
        if not (isinstance(f, Mapping) and f.keys() <= set(settings.names)):
            raise ValueError(f"f must be a dict of {list(settings.names)}; pass a solution")
        singles = [single for single in settings.singles if single.output in f]
        return {s.output: grid_norm(s, _ending_in(s.grid, f[s.output]), kind) for s in singles}

    def discretisation_error(self, z: ArrayLike | None = None, *, samples: int = 4) -> Any:
        """Estimate the solver's own error by refinement.

        The reference is the spectral scheme with twice the points in x and a tighter tolerance.
        Where that scheme cannot resolve the problem, as for a hot start, the model's own scheme
        is used on a finer grid.

        Parameters
        ----------
        z : array_like, optional
            The points to solve at; random ones by default.
        samples : int, optional
            The number of random points.

        Returns
        -------
        float or dict
            The RMS over the points, in the norm that `validate` reports; one for each named output.
        """
        scheme = self._simulator
        if z is None:
            z = scheme.inputs.sample(Stream.PROBE.rng(number=1), integer("samples", samples))
        points = scheme.inputs.check(z)[0]
        if not len(points):
            raise ValueError("z is empty; pass at least one point, or None for random ones")
        errors = {
            single.output: rms(np.sqrt(single.layout.parts[0].weight) * norms(error))
            for single, error in scheme.settings.apart(solver_error(scheme, points))
        }
        return errors if scheme.settings.named else errors[scheme.settings.output]

    @property
    def _settings(self) -> Settings:
        return self._simulator.settings

    def _moment(self, f: ArrayLike, name: str) -> Array:
        settings = self._settings
        f = _ending_in((settings.nx, settings.nv), f)
        return f @ (MOMENTS[name].weight(settings.v) * settings.dv)


def _ending_in(grid: tuple[int, ...], f: ArrayLike) -> Array:
    f = real_array("f", f)
    if f.shape[-len(grid) :] != grid:
        raise ValueError(f"f must end in the shape {grid}, got {f.shape}; pass a solution")
    return f


def settings_of(model: VFP) -> Settings:
    """The checked arguments of a user's model."""
    return model._settings


def from_scheme(scheme: Scheme) -> VFP:
    """The user's model for a scheme that is already built."""
    model = VFP.__new__(VFP)
    BaseModel.__init__(model, scheme)
    return model
