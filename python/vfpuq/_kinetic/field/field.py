"""The random field E(t, x, z) = E_0(t, x) + sum_j z_j E_j(t, x), periodic in x."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, finite_array, integer, shown
from vfpuq._inputs.inputs import Inputs
from vfpuq._kinetic.field import karhunen_loeve, line, planar, potential
from vfpuq._kinetic.field.domain import Domain, joined
from vfpuq._kinetic.field.listing import listed
from vfpuq._kinetic.field.parts import Parts
from vfpuq._kinetic.field.profile import Function, Profile

_TRIAL_POINTS = 12  # enough to meet most faults, and cheap even for thousands of modes


class Field:
    """An electric field that is affine in its random parameters.

        E(t, x, z) = mean(x) + transient_mean(t, x)
                     + sum_j z_j (modes[j](x) + transient_modes[j](t, x))

    Functions are only called with x in [0, length), and the field repeats outside it. They may
    work on arrays or on scalars alone.

    With a pair for `length`, the field lives on a periodic rectangle. Each function then takes
    (x, y) or (t, x, y), and returns the pair (Ex, Ey).

    Parameters
    ----------
    mean : float, callable or array_like
        A number, a function of x, or values at the n points `i * length / n`, which are
        interpolated trigonometrically. In two dimensions: 0, a constant pair, a function, or
        values of shape (2, n, m).
    modes : iterable
        One such profile per parameter: any iterable, or an array with one mode per row. It may be
        empty, for a field with nothing random.
    length : float or pair of floats, optional
        The period in x, or the periods in x and y.
    inputs : list or dict, optional
        The frozen `scipy.stats` distribution of each z_j; by default uniform on [-1, 1].
    transient_mean : callable, optional
        A function of (t, x).
    transient_modes : iterable, optional
        One function of (t, x), or None, per mode.

    Examples
    --------
    >>> import numpy as np
    >>> import vfpuq as vq
    >>> field = vq.Field(1.0, [np.cos, np.sin])
    >>> field(t=0, x=[0, np.pi], z=[0.5, 0]).tolist()
    [1.5, 0.5]
    """

    def __init__(
        self,
        mean: ArrayLike | Function,
        modes: Iterable[ArrayLike | Function],
        *,
        length: float | tuple[float, float] = 2 * math.pi,
        inputs: Any = None,
        transient_mean: Function | None = None,
        transient_modes: Iterable[Function | None] | None = None,
    ) -> None:
        domain = Domain.checked(length)
        self._variance_kept = 1.0
        modes = listed("modes", modes)
        dim = len(modes)
        none = not dim and (inputs is None or (np.iterable(inputs) and not list(inputs)))
        inputs = Inputs.of(None, []) if none else Inputs(dim if inputs is None else inputs)
        transient_modes = (
            [None] * dim if transient_modes is None else listed("transient_modes", transient_modes)
        )
        for name, count in ("inputs", inputs.dim), ("transient_modes", len(transient_modes)):
            if count != dim:
                raise ValueError(f"{name} has length {count}, but modes has {dim}; pass one each")

        names = ["mean", *(f"modes[{j}]" for j in range(dim))]
        profiles = [
            _as_steady(name, value, domain)
            for name, value in zip(names, [mean, *modes], strict=True)
        ]
        transients = [
            _as_transient(f"transient_{name}", value, domain)
            for name, value in zip(names, [transient_mean, *transient_modes], strict=True)
        ]
        self._parts = Parts(domain, inputs, profiles, transients)
        # A first evaluation reports a faulty function here, not in the middle of a fit.
        x = np.append(0.0, domain.scattered(_TRIAL_POINTS))
        self._parts.steady(x)
        self._parts.transient(0.0, x)

    @classmethod
    def from_covariance(
        cls,
        kernel: Function,
        dim: int,
        *,
        mean: ArrayLike | Function = 0.0,
        length: float = 2 * math.pi,
    ) -> Field:
        """The Karhunen-Loève expansion of a covariance function.

        Parameters
        ----------
        kernel : callable
            The covariance `kernel(x, y)`. If it is not periodic, the field jumps where the period
            ends.
        dim : int
            The number of modes to keep, at most the kernel's numerical rank.
        mean : float, callable or array_like, optional
            The mean field, as for `Field`.
        length : float, optional
            The period in x.

        Returns
        -------
        Field
            Its modes come in order of decreasing variance, scaled for z uniform on [-1, 1].

        Examples
        --------
        >>> import numpy as np
        >>> import vfpuq as vq
        >>> field = vq.Field.from_covariance(lambda x, y: 1 + np.cos(x - y), dim=1)
        >>> round(field.variance_kept, 6)
        0.5
        """
        dim, length = integer("dim", dim), _period("from_covariance", length)
        modes, share = karhunen_loeve.of_kernel(kernel, dim, length)
        return cls(mean, modes, length=length)._keeping(share)

    @classmethod
    def from_samples(cls, samples: ArrayLike, dim: int, *, length: float = 2 * math.pi) -> Field:
        """The Karhunen-Loève expansion of measured fields.

        Parameters
        ----------
        samples : array_like
            One realisation per row, with its values at the n points `i * length / n`.
        dim : int
            The number of modes to keep, fewer than the number of realisations.
        length : float, optional
            The period in x.

        Returns
        -------
        Field
            It has the samples' mean and, with all modes, their unbiased covariance.

        Examples
        --------
        >>> import vfpuq as vq
        >>> vq.Field.from_samples([[1, 0, -1, 0], [0, 1, 0, -1], [0, 0, 0, 0]], dim=1).dim
        1
        """
        length = _period("from_samples", length)
        mean, modes, share = karhunen_loeve.of_samples(samples, integer("dim", dim))
        return cls(mean, modes, length=length)._keeping(share)

    @classmethod
    def random_potential(
        cls,
        kernel: Function,
        dim: int,
        *,
        mean: ArrayLike | Function = 0.0,
        length: float | tuple[float, float] = 2 * math.pi,
    ) -> Field:
        """The field `mean - grad phi` of a stationary random potential phi.

        Parameters
        ----------
        kernel : callable
            The covariance of phi at a separation: `kernel(dx)`, or `kernel(dx, dy)` if `length` is
            a pair. One that is not periodic is summed over its periodic images.
        dim : int
            The number of modes to keep, at most the kernel's numerical rank.
        mean : float, callable or array_like, optional
            The mean field, as for `Field`.
        length : float or pair of floats, optional
            The period in x, or the periods in x and y.

        Returns
        -------
        Field
            Its modes come from a cosine and then a sine in phi for each wave vector, in order of
            decreasing variance of phi. They are scaled for z uniform on [-1, 1].

        Examples
        --------
        >>> import numpy as np
        >>> import vfpuq as vq
        >>> def kernel(dx, dy):
        ...     return np.exp(-(dx**2 + dy**2))
        >>> field = vq.Field.random_potential(kernel, 100, length=(2 * np.pi, 2 * np.pi))
        >>> round(field.variance_kept, 3)
        1.0
        """
        modes, share = potential.expand(kernel, integer("dim", dim), Domain.checked(length))
        return cls(mean, modes, length=length)._keeping(share)

    def _keeping(self, share: float) -> Field:
        self._variance_kept = share
        return self

    @property
    def dim(self) -> int:
        """The number of random parameters."""
        return self._parts.inputs.dim

    @property
    def length(self) -> Any:
        """The period in x, or in two dimensions the pair of periods."""
        lengths = self._parts.domain.lengths
        return lengths[0] if len(lengths) == 1 else lengths

    @property
    def time_dependent(self) -> bool:
        """Whether the field has a transient part."""
        return any(self._parts.transients)

    @property
    def variance_kept(self) -> float:
        """The share of the variance that an expansion kept, such as `from_covariance`, else 1."""
        return self._variance_kept

    def __call__(self, t: float, x: ArrayLike, z: ArrayLike) -> Array:
        """Evaluate the field at one time.

        Parameters
        ----------
        t : float
            The time.
        x : array_like
            Positions, of any shape. In two dimensions, a pair (x, y) of such arrays.
        z : array_like
            The parameters, shape (dim,) or (n, dim).

        Returns
        -------
        ndarray
            Shape `x.shape` or (n, *x.shape). In two dimensions, an axis for (Ex, Ey) comes before
            those of the positions.
        """
        time = finite_array("t", t)
        if time.ndim:
            raise ValueError(f"t must be one number, got shape {time.shape}; loop over the times")
        dims = self._parts.domain.dims
        places = _places(x, dims)
        points, single = self._parts.inputs.check(z)
        values = self._parts.values([float(time)], places.ravel(), points)
        values = values.reshape(len(points), *[2] * (dims - 1), *places.shape)
        return values[0] if single else values

    def __repr__(self) -> str:
        sides = ", ".join(f"{side:.6g}" for side in self._parts.domain.lengths)
        return (
            f"Field(dim={self.dim}, length={f'({sides})' if ',' in sides else sides}, "
            f"time_dependent={self.time_dependent}, variance_kept={self.variance_kept:.6g})"
        )

    def __getstate__(self) -> bytes:
        # The standard pickle refuses lambdas, which most fields are made of.
        try:
            return cloudpickle.dumps(self.__dict__)
        except Exception as error:
            raise TypeError(
                f"the field cannot be pickled ({error}); keep open files, locks and the like "
                "out of its functions, or pass values on a grid"
            ) from error

    def __setstate__(self, state: bytes) -> None:
        self.__dict__.update(cloudpickle.loads(state))

    def __copy__(self) -> Field:
        return self  # immutable, and a copy must not need pickling

    def __deepcopy__(self, memo: object) -> Field:
        return self


def parts_of(field: Field) -> Parts:
    """What solvers need of a user's field."""
    return field._parts


