"""The files that the commands write: JSON, and figures drawn without a display."""

from __future__ import annotations

import dataclasses
import importlib.util
import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

NO_MATPLOTLIB = "figures need matplotlib: pip install matplotlib"


def can_draw() -> bool:
    return importlib.util.find_spec("matplotlib") is not None


@contextmanager
def figure(path: Path, rows: int = 1, columns: int = 1, **sharing: Any) -> Iterator[Any]:
    """Yields the axes of a figure, and saves it."""
    from matplotlib.figure import Figure

    canvas = Figure(figsize=(1 + 4 * columns, 0.4 + 3.3 * rows), layout="constrained")
    yield canvas.subplots(rows, columns, **sharing)
    canvas.savefig(path, dpi=150)


def write_json(path: Path, data: Any) -> None:
    """Strict JSON: arrays become lists, and NaN and infinities become null."""
    path.write_text(json.dumps(_plain(data), indent=1) + "\n")


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if dataclasses.is_dataclass(value):
        value = vars(value)
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
