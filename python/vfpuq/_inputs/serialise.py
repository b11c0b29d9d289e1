"""Inputs as strict JSON, laid out in docs/formats.md, and back. Nothing read here is trusted."""

from __future__ import annotations

import functools
import math
from dataclasses import asdict
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, Ints, shown
from vfpuq._inputs.distribution import (
    SCORES,
    BaseDistribution,
    Distribution,
    histogram,
    named_generator,
)
from vfpuq._inputs.leja import LEGENDRE, Family, Weight
from vfpuq._inputs.maps import Map, closed_form, of_kind
from vfpuq._inputs.marginal import Marginal
from vfpuq._inputs.parsing import input_count

_QUANTILE_DIGITS = 7  # relative to the spread: as many as the tabulation is good for
_SAME_MAP = 1e-6  # in u; two tabulations of one map agree to this


def saved_distribution(marginal: Marginal) -> Distribution:
    """The distribution as a file holds it: a user's class becomes a table of quantiles."""
    distribution = marginal.distribution
    if distribution.base.source is None:
        return distribution
    from scipy.special import ndtr

    table = marginal.standardisation.table
    assert table is not None  # a user's class is always tabulated
    quantiles = np.interp(ndtr(SCORES), *table)
    # Rounded, so that the last bits of another machine's arithmetic give the same table.
    digits = _QUANTILE_DIGITS - math.floor(math.log10(marginal.standardisation.map.unit))
    quantiles = np.clip(np.round(quantiles, digits), *distribution.base.support)
    return Distribution(
        BaseDistribution("quantiles", distribution.base.support, (tuple(quantiles.tolist()),)),
        distribution.loc,
        distribution.scale,
    )


def write_distribution(distribution: Distribution) -> dict[str, Any]:
    return {
        "name": distribution.base.name,
        "parameters": [p if math.isfinite(p) else str(p) for p in distribution.base.parameters],
        "table": [list(row) for row in distribution.base.table],
        "loc": distribution.loc,
        "scale": distribution.scale,
    }


def write_tables(marginals: list[Marginal], degrees: Ints) -> dict[str, Any]:
    """The maps of `marginals`, and their families up to `degrees`."""
    counts: dict[Family, int] = {}
    for marginal, degree in zip(marginals, degrees.tolist(), strict=True):
        family = marginal.family
        # A file cannot hold the user's class, so it must hold every degree now.
        if marginal.distribution.base.name in ("custom", "quantiles"):
            degree = family.max_degree
        counts[family] = max(counts.get(family, 0), min(degree, family.max_degree) + 1)
    position = {family: i for i, family in enumerate(counts)}
    return {
        "maps": [
            asdict(m.map) | {"max_degree": m.max_degree, "family": position[m.family]}
            for m in marginals
        ],
        "families": [
            {
                "nodes": family.nodes(n).tolist(),
                "a": family.recurrence(n)[0].tolist(),
                "b": family.recurrence(n)[1].tolist(),
                "max_degree": family.max_degree,
            }
            for family, n in counts.items()
        ],
    }


def read(description: Any) -> tuple[list[str] | None, list[Marginal], Ints]:
    """Names, distinct marginals, and each input's position among them."""
    dim = input_count("dim", _get(description, "dim", int))
    names = _get(description, "names", list, type(None))
    if names is not None:
        valid = all(isinstance(name, str) for name in names) and len(set(names)) == len(names)
        _require(valid and len(names) == dim, f"names must be {dim} distinct strings", names)
    entries = _get(description, "laws", list)
    index = _get(description, "index", list, type(None))
    if index is None:
        _require(len(entries) == 1, "without an index there must be one law", entries)
    else:
        valid = all(type(i) is int for i in index) and set(index) == set(range(len(entries)))
        _require(valid and len(index) == dim, "index must give each input one of the laws", index)
    distributions = [_read_distribution(entry) for entry in entries]
    if "maps" in description or "families" in description:
        marginals = _read_tables(description, distributions)
    else:
        marginals = [Marginal(distribution) for distribution in distributions]
    return names, marginals, np.array(index or np.zeros(dim), dtype=np.int64)


def same_histograms(one: dict[str, Any], other: dict[str, Any]) -> bool:
    """Whether two entries of `laws` are one histogram, with its bins cut or scaled differently."""
    if not one.get("name") == other.get("name") == "histogram":
        return False
    try:
        return _read_distribution(one).same_as(_read_distribution(other))
    except (ValueError, OverflowError):
        return False


def _read_distribution(entry: Any) -> Distribution:
    name = _get(entry, "name", str)
    listed = [float(p) if p in ("inf", "-inf") else p for p in _get(entry, "parameters", list)]
    _require(all(type(p) in (int, float) for p in listed), "parameters must be numbers", listed)
    parameters = tuple(map(float, listed))
    table = [_numbers("table", row) for row in _get(entry, "table", list)]
    if name == "histogram":
        _require(len(table) == 2 and not parameters, "a histogram has edges and heights", entry)
        base = histogram("a histogram", *table)
    elif name == "quantiles":
        valid = len(parameters) == 2 and [len(row) for row in table] == [len(SCORES)]
        _require(valid, f"a custom law has a support and {len(SCORES)} quantiles", entry)
        row = table[0].tolist()
        chain = [parameters[0], *row, parameters[1]]
        valid = chain == sorted(chain) and 0 < row[-1] - row[0] < math.inf
        _require(valid, "quantiles must increase within the support", row)
        base = BaseDistribution(name, parameters, (tuple(row),))
    else:
        count = 0
        if name not in ("uniform", "constant"):
            generator = named_generator(name)
            _require(generator is not None, "a law must be a continuous one of scipy.stats", name)
            count = generator.numargs
        _require(len(parameters) == count and not table, f"{name} has {count} parameters", entry)
        base = BaseDistribution(name, parameters)
    return Distribution(base, _number(entry, "loc"), _number(entry, "scale")).check("a law")


