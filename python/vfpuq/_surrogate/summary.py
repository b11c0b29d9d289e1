"""A surrogate in words. An error is shown only if it was measured."""

from __future__ import annotations

import math
import textwrap

import numpy as np

from vfpuq._common.arguments import Array, shown
from vfpuq._common.arrays import norms, total_norm
from vfpuq._polynomials.basis import basis_norm, newton_tables
from vfpuq._polynomials.polynomial import ROUNDING_MARGIN, Expansion, Terms
from vfpuq._surrogate.record import FitRecord, rows_of

# A measured error of this share of the standard deviation may truly be twice that, and then leaves
# a sixth of the variance unexplained.
UNRELIABLE_SHARE = 0.2
_POINTS_SHOWN = 3
_COORDINATES_SHOWN = 8
_LABEL, _WIDTH = 16, 100  # columns


def term_sizes(terms: Terms, coefficients: Array) -> Array:
    """The Euclidean norm of each coefficient, times the L2 norm of its term's basis function."""
    if terms.orthonormal:
        return norms(coefficients)
    tables = newton_tables(terms.inputs)
    return norms(coefficients) * np.array([basis_norm(tables, index) for index in terms.indices])


def brief_error(record: FitRecord) -> str:
    if not _has_evidence(record):
        return "error unchecked: use validate"
    if record.errors and record.layout:
        pairs = zip(record.layout.names, record.errors, strict=True)
        return "error about " + ", ".join(f"{error:.2g} in {name}" for name, error in pairs)
    return f"error about {record.error_estimate:.2g}{' of the std' if record.relative else ''}"


def summarise(fits: dict[str, tuple[Terms, FitRecord, Expansion]], most_inputs: int) -> str:
    """`fits` has each named output, or the one output under an empty name."""
    terms, record, _ = next(iter(fits.values()))
    degrees, dim = terms.basis.degrees, terms.inputs.dim
    rows = {
        "terms": f"{len(terms.indices)}, from {record.solves} solves ({record.method})",
        "inputs": f"{np.count_nonzero(degrees)} of {dim} in use, up to degree {degrees.max()}",
    }
    if len(failed := rows_of(record.failed, dim)):
        rows["failed solves"] = _listed(failed)
    if len(missing := rows_of(record.missing, dim)):
        rows["missing solves"] = (
            f"{_listed(missing)}; inputs may be left out of the fit until these are passed to "
            "Study.tell or Study.fail"
        )
    lines = _lines(rows)
    for name, fit in fits.items():
        lines += _output(name, *fit, most_inputs)
    return "\n".join(lines)


def _output(
    name: str, terms: Terms, record: FitRecord, expansion: Expansion, most_inputs: int
) -> list[str]:
    shape, names = expansion.shape, terms.inputs.names
    rows = {"output": f"{name}, shape {shape}"} if name else {"output shape": f"{shape}"}
    if record.layout and (labels := record.layout.parts[0].labels):
        rows["labels"] = " by ".join(shown(list(axis)) for axis in labels)
    rows["error estimate"] = _error(record)
    if _unreliable(terms, record, expansion):
        rows["warning"] = (
            f"the error is above {UNRELIABLE_SHARE} of the standard deviation, so the statistics "
            "are unreliable; fit with more solves"
        )
    lines = _lines(rows)
    first, total = expansion.sobol(aggregate=True)
    ranked = [j for j in np.argsort(-total, kind="stable") if total[j] > 0]
    width = max([5, *(len(names[j]) for j in ranked)])
    if ranked:
        lines.append(f"{'Sobol indices':{_LABEL}}{'input':<{width}}  first   total")
    for j in ranked[:most_inputs]:
        lines.append(f"{'':{_LABEL}}{names[j]:<{width}}  {first[j]:.4f}  {total[j]:.4f}")
    return lines


def _lines(rows: dict[str, str]) -> list[str]:
    return [
        textwrap.fill(
            text, _WIDTH, initial_indent=f"{label:{_LABEL}}", subsequent_indent=" " * _LABEL
        )
        for label, text in rows.items()
    ]


def _has_evidence(record: FitRecord) -> bool:
    return record.measured and not math.isnan(record.error_estimate)


def _error(record: FitRecord) -> str:
    if not _has_evidence(record):
        return "unchecked; measure it with validate"
    unit = " of each output's standard deviation" if record.relative else ""
    how = "measured at random points" if record.points is None else "cross-validated"
    return f"{record.error_estimate:.2e}{unit} ({how}{'; converged' if record.converged else ''})"


def _unreliable(terms: Terms, record: FitRecord, expansion: Expansion) -> bool:
    """Whether the measured error is large beside the spread, and is more than rounding."""
    if not _has_evidence(record):
        return False
    if record.relative:
        return record.error_estimate > UNRELIABLE_SHARE
    # The error is in the fit's norm, which is not kept. The terms' sizes are in that norm too, so
    # they give its ratio to the Euclidean one: exactly for L2, and on average for any other.
    euclidean = total_norm(term_sizes(terms, terms.coefficients)[1:])
    ratio = total_norm(record.sizes[1:]) / euclidean if euclidean else math.sqrt(record.weight)
    spread, rounding = total_norm(expansion.std), ROUNDING_MARGIN * total_norm(terms.noise)
    return record.error_estimate > ratio * max(UNRELIABLE_SHARE * spread, rounding)


def _listed(points: Array) -> str:
    shown = [_point(point) for point in points[:_POINTS_SHOWN]]
    return f"{len(points)}, at {', '.join(shown)}{', ...' if len(points) > len(shown) else ''}"


def _point(point: Array) -> str:
    shown = [f"{value:.6g}" for value in point[:_COORDINATES_SHOWN]]
    return f"[{', '.join(shown)}{', ...' if len(point) > len(shown) else ''}]"
