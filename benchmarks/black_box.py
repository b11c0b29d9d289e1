"""The default fit of a black box, on 24 public test functions: pip install ".[peers]".

The functions come from UQTestFuns, by Damar Wicaksono. An error is the RMS error over the output's
standard deviation. black_box.json holds each function's dimension, where that is free, and the
errors recorded with UQTestFuns 0.7.0, from one design each, for sparse chaos in OpenTURNS
("chaos"), a Gaussian process in scikit-learn ("process") and "aspi+" in vfpuq 0.1.0 (null where it
raised). A peer that is rerun gets scrambled Sobol points, and its new error is the one compared.
"""

import argparse
import functools
import json
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import uqtestfuns
from scipy import stats
from threadpoolctl import threadpool_limits

import vfpuq as vq
from harness import report

RECORDED = json.loads(Path(__file__).with_suffix(".json").read_text())
FLOOR = 1e-6  # smaller errors count as equal
TEST_POINTS = 10_000
FEWER_TEST_POINTS = {"SolarCell": 300}  # each of its values is an optimisation, of about 20 ms
CHAOS_TERMS = 500  # the most candidates for least-angle regression, which is slow beyond them

Evaluate = Callable[[np.ndarray], np.ndarray]


@dataclass
class Problem:
    function: Evaluate  # (n, dim) -> (n,)
    inputs: list[Any]  # frozen scipy.stats distributions
    test_points: int

    def from_cube(self, cube: np.ndarray) -> np.ndarray:
        return np.column_stack([law.ppf(u) for law, u in zip(self.inputs, cube.T, strict=True)])

    def sobol(self, n: int, seed: int = 0) -> np.ndarray:
        cube = stats.qmc.Sobol(len(self.inputs), seed=seed).random_base2(n.bit_length())
        return self.from_cube(cube[:n])

    @functools.cached_property
    def test_set(self) -> tuple[np.ndarray, np.ndarray]:
        cube = np.random.default_rng(1).random((self.test_points, len(self.inputs)))
        return (points := self.from_cube(cube)), self.function(points)

    def errors(self, predict: Evaluate) -> tuple[float, float]:
        """The RMS error and the output's standard deviation, at fixed random points."""
        points, exact = self.test_set
        return float(np.sqrt(np.mean((predict(points) - exact) ** 2))), float(exact.std())


class TruncatedGumbel(stats.rv_continuous):
    """The standard Gumbel distribution between the bounds a and b."""

    def _pdf(self, x: np.ndarray) -> np.ndarray:
        return np.exp(-x - np.exp(-x)) / np.ptp(stats.gumbel_r.cdf([self.a, self.b]))

    def _ppf(self, q: np.ndarray) -> np.ndarray:
        return stats.gumbel_r.ppf(np.interp(q, [0, 1], stats.gumbel_r.cdf([self.a, self.b])))


def distribution(marginal: Any) -> Any:
    """A marginal of UQTestFuns as a SciPy distribution."""
    match marginal.distribution, *marginal.parameters:
        case "uniform", low, high:
            return stats.uniform(low, high - low)
        case "normal", mean, std:
            return stats.norm(mean, std)
        case "lognormal", mean, std:
            return stats.lognorm(std, scale=np.exp(mean))
        case "triangular", low, high, mode:
            return stats.triang((mode - low) / (high - low), low, high - low)
        case "trunc-normal", mean, std, low, high:
            return stats.truncnorm((low - mean) / std, (high - mean) / std, mean, std)
        case "trunc-gumbel", mode, scale, low, high:
            return TruncatedGumbel(a=(low - mode) / scale, b=(high - mode) / scale)(mode, scale)
    raise ValueError(f"no SciPy distribution is set up for {marginal.distribution!r}")


@functools.cache
def problem(name: str, dim: int | None = None) -> Problem:
    """Any function of UQTestFuns. It raises at points beyond about 8 standard deviations."""
    dim = dim or RECORDED.get(name, {}).get("dim")
    function = getattr(uqtestfuns, name)(**({"input_dimension": dim} if dim else {}))
    inputs = [distribution(marginal) for marginal in function.prob_input.marginals]
    return Problem(function, inputs, FEWER_TEST_POINTS.get(name, TEST_POINTS))


def gaussian_process(case: Problem, solves: int) -> tuple[Evaluate, float]:
    """A Matern process with a length for each input, and the seconds that it took to fit."""
    from sklearn.gaussian_process import GaussianProcessRegressor, kernels

    points = case.sobol(solves)
    values, mean, std = case.function(points), points.mean(axis=0), points.std(axis=0)
    shape = kernels.Matern(np.full(len(mean), 2.0), (1e-2, 1e4), nu=2.5)
    kernel = kernels.ConstantKernel(1.0, (1e-3, 1e8)) * shape
    process = GaussianProcessRegressor(kernel, alpha=1e-8, normalize_y=True)
    start = time.process_time()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of lengths at their bounds
        process.fit((points - mean) / std, values)
    return lambda z: process.predict((z - mean) / std), time.process_time() - start


