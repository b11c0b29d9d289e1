"""Weighted Leja sequences and the orthonormal polynomials of the same weight w.

u_n = argmax sqrt(w(u)) prod_{l < n} |u - u_l|
u p_k = b_k p_{k+1} + a_k p_k + b_{k-1} p_{k-1},    p_0 = 1
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import frozen

# A point's score is the logarithm of the product that a new node maximises.
_TIE = 1e-10  # scores this close differ only by rounding, and the larger point wins
_NEAR = 0.1  # the grid misses a peak's score by less, so only peaks this near the best can win
_NEWTON_STEPS = 5  # from the nearest grid point, these reach a peak to rounding

# Each grid has many points between neighbouring nodes, up to the highest degree.
_LEGENDRE_DEGREE, _LEGENDRE_POINTS = 1000, 2**15
_HERMITE_DEGREE, _HERMITE_POINTS = 250, 2**14
_HERMITE_REACH = 36  # n nodes reach about 2 sqrt(n), which is 32 at the highest degree


@dataclass(frozen=True, eq=False)
class Weight:
    """A density on an increasing grid, with its recurrence up to the last reliable degree."""

    grid: Array
    log_density: Array
    a: Array
    b: Array
    precision: float | None = None  # c if w = exp(-c u^2 / 2), which lets nodes leave the grid

    def next_node(self, nodes: Array, score: Array) -> float:
        """The point with the highest score, given the scores on the grid."""
        if self.precision is None:
            u, value = self.grid, score
        else:
            near = 1 + np.flatnonzero(score[1:-1] >= score.max() - _NEAR)
            u = self.grid[near[(score[near] >= score[near - 1]) & (score[near] >= score[near + 1])]]
            for _ in range(_NEWTON_STEPS):  # safe, as the score is concave between nodes
                pull = 1 / (u[:, None] - nodes)
                gradient = pull.sum(axis=1) - self.precision * u / 2
                u = u + gradient / ((pull * pull).sum(axis=1) + self.precision / 2)
            u = np.concatenate([self.grid[:1], u, self.grid[-1:]])
            value = np.log(np.abs(u[:, None] - nodes)).sum(axis=1) - self.precision * u * u / 4
        return float(u[value >= value.max() - _TIE][-1])


class Family:
    """The nodes and recurrence shared by inputs with the same distribution of u.

    The given tables are kept as they are; `weight` is called only to go beyond them. Threads need
    no lock: the state is replaced whole, and every extension computes the same numbers.
    """

    def __init__(
        self, weight: Callable[[], Weight], max_degree: int, nodes: Array, a: Array, b: Array
    ) -> None:
        self.weight = weight
        self.max_degree = max_degree
        self._sequence: tuple[Array, Array | None] = (frozen(nodes), None)
        self._recurrence = (frozen(a), frozen(b))

    def nodes(self, n: int) -> Array:
        """The first `n` nodes."""
        known, score = self._sequence
        if 0 <= n <= len(known):
            return known[:n]
        weight = self._weight_for(n)
        scored = 0 if score is None else len(known)
        score = weight.log_density / 2 if score is None else score.copy()
        nodes = np.concatenate([known, np.empty(n - len(known))])
        with np.errstate(divide="ignore"):
            for k in range(scored, n):
                if k >= len(known):
                    nodes[k] = weight.next_node(nodes[:k], score)
                score += np.log(np.abs(weight.grid - nodes[k]))
        self._sequence = (frozen(nodes), score)
        return nodes[:n]

    def recurrence(self, n: int) -> tuple[Array, Array]:
        """The first `n` of a_k and of b_k."""
        a, b = self._recurrence
        if not 0 <= n <= len(a):
            weight = self._weight_for(n)
            a = frozen(np.concatenate([a, weight.a[len(a) :]]))
            b = frozen(np.concatenate([b, weight.b[len(b) :]]))
            self._recurrence = (a, b)
        return a[:n], b[:n]

    def _weight_for(self, n: int) -> Weight:
        check_count(n, self.max_degree)
        weight = self.weight()
        check_count(n, len(weight.a) - 1)
        return weight


def check_count(n: int, max_degree: int) -> None:
    """Refuse more nodes than are reliable."""
    if not 0 <= n <= max_degree + 1:
        raise ValueError(
            f"n must be between 0 and {max_degree + 1}, the number of reliable nodes for this "
            f"distribution, got {n}; ask for fewer"
        )


def grid_family(weight: Weight) -> Family:
    """The family of a tabulated weight with mean zero."""
    source = functools.partial(_same, weight)  # unlike a lambda, this can be pickled
    return Family(source, len(weight.a) - 1, np.zeros(1), weight.a, weight.b)


def _same(weight: Weight) -> Weight:
    return weight


@functools.cache
def _legendre() -> Weight:
    # The sine crowds the grid towards the ends, as the nodes are crowded.
    grid = np.sin(np.linspace(-np.pi / 2, np.pi / 2, _LEGENDRE_POINTS))
    k = np.arange(1.0, LEGENDRE.max_degree + 2)
    return Weight(grid, np.zeros_like(grid), np.zeros_like(k), k / np.sqrt(4 * k * k - 1), 0.0)


@functools.cache
def _hermite() -> Weight:
    grid = np.linspace(-_HERMITE_REACH, _HERMITE_REACH, _HERMITE_POINTS)
    k = np.arange(1.0, HERMITE.max_degree + 2)
    return Weight(grid, -grid * grid / 2, np.zeros_like(k), np.sqrt(k), 1.0)


LEGENDRE = Family(_legendre, _LEGENDRE_DEGREE, np.zeros(1), np.empty(0), np.empty(0))
ONE_NODE = Family(_legendre, 0, np.zeros(1), np.zeros(1), np.ones(1))  # for a constant
HERMITE = Family(_hermite, _HERMITE_DEGREE, np.zeros(1), np.empty(0), np.empty(0))
