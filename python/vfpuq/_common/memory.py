"""Refuses work that cannot fit in memory, before the system would kill the process for it."""

from __future__ import annotations

import os
import sys

from vfpuq._common import cgroups

_ASSUMED_BYTES = 2**40  # where the system does not tell: enough to refuse only the absurd
_ALWAYS_FITS = 2**24  # doubles (128 MiB); smaller work is spared the cost of asking the system


def memory_limit() -> float:
    """Bytes that this process could hold: the machine's memory, or less if it is limited."""
    try:
        limit = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        limit = _ASSUMED_BYTES
    if sys.platform != "win32":
        import resource

        address_space = resource.getrlimit(resource.RLIMIT_AS)[0]  # as `ulimit -v` sets
        if address_space != resource.RLIM_INFINITY:
            limit = min(limit, address_space)
    return min(limit, cgroups.memory_bytes())


def fits_in_memory(what: str, doubles: float, remedy: str) -> None:
    """Refuse work that needs more float64 values than memory holds, before allocating them."""
    if doubles > _ALWAYS_FITS and 8 * doubles > (limit := memory_limit()):
        needed = min(8 * doubles, 10**300) / 2**30  # a larger integer would overflow a float
        raise ValueError(
            f"{what} needs about {needed:.3g} GiB of memory, but there are "
            f"{limit / 2**30:.3g} GiB; {remedy}"
        )


def batch_fits_in_memory(points: int, doubles_each: int) -> None:
    """Refuse a call whose results at all its points do not fit in memory."""
    fits_in_memory(f"z with {points} points", points * doubles_each, "pass fewer at a time")
