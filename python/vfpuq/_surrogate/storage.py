"""A surrogate's file, as docs/formats.md lays it out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from vfpuq._common.arguments import Array, finite_array, integer, positive
from vfpuq._files import npz
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.layout import read_layout
from vfpuq._polynomials.indices import MultiIndex, downward_closed, entries, read_indices
from vfpuq._polynomials.polynomial import Terms
from vfpuq._surrogate.record import FitRecord, rows_of


def write(path: npz.PathLike, terms: Terms, shape: tuple[int, ...], record: FitRecord) -> None:
    meta = {
        "inputs": terms.inputs.describe(terms.basis.degrees),
        "method": record.method,
        "solves": record.solves,
        "converged": record.converged,
        "measured": record.measured,
        "weight": record.weight,
        "orthonormal": terms.orthonormal,
        "relative": record.relative,
        "outputs": record.layout and record.layout.describe(),
    }
    table = terms.coefficients.reshape(len(terms.indices), *shape)
    own = (
        {"coefficients": table, "points": record.points}
        if terms.orthonormal
        else {"surpluses": table}
    )
    if record.errors:
        own["errors"] = np.array(record.errors)
    npz.write(
        path,
        "surrogate",
        meta,
        degrees=entries(terms.indices),
        noise=terms.noise,
        error_estimate=np.array(record.error_estimate),
        solves_at=record.solves_at,
        sizes=record.sizes,
        failed=rows_of(record.failed, terms.inputs.dim),
        missing=rows_of(record.missing, terms.inputs.dim),
        **own,
    )


def read(file: npz.Reader) -> tuple[Inputs, Sequence[MultiIndex], Array, Array, FitRecord]:
    """The arguments of `Surrogate`, checked against each other."""
    inputs = Inputs.from_description(file.meta["inputs"])
    newer = file.version >= 2
    orthonormal = newer and file.field("orthonormal", bool)
    name = "coefficients" if orthonormal else "surpluses"
    coefficients = finite_array(name, file.array(name, "f"))
    terms = len(coefficients)
    npz.expect(coefficients.size > 0, "it has no terms")
    indices = read_indices(file, terms, inputs)
    points = _points(file, "points", inputs) if orthonormal else None
    if points is None:
        npz.expect(downward_closed(indices), "its indices are not a downward-closed set")
    else:
        npz.expect(len(points), "it has no points")
        npz.expect(not indices[0], "its first term is not the constant")
        npz.expect(len(set(indices)) == terms, "its indices are not distinct")
    layout = read_layout(file.meta.get("outputs"), coefficients.shape[1:])
    measured = file.field("measured", bool)
    errors = file.array("errors", "f", (len(layout.parts),)) if layout.named and measured else ()
    record = FitRecord(
        method=file.field("method", str),
        solves=integer("solves", file.meta["solves"], terms if points is None else len(points)),
        converged=file.field("converged", bool),
        error_estimate=float(file.array("error_estimate", "f", ())),
        measured=measured,
        weight=positive("weight", file.meta["weight"]),
        solves_at=file.array("solves_at", "i", (terms,)),
        sizes=file.array("sizes", "f", (terms,)),
        points=points,
        failed=_points(file, "failed", inputs) if newer else None,
        missing=_points(file, "missing", inputs) if newer else None,
        relative=newer and file.field("relative", bool),
        layout=layout,
        errors=tuple(map(float, errors)),
    )
    noise = finite_array("noise", file.array("noise", "f", (coefficients[0].size,)))
    return inputs, indices, coefficients, noise, record


def _points(file: npz.Reader, name: str, inputs: Inputs) -> Array:
    points = file.array(name, "f")
    npz.expect(points.shape[1:] == (inputs.dim,), f"{name} has shape {points.shape}")
    return inputs.check(points, name)[0]
