"""SciPy's warnings are silenced without touching those of other threads, or of later calls."""

import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import vfpuq as vq
from vfpuq._inputs.distribution import quietly


def test_threads_that_overlap_leave_the_filters_alone():
    before = list(warnings.filters)
    inside, leave = [[threading.Event() for _ in range(2)] for _ in range(2)]

    def work(n):
        with quietly():
            inside[n].set()
            assert leave[n].wait(30)
            warnings.warn("silenced", stacklevel=1)

    with ThreadPoolExecutor(2) as pool:
        jobs = []
        for n in range(2):
            jobs.append(pool.submit(work, n))
            assert inside[n].wait(30)
        with pytest.raises(UserWarning, match="heard"):  # the tests make errors of warnings
            warnings.warn("heard", stacklevel=1)
        for n in range(2):  # the first in is the first out
            leave[n].set()
            jobs[n].result()
    assert warnings.filters == before


def test_the_package_never_swaps_the_filters():
    sources = Path(vq.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if "catch_warnings(" in path.read_text()] == []
