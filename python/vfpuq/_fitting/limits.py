"""What a user allows a fit: where it stops, and how many terms it may choose at once."""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass
from typing import NamedTuple

from vfpuq._common.arguments import integer, positive

MOST_TERMS = 20_000  # of a fit with no budget of its own
LARGEST_BATCH = 256  # points per call unless the user says otherwise; enough for every core


@dataclass
class Limits:
    terms: int | None = None
    max_solves: int | None = None
    rtol: float | None = None
    atol: float | None = None

    def __post_init__(self) -> None:
        for name, other in ("rtol", "atol"), ("atol", "rtol"):  # one of the two may be zero
            value = getattr(self, name)
            if isinstance(value, numbers.Number) and not value and getattr(self, other) is not None:
                setattr(self, name, None)
        for name, value in vars(self).items():
            if value is not None:
                setattr(self, name, (positive if name.endswith("tol") else integer)(name, value))

    @property
    def budget(self) -> int | None:
        """A bound on the number of terms, if there is one."""
        return self.terms or self.max_solves

    @property
    def tolerant(self) -> bool:
        """Whether a tolerance was asked for."""
        return bool(self.rtol or self.atol)

    def target(self, size: float) -> float:
        """The error to reach, for an output of this size."""
        return max(self.atol or 0.0, (self.rtol or 0.0) * size)


class Batching(NamedTuple):
    """A batch is chosen without its own results, so it is kept to a share of the terms so far."""

    most: int
    share: float

    def size(self, terms: float) -> int:
        return max(1, min(self.most, math.ceil(self.share * terms)))


ONE_BY_ONE = Batching(1, 0.0)
# An eighth costs a few percent in error. A user who passes `batch` wants few calls above all.
DEFAULT_BATCHING = Batching(LARGEST_BATCH, 1 / 8)
REQUESTED_SHARE = 1 / 4
# A study is rebuilt from its solves whenever it is loaded and asked, at a cost for each batch.
STUDY_BATCHING = Batching(LARGEST_BATCH, 1 / 256)
