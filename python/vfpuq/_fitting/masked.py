"""What terms in the `unordered` inputs alone are worth as parents, where their own sizes mislead.

A plasma at rest in its mean field feels no collision rate, yet that rate scales its response to
every mode. Such a term nu is masked: it is small, and the terms above it are not. Predictions
assume s(nu + e_i) = s(nu) s(e_i) / s(0), so a solved nu + e_i shows the s(nu) that they need.
"""

from __future__ import annotations

from collections.abc import Iterator

from vfpuq._common.arguments import Array
from vfpuq._polynomials.indices import IndexSet


class Masked:
    """Its methods take the terms' own `sizes`, by row."""

    def __init__(self, terms: IndexSet, unordered: range) -> None:
        self._terms, self._unordered = terms, unordered
        self.presumed: dict[int, float] = {}  # by row, for every such term, until it has a partner
        # By row: s(e_i) and s(nu + e_i), for the largest e_i that outweighs nu.
        self._partners: dict[int, tuple[float, float]] = {}

    def observe(self, row: int, sizes: Array) -> None:
        """Take in a new term."""
        index = self._terms.indices[row]
        if all(j in self._unordered for j, _ in index):
            self.presumed[row] = 0.0
        for (i, degree), parent in zip(index, self._terms.parents(index), strict=True):
            if degree == 1 and parent in self.presumed:
                strength = sizes.item(self._terms.rows[((i, 1),)])
                if strength > self._partners.get(parent, (sizes.item(parent),))[0]:
                    self._partners[parent] = strength, sizes.item(row)

    def worths(self, constant: float) -> Iterator[tuple[int, float]]:
        """Each such term's row and worth, where `constant` stands for s(0)."""
        for row, presumed in self.presumed.items():
            strength, size = self._partners.get(row, (0.0, 0.0))
            yield row, constant * min(size / strength, 1) if strength else presumed
