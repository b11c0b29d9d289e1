import os

# Parallel runs have a process per core, so more threads would only compete. BLAS reads this when
# NumPy is first imported. The tests of threads ask for more themselves.
if "PYTEST_XDIST_WORKER" in os.environ:
    os.environ.setdefault("OMP_NUM_THREADS", "1")
