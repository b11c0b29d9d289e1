"""`VFP`: the Vlasov-Fokker-Planck equation with a random field, as a model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, integer, option, real_array
from vfpuq._common.arrays import Stream, norms, rms
from vfpuq._common.errors import Cautions
from vfpuq._kinetic import schemes
from vfpuq._kinetic.field.field import Field
from vfpuq._kinetic.outputs import moment_weights
from vfpuq._kinetic.refinement import solver_error
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._kinetic.settings import TOLERANCE, PhaseFunction, Settings
from vfpuq._models.base import BaseModel

_NOT_SETTINGS = ("self", "__class__")


class VFP(BaseModel):
    """The Vlasov-Fokker-Planck equation with a random field, as a function of its parameters z.

    The equation is `eps f_t + v f_x + (E + E_s) f_v = nu (f_v + v f)_v / eps`, periodic in x, with
    the self-field `lambda^2 div E_s = rho - mean(rho)`. Calling the model returns f at `final_time`
    on the grid `x` by `v`, or another `output` on `x`. A field in two dimensions adds `y` and a
    second velocity.

    The inputs are the field's, then those of `epsilon`, `collision_rate` and `debye_length` that
    are distributions, then `parameters`.

    Parameters
    ----------
    field : Field
        The field E(t, x, z), with its period and the distribution of z.
    epsilon : float or distribution, optional
        The mean free path over the length scale. At 1 the flow is kinetic, and as it falls the
        density obeys the drift-diffusion equation.
    final_time : float, optional
        When the run ends, unless `times` is given. `np.inf` gives the stationary state with the
        start's mass.
    times : array_like, optional
        Rising times in [0, final_time] at which to return f. They add a leading axis.
    nx : int, pair of ints or "auto", optional
        The number of points along each axis. With "auto", the spectral scheme chooses it to meet
        `tolerance`.
    nv : int, optional
        The number of velocity cells along each axis.
    v_max : float, optional
        The velocity cells cover [-v_max, v_max].
    steps : int, optional
        The number of time steps. By default "spectral" chooses its own steps, and the other
        schemes step at a Courant number of 0.75. Equal steps cost "spectral" nx^3.
    scheme : {"spectral", "imex", "implicit"}, optional
        The last two are the paper's first-order schemes. They, and `steps`, cover only the paper's
        equation: one dimension, no self-field, nu = 1, and no inputs but the field's.
    initial : {"mean_equilibrium", "equilibrium"} or callable, optional
        "mean_equilibrium" is exp(-phi) M(v), for the Maxwellian M and the potential phi of the
        field's steady `mean`. "equilibrium" is the same for the steady field of each z. With a
        self-field, phi includes its potential. A function takes broadcastable (x, v) or
        (x, y, vx, vy).
    perturbation : callable, optional
        Such a function that is added to the start.
    threads : int, optional
        For batches; by default OMP_NUM_THREADS, or every available core.
    hermite : int, optional
        The number of Hermite modes of "spectral", by default chosen to meet `tolerance`. In two
        dimensions, it bounds their total degree.
    tolerance : float, optional
        The accuracy of "spectral" in the output, relative to its size in the L2 norm. It covers
        the grid in x only if `nx` is "auto". An output below 1e-5 of the start, such as the flux
        near equilibrium, is held to that size instead.
    output : {"f", "density", "flux", "energy", "field"} or list, optional
        What the model returns: by default "f", or "density" in two dimensions. The moments are the
        integrals of f, v f and v^2 f / 2 over v, which "spectral" takes exactly, and "field" is
        E + E_s. A list gives named outputs from one solve, each to `tolerance`.
    collision_rate : float or distribution, optional
        The nu of the equation, which may be 0.
    debye_length : float or distribution, optional
        The lambda of the equation. By default there is no self-field.
    parameters : dict, optional
        The distributions of further inputs, by name. `initial` and `perturbation` get those that
        they take as keywords.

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
        epsilon: Any = 1.0,
        final_time: float = 0.1,
        times: ArrayLike | None = None,
        nx: int | tuple[int, int] | str = 32,
        nv: int = 64,
        v_max: float = 6.0,
        steps: int | None = None,
        scheme: str = "spectral",
        initial: str | PhaseFunction = "mean_equilibrium",
        perturbation: PhaseFunction | None = None,
        threads: int | None = None,
        hermite: int | None = None,
        tolerance: float = TOLERANCE,
        output: str | Sequence[str] | None = None,
        collision_rate: Any = 1.0,
        debye_length: Any = None,
        parameters: Mapping[str, Any] | None = None,
    ) -> None:
        arguments = {name: value for name, value in locals().items() if name not in _NOT_SETTINGS}
        super().__init__(schemes.build(Settings(**arguments), Cautions()))

    def __getstate__(self) -> bytes:
        return cloudpickle.dumps(self._simulator)  # the standard pickle refuses lambdas

    def __setstate__(self, state: bytes) -> None:
        self._simulator = cloudpickle.loads(state)

    def __repr__(self) -> str:
        usual = {"epsilon": None, "collision_rate": 1.0, "debye_length": None}
        physics = "".join(
            f"{name}={format(value, 'g') if isinstance(value, float) else 'uncertain'}, "
            for name, default in usual.items()
            if (value := getattr(self, name)) is not None and value != default
        )
        return (
            f"VFP(dim={self.dim}, scheme={self.scheme!r}, {physics}"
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
    def epsilon(self) -> Any:
        """The mean free path over the length scale, or its distribution."""
        return self._physics("epsilon")

    @property
    def collision_rate(self) -> Any:
        """The rate of collisions, or its distribution."""
        return self._physics("collision_rate")

    @property
    def debye_length(self) -> Any:
        """The Debye length or its distribution, or None if there is no self-field."""
        return self._physics("debye_length")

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
        return self._settings.grid.axes[0]

    @property
    def y(self) -> Array | None:
        """The grid in y, or None in one dimension."""
        return self._settings.grid.axes[1] if self._settings.dims > 1 else None

    @property
    def v(self) -> Array:
        """The centres of the velocity cells."""
        return self._settings.grid.v

    def density(self, f: ArrayLike) -> Array:
        """The density, summed over the velocity cells.

        Parameters
        ----------
        f : array_like
            Solutions, shape (..., nx, nv) or (..., nx, ny, nv, nv).

        Returns
        -------
        ndarray
            The integral of f over v, shape (..., nx) or (..., nx, ny).
        """
        return self._moment(f, "density")

    def flux(self, f: ArrayLike) -> Array:
        """The flux, summed over the velocity cells.

        Parameters
        ----------
        f : array_like
            Solutions, shape (..., nx, nv) or (..., nx, ny, nv, nv).

        Returns
        -------
        ndarray
            The integral of v f over v, shape (..., nx) or (..., 2, nx, ny).
        """
        return self._moment(f, "flux")

    def energy(self, f: ArrayLike) -> Array:
        """The kinetic energy, summed over the velocity cells.

        Parameters
        ----------
        f : array_like
            Solutions, shape (..., nx, nv) or (..., nx, ny, nv, nv).

        Returns
        -------
        ndarray
            The integral of v^2 f / 2 over v, shape (..., nx) or (..., nx, ny).
        """
        return self._moment(f, "energy")

    def norm(self, f: Any, kind: str = "l2") -> Any:
        """The size of each solution.

        Parameters
        ----------
        f : array_like or dict
            Outputs of this model, with any leading axes.
        kind : {"l2", "v"}, optional
            The square of "l2" is the integral of f^2 over the grid. The paper's V norm adds the
            same of df/dx.

        Returns
        -------
        ndarray or dict
            Shape (...), for each name if the outputs are named.
        """
        grid, kind = self._settings.grid, option("kind", kind, ("l2", "v"))
        if not grid.named:
            return grid.norm(_ending_in(grid.snapshot, f), kind)
        if not (isinstance(f, Mapping) and f.keys() <= set(grid.names)):
            raise ValueError(f"f must be a dict of {list(grid.names)}; pass a solution")
        singles = [single for single in grid.singles if single.output in f]
        return {s.output: s.norm(_ending_in(s.snapshot, f[s.output]), kind) for s in singles}

    def discretisation_error(self, z: ArrayLike | None = None, *, samples: int = 4) -> Any:
        """Estimate the solver's own error by refinement.

        The reference is the spectral scheme with twice the points in x and a tighter tolerance.
        Where that scheme cannot resolve the problem, as for a hot start, and beyond the paper's
        equation, the model's own discretisation is refined.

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
            count = min(integer("samples", samples), samples if scheme.inputs.dim else 1)
            z = scheme.inputs.sample(Stream.PROBE.rng(number=1), count)
        points = scheme.inputs.check(z)[0]
        if not len(points):
            raise ValueError("z is empty; pass at least one point, or None for random ones")
        errors = {
            single.output: rms(np.sqrt(single.layout.parts[0].weight) * norms(error))
            for single, error in scheme.settings.grid.apart(solver_error(scheme, points))
        }
        return errors if scheme.settings.grid.named else errors[scheme.settings.output]

    @property
    def _settings(self) -> Settings:
        return self._simulator.settings

    def _physics(self, name: str) -> Any:
        return self._settings.uncertain.physics.get(name, getattr(self._settings, name))

    def _moment(self, f: ArrayLike, name: str) -> Array:
        phase, grid = (replace(self._settings.grid, output=output) for output in ("f", name))
        f = _ending_in(phase.snapshot, f)
        weights = moment_weights(name, grid.dims, lambda moment: moment.weight(grid.v) * grid.dv)
        sums = [f.reshape(*f.shape[: -grid.dims], phase.columns) @ row.ravel() for row in weights]
        return np.stack(sums, axis=-1 - grid.dims) if grid.components else sums[0]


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
