"""A surrogate's statistics as an xarray Dataset."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from vfpuq._models.layout import Part
from vfpuq._polynomials.polynomial import Expansion


def dataset(outputs: Sequence[tuple[str, Part, Expansion]]) -> Any:
    """Each output comes with the prefix of its variables, and of the axes that are its own."""
    try:
        import xarray
    except ImportError as error:
        raise ImportError(
            'to_xarray needs xarray; install it with pip install "vfpuq[xarray]"', name="xarray"
        ) from error
    variables: dict[str, Any] = {}
    coordinates: dict[str, Any] = {"input": list(outputs[0][2].names)}
    for prefix, part, expansion in outputs:
        own = part.axes or [f"dim_{k}" for k in range(len(part.shape))]
        axes = list(part.grid) or [prefix + axis for axis in own]
        coordinates |= part.grid
        for axis, labels in zip(axes, part.labels, strict=False):
            coordinates[axis] = [item[0] if isinstance(item, tuple) else item for item in labels]
        first, total = expansion.sobol()
        variables |= {
            f"{prefix}mean": (axes, expansion.mean),
            f"{prefix}std": (axes, expansion.std),
            f"{prefix}sobol_first": (["input", *axes], first),
            f"{prefix}sobol_total": (["input", *axes], total),
        }
    return xarray.Dataset(variables, coordinates)
