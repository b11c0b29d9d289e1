"""A fit of 400 solves that sleep 50 ms each, on one worker and on eight."""

import time
from concurrent.futures import Executor, ProcessPoolExecutor

import numpy as np
from numpy.typing import NDArray

import vfpuq as vq
from harness import report

DIM, SOLVES, SLEEP, WORKERS = 20, 400, 0.05, 8
X = np.linspace(0, 2 * np.pi, 16, endpoint=False)
ORDERS = np.arange(1, DIM + 1)[:, None]
MODES = np.cos(ORDERS * X) / ORDERS**2

Array = NDArray[np.float64]


def solution(z: Array) -> Array:
    return 1 / (3 + z @ MODES)


def slow(z: Array) -> Array:
    time.sleep(SLEEP)
    return solution(z)


def operator(z: Array, f: Array) -> Array:
    return (3 + z @ MODES) * f


def measure(method: str, executor: Executor | None) -> tuple[float, float]:
    """The seconds and the error of one fit."""
    model = vq.Model(slow, DIM, operator=operator)
    start = time.perf_counter()
    surrogate = vq.fit(model, max_solves=SOLVES, method=method, executor=executor, progress=False)
    seconds = time.perf_counter() - start
    exact = vq.Model(solution, DIM, vectorized=True)
    return seconds, vq.validate(surrogate, exact, samples=20_000, progress=False).error


def main() -> None:
    for method in "aspi+", "raspi+":
        alone, serial_error = measure(method, None)
        with ProcessPoolExecutor(WORKERS) as pool:
            shared, error = measure(method, pool)
        detail = f"{shared:.2f} s against {alone:.2f}"
        report(f"{method}, {WORKERS} workers over one", alone / shared, detail, least=6)
        detail = f"{error:.2e} against {serial_error:.2e}"
        report(f"{method}, their error over the serial one", error / serial_error, detail, most=1.5)


if __name__ == "__main__":
    main()
