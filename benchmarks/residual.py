"""Whether the residual pays beyond the paper's equation. Errors are at equal numbers of terms."""

import numpy as np
from scipy import stats

import vfpuq as vq
from harness import report
from reference import maxwellian

TERMS, SAMPLES = 100, 200
PLASMAS = {
    "kinetic": {"debye_length": 1, "final_time": 0.5},
    "weak collisions": {"debye_length": 1, "collision_rate": 0.1, "final_time": 2},
    "diffusive": {"debye_length": 0.3, "epsilon": 1e-3},
    "stationary": {"debye_length": 0.5, "final_time": np.inf},
}
UNCERTAIN = {
    "epsilon": {"epsilon": stats.uniform(0.3, 0.2), "final_time": 0.5},
    "everything": {
        "final_time": 0.5,
        "epsilon": stats.uniform(0.8, 0.2),
        "collision_rate": stats.uniform(0.5, 0.5),
        "debye_length": stats.uniform(1, 0.3),
        "parameters": {"amplitude": stats.uniform(0.3, 0.2)},
        "perturbation": lambda x, v, amplitude: amplitude * np.sin(x) * maxwellian(v),
    },
}


def compare(name: str, keywords: dict, method: str) -> None:
    model = vq.benchmark(
        "b", dim=30, scheme="spectral", nx=96, output="density", tolerance=1e-5, **keywords
    )
    fits = [vq.fit(model, terms=TERMS, method=each) for each in (method, "aspi+")]
    ours, plain = (vq.validate(fit, model, samples=SAMPLES).error for fit in fits)
    report(f"{name}: {method} over aspi+", ours / plain, f"{ours:.1e} against {plain:.1e}")


if __name__ == "__main__":
    for name, keywords in PLASMAS.items():
        compare(name, keywords, "raspi+")
    # "aspi" ranks by the true surplus, so it shows what a perfect residual would gain.
    for name, keywords in UNCERTAIN.items():
        compare(f"uncertain {name}", keywords, "aspi")
