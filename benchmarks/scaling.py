"""How the cost of a fit grows with its terms, for scalar functions of 1,000 inputs."""

from collections.abc import Callable

import numpy as np

import vfpuq as vq
from harness import best_times, peak_megabytes, report

J = np.arange(1.0, 1001.0)
FUNCTIONS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "weights j^-2": lambda z: 1 / (2 + z @ J**-2),
    "weights 1/j": lambda z: np.cos(1 + z @ (1 / J)),
    "equal weights": lambda z: np.exp(z.mean(axis=1)),
    "additive": lambda z: np.sin(z + 0.3) @ (1 / J),
    "two active inputs": lambda z: np.exp(z[:, 0] + z[:, 500]),
}


def growth(name: str, model: vq.Model) -> None:
    small, large = best_times(
        lambda: vq.fit(model, terms=1_000, progress=False),
        lambda: vq.fit(model, terms=10_000, progress=False),
        repeats=3,
    )
    detail = f"{large:.2f} s against {small:.2f}"
    report(f"10,000 terms over 1,000, {name}", large / small, detail, most=20)


def main() -> None:
    for name, function in FUNCTIONS.items():
        growth(name, vq.Model(function, len(J), vectorized=True))
    report("peak MB", peak_megabytes(), "", most=1000)


if __name__ == "__main__":
    main()
