"""The map and the nodes of an input, recovered from the points at which it was solved.

Which map suits a heavy tail depends on how far SciPy's tail functions reach, and a tabulated node
on where its grid fell. Both change between versions of SciPy. The first two nodes tell the maps
apart, and the solved points then serve as the nodes, so every solve stays at exactly its own.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._inputs.inputs import Inputs
from vfpuq._inputs.leja import Family
from vfpuq._inputs.maps import NUMERICAL_KINDS, closed_form, of_kind
from vfpuq._inputs.marginal import Marginal

_ROUNDING = 1e-13  # relative; a point this close to our node is at it
# How far in u the first and the second node may lie from ours under the same map. The first is a
# mean or a median, and the second a point of a grid. Under another map they move by 0.1 and more.
_SLACK = 1e-4, 0.03


def recovered(inputs: Inputs, solves: Iterable[tuple[Sequence[tuple[int, int]], Array]]) -> Inputs:
    """Inputs with their nodes at these solves, each a multi-index and its point.

    An input that no map can give such nodes stays as it is, so the caller must check the points.
    """
    solved: dict[Marginal, dict[int, float]] = {
        m: {} for m in set(inputs.marginals) if not closed_form(m.distribution.base)
    }
    unseen = set(range(inputs.dim))  # the inputs that no solve has yet had at their first node
    for index, point in solves if solved else ():
        at_first = unseen.difference(j for j, _ in index)
        unseen -= at_first
        for j, degree in [*index, *((j, 0) for j in sorted(at_first))]:
            solved.get(inputs.marginals[j], {}).setdefault(degree, point.item(j))
    found = {marginal: _recovered(marginal, nodes) for marginal, nodes in solved.items()}
    if all(new is old for old, new in found.items()):
        return inputs
    return Inputs.of(inputs.names, [found.get(m, m) for m in inputs.marginals])


def _recovered(marginal: Marginal, solved: Mapping[int, float]) -> Marginal:
    """A marginal whose node of each degree is `solved[degree]`; if none fits, the one given."""
    if not solved:
        return marginal
    for candidate in _candidates(marginal):
        with suppress(ValueError):  # a degree or a point that this map does not have
            count = max(*solved, 1) + 1
            points, own = candidate.points(count), candidate.nodes(count)
            u = {k: own.item(k) for k in solved}
            for k, x in solved.items():
                if not abs(x - points[k]) <= _ROUNDING * (abs(x) + candidate.map.unit):
                    u[k] = float(candidate.to_standard([x])[0])
            if all(u[k] == own[k] for k in u):
                return candidate
            # A symmetric weight has two equally good second nodes.
            if all(abs(abs(u[k]) - abs(own[k])) < _SLACK[k] for k in (0, 1) if k in u):
                return Marginal(marginal.distribution, candidate.map, _through(candidate.family, u))
    return marginal


def _candidates(marginal: Marginal) -> Iterator[Marginal]:
    yield marginal
    for kind in NUMERICAL_KINDS:
        if kind != marginal.map.kind:
            with suppress(ValueError):
                found = of_kind(marginal.distribution.base, kind)
                yield Marginal(
                    marginal.distribution, found.map_for(marginal.distribution), found.family
                )


def _through(family: Family, u: Mapping[int, float]) -> Family:
    """The family with these nodes. It chooses for itself those between and beyond them."""
    a, b = family.recurrence(family.max_degree + 1)

    def starting(nodes: list[float]) -> Family:
        return Family(family.weight, family.max_degree, np.array(nodes), a, b)

    nodes = [u.get(0, 0.0)]
    for k in range(1, max(u) + 1):
        nodes.append(u[k] if k in u else starting(nodes).nodes(k + 1).item(k))
    if len(set(nodes)) < len(nodes):
        raise ValueError("nodes must be distinct")
    return starting(nodes)
