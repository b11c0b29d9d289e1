"""A surrogate's file, as docs/formats.md lays it out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from vfpuq._common.arguments import Array, finite_array, integer, positive
from vfpuq._files import npz
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.indices import MultiIndex, downward_closed, entries, read_indices
from vfpuq._polynomials.polynomial import Terms
from vfpuq._surrogate.record import FitRecord


def write(path: npz.PathLike, terms: Terms, shape: tuple[int, ...], record: FitRecord) -> None:
    meta = {
        "inputs": terms.inputs.describe(terms.basis.degrees),
        "method": record.method,
        "solves": record.solves,
        "converged": record.converged,
        "measured": record.measured,
        "weight": record.weight,
    }
    npz.write(
        path,
        "surrogate",
        meta,
        degrees=entries(terms.indices),
        surpluses=terms.coefficients.reshape(len(terms.indices), *shape),
        noise=terms.noise,
        error_estimate=np.array(record.error_estimate),
        solves_at=record.solves_at,
        sizes=record.sizes,
    )


def read(file: npz.Reader) -> tuple[Inputs, Sequence[MultiIndex], Array, Array, FitRecord]:
    """The arguments of `Surrogate`, checked against each other."""
    inputs = Inputs.from_description(file.meta["inputs"])
    surpluses = finite_array("surpluses", file.array("surpluses", "f"))
    terms = len(surpluses)
    npz.expect(surpluses.size > 0, "it has no terms")
    indices = read_indices(file, terms, inputs)
    npz.expect(downward_closed(indices), "its indices are not a downward-closed set")
    record = FitRecord(
        method=file.field("method", str),
        solves=integer("solves", file.meta["solves"], terms),
        converged=file.field("converged", bool),
        error_estimate=float(file.array("error_estimate", "f", ())),
        measured=file.field("measured", bool),
        weight=positive("weight", file.meta["weight"]),
        solves_at=file.array("solves_at", "i", (terms,)),
        sizes=file.array("sizes", "f", (terms,)),
    )
    noise = finite_array("noise", file.array("noise", "f", (surpluses[0].size,)))
    return inputs, indices, surpluses, noise, record
