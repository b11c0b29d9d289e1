"""The test problems of Jin, Zhu and Zuazua."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, flag, integer, option
from vfpuq._common.errors import Cautions
from vfpuq._kinetic import schemes
from vfpuq._kinetic.field.field import Field
from vfpuq._kinetic.settings import Settings
from vfpuq._kinetic.start import maxwellian
from vfpuq._kinetic.vfp import VFP, from_scheme

CASES: dict[str, Callable[[int], float]] = {
    "a": lambda j: 0.5**j,
    "b": lambda j: 1 / j**2,
    "c": lambda j: 1 / j,
}
_PAPERS_NX = 32
_MOST_MODES = 30_000  # a `Field` finds no wavenumber above 2^15


def benchmark(case: str, *, dim: int = 100, time_dependent: bool = False, **keywords: Any) -> VFP:
    """One of the paper's test problems.

    The field is E = sin(x) / 2 + sum_j z_j c_j cos(j x), with z_j uniform on [-1, 1], and the start
    is the equilibrium plus sin(x) M(v). On the paper's 32 points the higher modes are unresolved by
    design, so that alone gives no warning.

    Parameters
    ----------
    case : {"a", "b", "c"}
        The amplitudes c_j are 2^-j, j^-2 or 1 / j.
    dim : int, optional
        The number of modes.
    time_dependent : bool, optional
        Whether to add c_j / (1 + t)^2 to each mode.
    **keywords
        As for `VFP`, except that `scheme` defaults to the paper's "imex".

    Returns
    -------
    VFP
        The model.

    Examples
    --------
    >>> import vfpuq as vq
    >>> vq.benchmark("b")
    VFP(dim=100, scheme='imex', epsilon=1, final_time=0.1, shape=(32, 64), steps=5)
    """
    amplitude = CASES[option("case", case, CASES)]
    time_dependent = flag("time_dependent", time_dependent)
    if integer("dim", dim) > _MOST_MODES:
        raise ValueError(f"dim must be at most {_MOST_MODES}, got {dim}; lower it")
    numbers = range(1, dim + 1)
    modes = [partial(_mode, amplitude(j), j) for j in numbers]
    transients = [partial(_fading, amplitude(j)) for j in numbers] if time_dependent else None
    field = Field(_mean, modes, transient_modes=transients)
    defaults = {"scheme": "imex", "perturbation": _perturbation}
    arguments = inspect.signature(VFP).bind(field, **(defaults | keywords))
    arguments.apply_defaults()
    settings = Settings(**arguments.arguments)
    cautions = Cautions(known=["fourier"] if settings.nx == _PAPERS_NX else [])
    return from_scheme(schemes.build(settings, cautions))


def _mean(x: Array) -> Array:
    return np.sin(x) / 2


def _mode(amplitude: float, j: int, x: Array) -> Array:
    return amplitude * np.cos(j * x)


def _fading(amplitude: float, t: float, x: Array) -> float:
    return amplitude / (1 + t) ** 2


def _perturbation(x: Array, v: Array) -> Array:
    return np.sin(x) * maxwellian(v)
