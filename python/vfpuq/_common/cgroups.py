"""The limits that Linux's control groups put on this process, as containers and Slurm do."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_MEMBERSHIP = Path("/proc/self/cgroup")  # lines of "number:controllers:group"
_MOUNT = Path("/sys/fs/cgroup")


def memory_bytes() -> float:
    """The least memory limit, or infinity."""
    names = "memory.max", "memory.limit_in_bytes"  # versions 2 and 1
    limits = (n for folder in _folders("memory") for name in names for n in _numbers(folder / name))
    return min(limits, default=math.inf)


def cpu_quota() -> float:
    """The least quota of processor time, in cores, or infinity."""
    least = math.inf
    for folder in _folders("cpu"):
        names = "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"  # version 2, or both of 1
        match [number for name in names for number in _numbers(folder / name)]:
            case [quota, period] if quota > 0 and period > 0:
                least = min(least, quota / period)
    return least


def _folders(controller: str) -> Iterator[Path]:
    """Our group and all above it, since each one's limit binds. A container shows only the top."""
    yield _MOUNT
    with suppress(OSError, ValueError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)  # version 2 names no controllers
            if not controllers or controller in controllers.split(","):
                group = Path(path.lstrip("/"))
                yield from (_MOUNT / controllers / part for part in (group, *group.parents))


def _numbers(path: Path) -> list[int]:
    """Those in a file; none if it is missing, or says "max"."""
    try:
        return [int(word) for word in path.read_text().split()]
    except (OSError, ValueError):
        return []
