"""Each experiment takes the number of validation samples and returns its numbers."""

from __future__ import annotations

import functools
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from vfpuq import theory
from vfpuq._command.reproduce.comparison import compare
from vfpuq._common.arguments import Array
from vfpuq._common.arrays import rms
from vfpuq._common.errors import DiscretisationWarning, ignoring
from vfpuq._fitting.fit import fit
from vfpuq._kinetic.benchmark import CASES, benchmark
from vfpuq._kinetic.vfp import VFP
from vfpuq._polynomials.basis import to_orthonormal
from vfpuq._polynomials.polynomial import Polynomial, terms_of
from vfpuq._surrogate.surrogate import Surrogate
from vfpuq._validation.report import rate_of
from vfpuq._validation.validate import validate

Results = dict[Any, Any]

TERMS = 100  # as in the paper's figures
REFERENCE_TERMS = 2_500  # for a fit whose own error is far below that of the others
RANDOM_SEEDS = range(5)
REPLICATES = range(16)
EPSILONS = (1.0, 0.1, 0.01, 0.001)
_PAPERS_DIM = 100
DIMENSIONS = (10, _PAPERS_DIM, 1_000)
COST_GRIDS = (8, 16, 32, 64)
MEAN_SOLVES = 2 ** np.arange(2, 11)
# Resolves every mode. The tolerance keeps the solver's error well below the surrogate's.
SPECTRAL: dict[str, Any] = {"scheme": "spectral", "nx": "auto", "tolerance": 1e-6}
# Spectral solves, and imex solves at small epsilon, are slow. So the epsilon experiment validates
# imex within a budget of time steps, but never on fewer samples than spectral, for which the
# sampling uncertainty of an error is about 2%.
_IMEX_STEPS, _SPECTRAL_SAMPLES = 1_000_000, 400


def _fit(model: VFP, terms: int | None = None, **options: Any) -> Surrogate:
    return fit(model, terms=terms or TERMS, progress=False, **options)


def _fit_and_compare(model: VFP, methods: tuple[str, ...], samples: int, **options: Any) -> Results:
    return compare(model, {name: _fit(model, method=name, **options) for name in methods}, samples)


@functools.cache
def _reference(case: str) -> Surrogate:
    return _fit(benchmark(case), terms=REFERENCE_TERMS, method="aspi+")


@functools.cache
def _steady(case: str, samples: int) -> Results:
    """Every method on one steady field. Later experiments reuse the reports."""
    model = benchmark(case)
    fits = {name: _fit(model, method=name) for name in ("aspi", "raspi", "raspi+", "aspi+")}
    others: dict[str, Polynomial] = {
        f"random {seed}": _fit(model, method="random", seed=seed) for seed in RANDOM_SEEDS
    }
    others["best"] = _reference(case).expansion().best(TERMS)
    reports = compare(model, {**fits, **others}, samples)
    solves = fits["aspi"].history["solves"]
    return {
        "reports": reports,
        "aspi_solves": solves,
        "aspi_rate_per_solve": rate_of(reports["aspi"].errors, solves),
        "nodes": {name: fits[name].indices.max(axis=0) + 1 for name in ("aspi", "raspi")},
    }


def convergence(samples: int) -> Results:
    return {case: _steady(case, samples) for case in CASES}


def as_written(samples: int) -> Results:
    """The set-up that the paper's text describes: each sample's own equilibrium, and the V norm."""
    return {
        case: _fit_and_compare(
            benchmark(case, initial="equilibrium"), ("aspi", "raspi"), samples, norm="v"
        )
        for case in CASES
    }


def time_dependent(samples: int) -> Results:
    return {
        case: _fit_and_compare(benchmark(case, time_dependent=True), ("raspi", "raspi+"), samples)
        for case in CASES
    }


