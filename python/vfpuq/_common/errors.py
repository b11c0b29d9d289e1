"""The exceptions and warnings that callers can catch."""

from __future__ import annotations

import os
import sys
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from types import FrameType

    from vfpuq._common.arguments import Array
    from vfpuq._surrogate.surrogate import Surrogate


class ModelError(RuntimeError):
    """A model raised, returned a non-finite value or changed its shape.

    `point` is where, and `surrogate` is the fit so far, or None if there is none yet.
    """

    def __init__(self, message: str, point: Array | None = None) -> None:
        super().__init__(message)
        self.point = point
        self.surrogate: Surrogate | None = None


class ConvergenceWarning(UserWarning):
    """A fit ended before it reached what was asked."""


class DiscretisationWarning(UserWarning):
    """The grid or the steps of a `VFP` limit its accuracy."""


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the nearest line outside this package."""
    package = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
