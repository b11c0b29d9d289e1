"""Whether the residual pays beyond the paper's equation. Errors are at equal numbers of solves."""

import numpy as np
from scipy import stats

import vfpuq as vq
from harness import report
from reference import maxwellian
from vfpuq._polynomials.polynomial import terms_of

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


def errors(keywords: dict, *methods: str) -> list[float]:
    """Of each method, and then of the largest terms of a fit with eight times as many."""
    model = vq.benchmark(
        "b", dim=30, scheme="spectral", nx=96, output="density", tolerance=1e-5, **keywords
    )
    fits = [vq.fit(model, terms=TERMS, method=method) for method in methods]
    long = vq.fit(model, terms=8 * TERMS)
    sizes = np.sort(model.norm(terms_of(long).coefficients))[::-1]
    best = np.linalg.norm([*sizes[TERMS:], vq.validate(long, model, samples=SAMPLES).error])
    return [*(vq.validate(fit, model, samples=SAMPLES).error for fit in fits), float(best)]


if __name__ == "__main__":
    for name, keywords in PLASMAS.items():
        with_it, without, best = errors(keywords, "raspi+", "aspi+")
        detail = f"raspi+ is {with_it / best:.2f} times the best {TERMS} terms"
        report(f"{name}: raspi+ over aspi+", with_it / without, detail)
    for name, keywords in UNCERTAIN.items():
        without, best = errors(keywords, "aspi+")
        report(f"uncertain {name}: aspi+ over the best {TERMS} terms", without / best, "")
