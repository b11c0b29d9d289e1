"""Timing and reporting that the benchmarks share. Targets are ratios measured in one run."""

import math
import sys
import time
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))  # for the NumPy reference


def best_times(*jobs: Callable[[], object], repeats: int = 7) -> list[float]:
    """The least time of each job. They take turns, so a busy spell hits them all."""
    best = [math.inf] * len(jobs)
    for _ in range(repeats):
        for position, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[position] = min(best[position], time.perf_counter() - start)
    return best


def peak_megabytes() -> float:
    """The most resident memory that this process has had, on Linux."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def report(name: str, value: float, detail: str, least: float = 0, most: float = math.inf) -> None:
    target = f">= {least:g}" if least else f"<= {most:g}" if most < math.inf else ""
    verdict = "" if not target else "ok" if least <= value <= most else "MISSED"
    print(f"{name:<52}{value:>8.2f} {target:<8}{verdict:<7}{detail}", flush=True)