def epsilon(samples: int) -> Results:
    """RASPI on field b, with the paper's scheme and with an accurate one. Both are slow here."""
    results: Results = {"imex": {}, "spectral": {}}
    with ignoring(DiscretisationWarning):  # that error is reported instead
        for value in EPSILONS:
            imex = benchmark("b", epsilon=value)
            spectral = benchmark("b", epsilon=value, **SPECTRAL)
            imex_samples = max(_SPECTRAL_SAMPLES, _IMEX_STEPS // imex.steps)
            for model, most in (imex, imex_samples), (spectral, _SPECTRAL_SAMPLES):
                if model is imex and value == 1:
                    report = _steady("b", samples)["reports"]["raspi"]
                else:
                    surrogate = _fit(model, method="raspi")
                    report = validate(surrogate, model, samples=min(samples, most), progress=False)
                results[model.scheme][value] = {
                    "report": report,
                    "nx": len(model.x),
                    "discretisation_error": model.discretisation_error(samples=2),
                }
    return results


def mean(samples: int) -> Results:
    """The error of the mean per solve, against Monte Carlo and scrambled Sobol points."""
    return {case: _mean_errors(benchmark(case), _reference(case)) for case in CASES}


def _mean_errors(model: VFP, reference: Surrogate) -> Results:
    from scipy.stats import qmc

    def sobol(seed: int) -> Array:
        return 2 * qmc.Sobol(model.dim, seed=seed).random(MEAN_SOLVES[-1]) - 1

    def monte_carlo(seed: int) -> Array:
        return np.random.default_rng(seed).uniform(-1, 1, (MEAN_SOLVES[-1], model.dim))

    # The reference mean is that of the large fit, corrected by sampling what the fit misses.
    others = [sobol(len(REPLICATES) + seed) for seed in range(8)]
    corrections = np.array([model(z).mean(axis=0) - _average(reference, z) for z in others])
    exact = reference.mean + corrections.mean(axis=0)
    results: Results = {
        "solves": MEAN_SOLVES,
        "reference_error": model.norm(corrections.std(axis=0, ddof=1)) / np.sqrt(len(others)),
    }
    for name, draw in ("Monte Carlo", monte_carlo), ("Sobol", sobol):
        runs = (model(draw(seed)) for seed in REPLICATES)
        errors = [[model.norm(f[:n].mean(axis=0) - exact) for n in MEAN_SOLVES] for f in runs]
        results[name] = [rms(column) for column in np.transpose(errors)]
    for method in "raspi", "raspi+":
        whole = _fit(model, terms=int(MEAN_SOLVES[-1]), method=method)
        results[method] = [model.norm(_mean_of_first(whole, int(n)) - exact) for n in MEAN_SOLVES]
    return results


def _average(surrogate: Surrogate, points: Array) -> Array:
    """`surrogate(points).mean(axis=0)`, at the cost of one output: the basis is averaged first."""
    terms = terms_of(surrogate)
    average: Array = terms.basis(points).mean(axis=1) @ terms.coefficients
    return average.reshape(surrogate.shape)


def _mean_of_first(surrogate: Surrogate, terms: int) -> Array:
    """The mean that the same fit had when it held `terms` terms."""
    whole = terms_of(surrogate)
    first = whole.indices[:terms], whole.coefficients[:terms]
    return to_orthonormal(whole.inputs, *first)[0].reshape(surrogate.shape)


def dimension(samples: int) -> Results:
    methods, results = ("raspi", "raspi+"), {}
    for dim in DIMENSIONS:
        if dim == _PAPERS_DIM:
            results[dim] = {name: _steady("b", samples)["reports"][name] for name in methods}
        else:
            results[dim] = _fit_and_compare(benchmark("b", dim=dim), methods, samples)
    return results


def cost(samples: int) -> Results:
    """ASPI over RASPI in wall time, with `implicit` on field b, refined as in the paper's model.

    The error delta goes like 1 / nx, and the terms like delta^(-1/s) with the paper's s = 1.2.
    """
    rate, results = 1.2, {}
    with ignoring(DiscretisationWarning):  # only the time matters here
        for nx in COST_GRIDS:
            model = benchmark("b", scheme="implicit", nx=nx, nv=2 * nx)
            terms = round(TERMS * (nx / 32) ** (1 / rate))
            seconds, solves = {}, {}
            for method in "raspi", "aspi":
                start = time.perf_counter()
                solves[method] = _fit(model, terms=terms, method=method).solves
                seconds[method] = time.perf_counter() - start
            results[nx] = {
                "terms": terms,
                "seconds": seconds,
                "measured": seconds["aspi"] / seconds["raspi"],
                "solves": solves["aspi"] / solves["raspi"],
                # The models have no constant, so these are growth factors since nx = 8.
                "paper": theory.cost_ratio(8 / nx, rate),
                "with_own_solves": theory.cost_ratio(8 / nx, rate, raspi_solves=True),
            }
    return results


ALL: dict[str, Callable[[int], Results]] = {
    experiment.__name__: experiment
    for experiment in (convergence, as_written, time_dependent, epsilon, mean, dimension, cost)
}