def _period(method: str, length: Any) -> float:
    lengths = Domain.checked(length).lengths
    if len(lengths) > 1:
        raise ValueError(
            f"{method} is for one dimension, got length={shown(length)}; use "
            "Field.random_potential, or pass your own modes to Field"
        )
    return lengths[0]


def _places(x: Any, dims: int) -> Array:
    if dims == 1:
        return finite_array("x", x)
    try:
        first, second = x
        return joined([finite_array("x", first), finite_array("y", second)])
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"x must be a pair (x, y) of finite arrays that broadcast, got {shown(x)}; call the "
            "field as field(t, (x, y), z)"
        ) from error


def _as_steady(name: str, value: object, domain: Domain) -> Profile:
    if domain.dims > 1:
        return planar.as_profile(name, value, domain)
    return line.as_profile(name, value, *domain.lengths)


def _as_transient(name: str, value: object, domain: Domain) -> Profile | None:
    if value is None or (isinstance(value, int | float) and value == 0):
        return None
    if not callable(value):
        raise TypeError(
            f"{name} must be a function of (t, x{', y' * (domain.dims - 1)}) or None, got "
            f"{shown(value)}; "
            f"put what does not change with time in {name.removeprefix('transient_')}"
        )
    return Profile(name, planar.Planar(value) if domain.dims > 1 else value)
