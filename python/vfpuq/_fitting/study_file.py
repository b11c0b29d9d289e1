"""The solves in a study's file, as in docs/formats.md."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, finite_array
from vfpuq._files import npz
from vfpuq._fitting.greedy import Key
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.indices import entries, read_indices


class Solves(NamedTuple):
    """Those told, in the order told, and then those pending."""

    keys: list[Key]
    points: Array
    results: list[Array | None]  # of those told; None for a failure


def write(path: npz.PathLike, inputs: Inputs, settings: dict[str, Any], solves: Solves) -> None:
    keys, points, results = solves
    degrees = entries([() if isinstance(key, int) else key for key in keys])
    highest = np.ones(inputs.dim, dtype=np.int64)
    np.maximum.at(highest, degrees[:, 1], degrees[:, 2])
    failed = [row for row, value in enumerate(results) if value is None]
    npz.write(
        path,
        "study",
        {"inputs": inputs.describe(highest), **settings, "failed": failed},
        checks=np.array([key if isinstance(key, int) else -1 for key in keys], dtype=np.int64),
        degrees=degrees,
        points=points,
        values=np.array([value for value in results if value is not None]),
    )


def read_solves(file: npz.Reader, inputs: Inputs) -> Solves:
    checks = file.array("checks", "i").tolist()
    indices = read_indices(file, len(checks), inputs)
    pairs = list(zip(checks, indices, strict=True))
    npz.expect(all(n == -1 or not index for n, index in pairs), "its checks and degrees disagree")
    keys = [index if n == -1 else n for n, index in pairs]
    points = finite_array("points", file.array("points", "f", (len(keys), inputs.dim)))
    values = finite_array("values", file.array("values", "f"))
    npz.expect(values.size or not len(values), "its values are empty")
    results: list[Array | None] = [values[row, ...] for row in range(len(values))]
    for row in file.meta.get("failed", []):
        npz.expect(0 <= row <= len(results), "its failures disagree")
        results.insert(row, None)
    npz.expect(len(results) <= len(keys) == len(set(keys)), "its solves disagree")
    # Every parent of a solve has been told, except that the constant may be pending. An index is
    # hashed as sum_j degree_j w_j modulo 2^64, so its parent in input j is that minus w_j.
    rows, dims, degrees = file.array("degrees", "i").T
    weights = np.random.default_rng(0).integers(2**63, size=inputs.dim)[dims]
    hashes = np.zeros(len(keys), dtype=np.int64)
    np.add.at(hashes, rows, degrees * weights)
    known = np.append(hashes[: len(results)][np.array(checks[: len(results)]) == -1], [0])
    complete = np.isin(hashes[rows] - weights, known).all() and (() in keys or not len(rows))
    npz.expect(complete, "a solve is missing")
    return Solves(keys, points, results)