def sparse_chaos(case: Problem, solves: int) -> tuple[Evaluate, float]:
    """Least-angle regression with corrected leave-one-out selection, and its seconds."""
    import openturns as ot

    ot.Log.Show(ot.Log.NONE)
    points, dim = case.sobol(solves), len(case.inputs)
    bounded = [np.isfinite(law.support()).all() for law in case.inputs]

    def standard(z: np.ndarray) -> np.ndarray:
        cube = np.column_stack([law.cdf(x) for law, x in zip(case.inputs, z.T, strict=True)])
        return np.where(bounded, 2 * cube - 1, stats.norm.ppf(cube))

    laws = [ot.Uniform() if finite else ot.Normal() for finite in bounded]
    families = [ot.LegendreFactory() if finite else ot.HermiteFactory() for finite in bounded]
    order = ot.HyperbolicAnisotropicEnumerateFunction(dim, 0.75)
    basis = ot.OrthogonalProductPolynomialFactory(families, order)
    selection = ot.LeastSquaresMetaModelSelectionFactory(ot.LARS(), ot.CorrectedLeaveOneOut())
    start = time.process_time()
    algorithm = ot.FunctionalChaosAlgorithm(
        standard(points),
        case.function(points)[:, None],
        ot.JointDistribution(laws),
        ot.FixedStrategy(basis, min(CHAOS_TERMS, order.getBasisSizeFromTotalDegree(16))),
        ot.LeastSquaresStrategy(selection),
    )
    algorithm.run()
    chaos = algorithm.getResult().getMetaModel()
    return lambda z: np.ravel(chaos(standard(z))), time.process_time() - start


PEERS = {"process": gaussian_process, "chaos": sparse_chaos}


class Row(NamedTuple):
    name: str
    error: float  # 1 if the fit raised
    over_peer: float
    over_release: float
    estimate_over_error: float
    silent: bool  # no warning, and no exception
    seconds: float
    process_seconds: float  # NaN unless the Gaussian process was rerun


def measure(name: str, solves: int, rerun: list[str], seed: int) -> Row:
    case, others, times = problem(name), dict(RECORDED[name][str(solves)]), {}
    for peer in rerun:
        predict, times[peer] = PEERS[peer](case, solves)
        others[peer] = np.divide(*case.errors(predict))
    solving = [0.0]

    def solve(z: np.ndarray) -> float:
        solving[0] -= time.process_time()
        try:
            return case.function(z[None])[0]
        finally:
            solving[0] += time.process_time()

    model = vq.Model(solve, case.inputs)
    start = time.process_time()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            surrogate = vq.fit(model, max_solves=solves, seed=seed, progress=False)
        except vq.ModelError:
            surrogate = None
    seconds = time.process_time() - start - solving[0]
    error, estimate, silent = 1.0, np.nan, False
    if surrogate is not None:
        rms, std = case.errors(surrogate)
        error, estimate = max(rms / std, FLOOR), np.maximum(surrogate.error_estimate / std, FLOOR)
        silent = not any(issubclass(w.category, vq.ConvergenceWarning) for w in caught)
    best, release = min(others[peer] for peer in PEERS), others["aspi+"] or 1.0
    ratios = error / max(best, FLOOR), error / max(release, FLOOR), estimate / error
    return Row(f"{name} {solves}", error, *ratios, silent, seconds, times.get("process", np.nan))


def summarise(rows: list[Row]) -> None:
    mean = stats.gmean([row.over_peer for row in rows])
    report("error over the better peer's, geometric mean", mean, f"{len(rows)} fits", most=0.35)
    worst = max(rows, key=lambda row: row.over_peer)
    report("error over the better peer's, worst", worst.over_peer, worst.name, most=4)
    worst = max(rows, key=lambda row: row.over_release)
    report("error over that of aspi+ in 0.1.0, worst", worst.over_release, worst.name, most=3)
    off = [row.name for row in rows if not 1 / 3 <= row.estimate_over_error <= 3]
    share = 1 - len(off) / len(rows)
    report("share of estimates within a factor of 3", share, ", ".join(off), least=0.9)
    silent = [row.name for row in rows if row.error > 0.5 and row.silent]
    report("errors above half the std without a warning", len(silent), ", ".join(silent), most=0)
    ours, theirs = sum(row.seconds for row in rows), sum(row.process_seconds for row in rows)
    if not np.isnan(theirs):
        detail = f"{ours:.1f} s against {theirs:.1f}"
        report("choosing time over the Gaussian process's", ours / theirs, detail, most=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--functions", nargs="+", choices=RECORDED, default=list(RECORDED))
    parser.add_argument("--budgets", nargs="+", type=int, choices=(100, 400), default=[100, 400])
    parser.add_argument("--rerun", nargs="+", choices=PEERS, default=[], help="peers to run anew")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    print(f"{'':<24}{'error':>9}{'/ peer':>9}{'/ 0.1.0':>9}{'estimate':>9}{'s':>7}{'GP s':>7}")
    rows = []
    with threadpool_limits(1):
        for solves in options.budgets:
            for name in options.functions:
                rows.append(row := measure(name, solves, options.rerun, options.seed))
                print(
                    f"{row.name:<24}{row.error:>9.1e}{row.over_peer:>9.2f}{row.over_release:>9.2f}"
                    f"{row.estimate_over_error:>9.2f}{row.seconds:>7.2f}{row.process_seconds:>7.2f}"
                    f"{'' if row.silent else '  warned or raised'}",
                    flush=True,
                )
    summarise(rows)


if __name__ == "__main__":
    main()
