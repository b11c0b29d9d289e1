"""SciPy's newer distribution objects, and histograms, give the statistics that SciPy gives."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import vfpuq as vq
from vfpuq._inputs.histogram import bins_of, same_histogram
from vfpuq._inputs.inputs import Inputs

newer = pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="needs SciPy 1.16")

# Each with its mean and variance.
CASES = {
    "truncated": (lambda: stats.truncate(stats.Normal(), -1, 2), *stats.truncnorm(-1, 2).stats()),
    "mixture": (
        lambda: stats.Mixture([stats.Normal(), 4 + stats.Normal() / 2], weights=[0.75, 0.25]),
        1,
        0.75 + 0.25 * 16.25 - 1,
    ),
    "apart": (
        lambda: stats.Mixture([stats.Uniform(a=0, b=1), stats.Uniform(a=2, b=3)]),
        1.5,
        1 + 1 / 12,
    ),
    "made": (lambda: 1 - 2 * stats.make_distribution(stats.gamma)(a=3), -5, 12),
}


@newer
def test_the_exact_families_are_recognised():
    normal, uniform = stats.Normal(), stats.Uniform(a=1, b=2)
    given = [2 * normal + 1, 3 - uniform, stats.exp(normal / 2), stats.Normal(mu=1, sigma=2)]
    classic = [stats.norm(1, 2), stats.uniform(1, 1), stats.lognorm(0.5), stats.norm(1, 2)]
    assert Inputs(given) == Inputs(classic)
    assert Inputs([stats.truncate(normal, -8, 8)]) != Inputs([stats.norm()])


@newer
@pytest.mark.parametrize("case", CASES)
def test_moments_survive_pickles_and_files(case, tmp_path):
    make, mean, variance = CASES[case]
    calls = []

    def fit(terms):
        model = vq.Model(lambda z: calls.append(z) or z[0], [make()])
        return vq.fit(model, terms=terms, checkpoint=tmp_path / "fit")

    fit(3)
    fitted = fit(5)
    assert len(calls) == 5
    fitted.save(tmp_path / "surrogate")
    for surrogate in (fitted, pickle.loads(pickle.dumps(fitted)), vq.load(tmp_path / "surrogate")):
        np.testing.assert_allclose([surrogate.mean, surrogate.variance], [mean, variance], 1e-9)
        assert make().cdf(surrogate.quantile(0.3, samples=20_000)) == pytest.approx(0.3, abs=0.02)


@newer
def test_refusals():
    for variable, error, message in [
        (stats.Binomial(n=3, p=0.5), TypeError, "is discrete"),
        (stats.make_distribution(stats.poisson)(mu=2), TypeError, "is discrete"),
        (stats.Normal, TypeError, "is a class"),
        (2 * stats.Normal(mu=[0, 1]), ValueError, "has arrays"),
        (2 * stats.Uniform(a=2, b=1), ValueError, "has invalid parameters"),
        (stats.Uniform(a=2, b=1), ValueError, "needs a finite loc"),
    ]:
        with pytest.raises(error, match=rf"inputs\[0\] {message}"):
            Inputs([variable])


def test_a_histogram_ignores_what_becomes_of_the_counts():
    counts = np.array([1.0, 0, 0])
    histogram = stats.rv_histogram((counts, np.arange(4.0)))
    counts[:] = 0, 0, 1
    assert vq.fit(vq.Model(sum, [histogram]), terms=3).mean == pytest.approx(0.5)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 2**32), st.sampled_from([1, 3, 40, 1500]), st.sampled_from([-1, 0, 1e4]))
def test_the_bins_of_any_histogram_are_found(seed, bins, start):
    rng = np.random.default_rng(seed)
    edges = start + np.append(0, np.cumsum(10 ** rng.uniform(-5, 0, bins)))
    heights = np.append(1, rng.integers(0, 3, bins - 1))
    found = bins_of(stats.rv_histogram((heights, edges), density=True))
    assert set(found[0]) <= set(edges)
    assert same_histogram(found, (edges, heights))