def _read_tables(description: Any, distributions: list[Distribution]) -> list[Marginal]:
    maps, stored = _get(description, "maps", list), _get(description, "families", list)
    _require(len(maps) == len(distributions), "there must be one map per law", maps)
    families: dict[int, Family] = {}
    marginals = []
    for distribution, entry in zip(distributions, maps, strict=True):
        constants = (_number(entry, key) for key in ("origin", "unit", "shift", "width"))
        map_ = Map(_get(entry, "kind", str), *constants)
        _require(_suits(map_, distribution), f"the map must suit {distribution}", entry)
        i = _get(entry, "family", int)
        _require(0 <= i < len(stored), "family must be a position in families", i)
        if i not in families:
            families[i] = _read_family(stored[i], distribution, map_)
        marginal = Marginal(distribution, map_, families[i])
        marginal.max_degree = degree = _get(entry, "max_degree", int)
        _require(0 <= degree <= families[i].max_degree, "max_degree is out of range", degree)
        _require((degree == 0) == distribution.constant, "only a constant has max_degree 0", degree)
        marginals.append(marginal)
    _require(len(families) == len(stored), "every family must be in use", stored)
    return marginals


def _suits(map_: Map, distribution: Distribution) -> bool:
    unbounded = math.inf in map(abs, distribution.support)
    if map_.kind == "affine":
        valid = (map_.shift, map_.width) == (0, 1)
    elif map_.kind == "log":
        valid = map_.origin <= distribution.support[0]
    elif map_.kind == "probit":
        # A parameter whose reciprocal overflows can abort the process inside SciPy's ppf.
        tiny = any(0 < abs(p) < 1e-300 for p in distribution.base.parameters)
        valid = (
            unbounded
            and not tiny
            and not distribution.base.table
            and distribution.base.defines("_ppf")
        )
    else:
        valid = unbounded and map_.kind == "asinh"
    return valid and map_.unit > 0 and map_.width > 0


def _read_family(entry: Any, distribution: Distribution, map_: Map) -> Family:
    nodes, a, b = (_numbers(key, _get(entry, key, list)) for key in ("nodes", "a", "b"))
    degree = _get(entry, "max_degree", int)
    _require(degree <= LEGENDRE.max_degree, "max_degree is out of range", degree)
    valid = 1 <= len(nodes) == len(a) == len(b) <= degree + 1
    _require(valid, "nodes, a and b must have one length, of at most max_degree + 1", entry)
    _require(len(np.unique(nodes)) == len(nodes), "nodes must be distinct", entry["nodes"])
    _require(bool((b > 0).all()), "b must be positive", entry["b"])
    return Family(_Continuation(distribution, map_), degree, nodes, a, b)


class _Continuation:
    """Computes the weight of a saved family, which only a fit beyond its saved degree needs."""

    def __init__(self, distribution: Distribution, map_: Map) -> None:
        self.distribution, self.map = distribution, map_

    @functools.cached_property
    def weight(self) -> Weight:
        """That of the saved map, even if this version of SciPy would lead to another."""
        base, saved = self.distribution.base, self.map
        try:
            found = closed_form(base) or of_kind(base, saved.kind)
            ours = found.map_for(self.distribution)
            gaps = (
                (ours.origin - saved.origin) / saved.unit,
                ours.unit / saved.unit - 1,
                ours.shift - saved.shift,
                ours.width / saved.width - 1,
            )
            if ours.kind != saved.kind or max(map(abs, gaps)) > _SAME_MAP:
                raise ValueError("its constants differ here")
        except ValueError as error:
            raise ValueError(
                f"the saved nodes of {base.name} use the {saved.kind} map, which this version "
                f"cannot extend ({error}); start a new fit"
            ) from error
        return found.family.weight()

    def __call__(self) -> Weight:
        return self.weight


def _require(condition: bool, rule: str, value: object) -> None:
    if not condition:
        raise ValueError(f"{rule}, got {shown(value)}")


def _get(entry: Any, key: str, *types: type) -> Any:
    _require(isinstance(entry, dict) and key in entry, f"expected an object with {key!r}", entry)
    _require(type(entry[key]) in types, f"{key} has the wrong type", entry[key])
    return entry[key]


def _number(entry: Any, key: str) -> float:
    return float(_numbers(key, [_get(entry, key, int, float)])[0])


def _numbers(key: str, values: Any) -> Array:
    valid = isinstance(values, list) and all(
        type(value) in (int, float) and abs(value) < math.inf for value in values
    )
    _require(valid, f"{key} must hold finite numbers", values)
    return np.array(values, dtype=np.float64)
