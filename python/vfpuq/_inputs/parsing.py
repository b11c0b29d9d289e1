"""From the distributions and numbers that a user gives to marginals."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, Ints, integer, shown
from vfpuq._inputs.distribution import UNIFORM, Distribution, parse
from vfpuq._inputs.marginal import Marginal

MAX_DIM = 1_000_000  # keeps a mistyped count or a damaged file from exhausting memory


def leja(n: int, distribution: Any = None) -> Array:
    """The first Leja nodes of a distribution: the values at which a fit solves for that input.

    Parameters
    ----------
    n : int
        The number of nodes.
    distribution : frozen scipy.stats distribution, optional
        A continuous distribution, by default uniform on [-1, 1].

    Returns
    -------
    ndarray
        Shape (n,), in the distribution's own units. A longer sequence starts with the same nodes.

    Examples
    --------
    >>> import vfpuq as vq
    >>> vq.leja(3).tolist()
    [0.0, 1.0, -1.0]
    """
    n = integer("n", n, minimum=0)
    parsed = UNIFORM if distribution is None else parse(distribution, "distribution")
    return marginal_of(parsed, "distribution").points(n).copy()


def input_count(name: str, value: object) -> int:
    dim = integer(name, value)
    if dim > MAX_DIM:
        raise ValueError(f"{name} must be at most {MAX_DIM}, got {shown(dim)}; use fewer inputs")
    return dim


def parse_all(spec: Any) -> tuple[list[str] | None, list[Marginal], Ints]:
    """Names, distinct marginals, and each input's position among them."""
    names = list(spec) if isinstance(spec, Mapping) else None
    if names is None and not isinstance(spec, list | tuple):
        raise TypeError(
            f"inputs must be a count, or a list or dict of frozen scipy.stats distributions, "
            f"got {shown(spec)}; put a single distribution in a list"
        )
    if not spec:
        raise ValueError(f"inputs is empty, got {shown(spec)}; pass at least one distribution")
    input_count("the length of inputs", len(spec))
    if names and not all(isinstance(key, str) for key in names):
        raise TypeError(f"the keys of inputs must be strings, got {shown(names)}; name each input")
    position: dict[Distribution, int] = {}
    seen: dict[int, int] = {}
    entries = list(spec.items() if names else enumerate(spec))
    distinct: list[Marginal] = []
    for key, given in entries:
        if id(given) not in seen:
            distribution = parse(given, f"inputs[{key!r}]")
            if distribution not in position:
                position[distribution] = len(distinct)
                distinct.append(marginal_of(distribution, f"inputs[{key!r}]"))
            seen[id(given)] = position[distribution]
    index = np.array([seen[id(given)] for _, given in entries], dtype=np.int64)
    return names and list(map(str, names)), distinct, index


def marginal_of(distribution: Distribution, name: str) -> Marginal:
    try:
        return Marginal(distribution)
    except (ValueError, TypeError, ArithmeticError, RuntimeError) as error:
        raise ValueError(
            f"{name} cannot be used, got {distribution}: {error}; pass a uniform input and apply "
            "the ppf inside the model, or a density that takes arrays and integrates to 1 on its "
            "support"
        ) from error
