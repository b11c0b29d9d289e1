"""The random field E(t, x, z) = E_0(t, x) + sum_j z_j E_j(t, x), periodic in x."""

from __future__ import annotations

import inspect
import math
from collections.abc import Iterable, Mapping, Set
from itertools import pairwise
from typing import Any

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, finite_array, integer, positive, shown
from vfpuq._common.errors import warn
from vfpuq._inputs.inputs import Inputs
from vfpuq._kinetic.field import karhunen_loeve
from vfpuq._kinetic.field.parts import Parts
from vfpuq._kinetic.field.profile import (
    Function,
    Profile,
    as_profile,
    scattered,
)

_TRIAL_POINTS = 12  # enough to meet most faults, and cheap even for thousands of modes


class Field:
    """An electric field that is affine in its random parameters.

        E(t, x, z) = mean(x) + transient_mean(t, x)
                     + sum_j z_j (modes[j](x) + transient_modes[j](t, x))

    Functions are only called with x in [0, length), and the field repeats outside it. They may
    work on arrays or on scalars alone.

    Parameters
    ----------
    mean : float, callable or array_like
        A number, a function of x, or values at the n points `i * length / n`, which are
        interpolated trigonometrically.
    modes : iterable
        One such profile per parameter: any iterable, or a 2-D array with one mode per row.
    length : float, optional
        The period in x.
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
        length: float = 2 * math.pi,
        inputs: Any = None,
        transient_mean: Function | None = None,
        transient_modes: Iterable[Function | None] | None = None,
    ) -> None:
        length = positive("length", length)
        self._variance_kept = 1.0
        modes = _listed("modes", modes)
        if not modes:
            raise ValueError("modes is empty; pass at least one mode, or [0.0] for a fixed field")
        dim = len(modes)
        inputs = Inputs(dim if inputs is None else inputs)
        transient_modes = (
            [None] * dim if transient_modes is None else _listed("transient_modes", transient_modes)
        )
        for name, count in ("inputs", inputs.dim), ("transient_modes", len(transient_modes)):
            if count != dim:
                raise ValueError(f"{name} has length {count}, but modes has {dim}; pass one each")

        names = ["mean", *(f"modes[{j}]" for j in range(dim))]
        profiles = [
            as_profile(name, value, length)
            for name, value in zip(names, [mean, *modes], strict=True)
        ]
        transients = [
            _as_transient(f"transient_{name}", value)
            for name, value in zip(names, [transient_mean, *transient_modes], strict=True)
        ]
        self._parts = Parts(length, inputs, profiles, transients)
        # A first evaluation reports a faulty function here, not in the middle of a fit.
        x = np.append(0.0, scattered(_TRIAL_POINTS, length))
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
        dim, length = integer("dim", dim), positive("length", length)
        modes, share = karhunen_loeve.of_kernel(kernel, dim, length)
        field = cls(mean, modes, length=length)
        field._variance_kept = share
        return field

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
        mean, modes, share = karhunen_loeve.of_samples(samples, integer("dim", dim))
        field = cls(mean, modes, length=length)
        field._variance_kept = share
        return field

    @property
    def dim(self) -> int:
        """The number of random parameters."""
        return self._parts.inputs.dim

    @property
    def length(self) -> float:
        """The period in x."""
        return self._parts.length

    @property
    def time_dependent(self) -> bool:
        """Whether the field has a transient part."""
        return any(self._parts.transients)

    @property
    def variance_kept(self) -> float:
        """The share of the variance that `from_covariance` or `from_samples` kept, else 1."""
        return self._variance_kept

    def __call__(self, t: float, x: ArrayLike, z: ArrayLike) -> Array:
        """Evaluate the field at one time.

        Parameters
        ----------
        t : float
            The time.
        x : array_like
            Positions, of any shape.
        z : array_like
            The parameters, shape (dim,) or (n, dim).

        Returns
        -------
        ndarray
            Shape `x.shape` or (n, *x.shape).
        """
        time = finite_array("t", t)
        if time.ndim:
            raise ValueError(f"t must be one number, got shape {time.shape}; loop over the times")
        x = finite_array("x", x)
        points, single = self._parts.inputs.check(z)
        table = self._parts.steady(x.ravel())
        if self.time_dependent:
            table += self._parts.transient(float(time), x.ravel())
        values = (table[0] + points @ table[1:]).reshape(len(points), *x.shape)
        return values[0] if single else values

    def __repr__(self) -> str:
        return (
            f"Field(dim={self.dim}, length={self.length:.6g}, "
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


def _listed(name: str, entries: Any) -> list[Any]:
    """The entries of an argument that holds one item per mode."""
    if isinstance(entries, str | bytes | Mapping | Set) or not np.iterable(entries):
        raise TypeError(
            f"{name} must be a list with one entry per mode, got {shown(entries)}; "
            "put a single mode in a list too"
        )
    if isinstance(entries, np.ndarray) and entries.ndim == 1 and entries.dtype != object:
        raise ValueError(
            f"{name} is an array of shape {entries.shape}, which is ambiguous; pass [array] for "
            "one mode on a grid, or list(array) for modes that are constant in x"
        )
    listed = list(entries)
    for j, pair in enumerate(pairwise(listed)):
        if _late_bound(*pair):
            warn(
                f"{name}[{j}] and {name}[{j + 1}] are the same function, since functions made in "
                "a loop all see its last value; bind the variable, as in `lambda x, j=j: ...`",
                UserWarning,
            )
            break
    return listed


def _late_bound(f: object, g: object) -> bool:
    """Whether f and g come from one definition in a loop and share all the variables they read."""
    if f is g or not (inspect.isfunction(f) and inspect.isfunction(g)):
        return False
    if f.__code__ is not g.__code__ or f.__defaults__ or f.__kwdefaults__:
        return False
    cells = list(zip(f.__closure__ or (), g.__closure__ or (), strict=True))
    outer = [f.__globals__[name] for name in f.__code__.co_names if name in f.__globals__]
    reads_variables = bool(cells) or any(np.isscalar(value) for value in outer)
    return reads_variables and all(a is b for a, b in cells)


def _as_transient(name: str, value: object) -> Profile | None:
    if value is None or (isinstance(value, int | float) and value == 0):
        return None
    if not callable(value):
        raise TypeError(
            f"{name} must be a function of (t, x) or None, got {shown(value)}; "
            f"put what does not change with time in {name.removeprefix('transient_')}"
        )
    return Profile(name, value)
