"""From a prior on infinitely many terms to a fit on a few.

The terms of largest prior variance are kept. What the others would add at point i,
K(u_i, u_i) - sum_kept var_t p_t(u_i)^2, counts as noise there.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis
from vfpuq._polynomials.indices import MultiIndex
from vfpuq._regression.data import table
from vfpuq._regression.ridge import chunks

_UNSEEN = 1e-4  # a term with this share of the noise over n has no effect on the fit


class Terms(NamedTuple):
    indices: list[MultiIndex]  # the constant first
    variances: Array  # of the others
    noise: Array  # at each point


def likeliest(weights: dict[int, Array], count: int) -> tuple[list[MultiIndex], Array]:
    """Up to `count` terms but for the constant, by falling prod_j w(j, nu_j), with those products.

    The best products over j inputs extend the best over j - 1, so no others need be kept.
    """
    indices: list[MultiIndex] = [()]
    variances = np.ones(1)
    for j, row in sorted(weights.items()):
        products = np.outer(np.append(1.0, row), variances).ravel()
        products[0] = np.inf  # the constant stays, and stays first
        hopeful = np.flatnonzero(products > 0)
        kept = hopeful[np.argsort(-products[hopeful], kind="stable")[: count + 1]]
        degrees, parents = np.divmod(kept, len(variances))
        pairs = zip(parents.tolist(), degrees.tolist(), strict=True)
        indices = [(*indices[t], (j, k)) if k else indices[t] for t, k in pairs]
        variances = np.append(1.0, products[kept[1:]])
    return indices[1:], variances[1:]


def truncate(
    inputs: Inputs,
    points: Array,
    noise: Array,
    interacting: dict[int, Array],
    additive: dict[int, Array],
    count: int,
) -> Terms:
    """Keep `count` terms of a prior, in which the `additive` inputs enter no products."""
    indices, variances = likeliest(interacting, count)
    indices += [((j, k + 1),) for j, row in additive.items() for k in range(len(row))]
    variances = np.concatenate([variances, *additive.values()])
    kept = np.argsort(-variances, kind="stable")[:count]
    kept = kept[: max(1, (variances[kept] > _UNSEEN * noise.min() / len(points)).sum())]
    indices, variances = [(), *(indices[t] for t in kept)], variances[kept]

    def spread(j: int, row: Array) -> Array:
        values = table(inputs, points, j, len(row))
        return row[: len(values)] @ values**2

    diagonal = np.expm1(sum(np.log1p(spread(*item)) for item in interacting.items()))
    diagonal += sum(spread(*item) for item in additive.items())
    basis = ProductBasis(inputs, indices[1:], orthonormal=True)
    covered = np.concatenate([variances @ basis(points[rows]) ** 2 for rows in chunks(len(points))])
    return Terms(indices, variances, noise + np.maximum(diagonal - covered, 0))
