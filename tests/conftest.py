import os

import pytest

# Parallel runs have a process per core, so more threads would only compete. BLAS reads this when
# NumPy is first imported. The tests of threads ask for more themselves.
if "PYTEST_XDIST_WORKER" in os.environ:
    os.environ.setdefault("OMP_NUM_THREADS", "1")


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="run sweeps and fuzzing at full length")


@pytest.fixture
def full(request):
    return request.config.getoption("--full")
