"""The memory that Sobol indices take for a million outputs, beside that of the coefficients."""

import tracemalloc

import numpy as np

import vfpuq as vq
from harness import report


def main() -> None:
    x = np.linspace(0, 1, 1_000_000)
    model = vq.Model(lambda z: 1 / (3 + x * z[0] + z[1] * z[2] + z[2] / 2), 3)
    surrogate = vq.fit(model, terms=40, progress=False)
    tracemalloc.start()
    surrogate.sobol(aggregate=True)  # this also makes the orthonormal coefficients
    peak = tracemalloc.get_traced_memory()[1]
    size = surrogate.expansion().coefficients.nbytes
    detail = f"{peak / 1e6:.0f} MB against {size / 1e6:.0f}"
    report("peak of sobol(aggregate=True) over the coefficients", peak / size, detail, most=1.25)


if __name__ == "__main__":
    main()
