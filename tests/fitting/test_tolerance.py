"""Stopping: tolerances that random points confirm, budgets, and fits that cannot converge."""

import numpy as np
import pytest
from scipy import special, stats

import vfpuq as vq
from fitting.test_selection import TRAPS


def smooth(z):
    return 1 / (3 + z @ [0.9, 0.53, 0.31, 0.07])


@pytest.mark.parametrize("method", ["auto", "raspi", "aspi", "aspi+"])
def test_the_benchmark_meets_a_relative_tolerance(method):
    model = vq.benchmark("b", dim=30)
    surrogate = vq.fit(model, rtol=3e-5, method=method)
    report = vq.validate(surrogate, model, samples=500)
    assert surrogate.converged
    assert 1e-5 < report.relative_error < 3e-5
    assert 1 / 3 < surrogate.error_estimate / report.error < 3


@pytest.mark.parametrize("name", TRAPS)
def test_vanishing_surpluses_do_not_pass_for_convergence(name):
    model = vq.Model(*TRAPS[name], vectorized=True)
    surrogate = vq.fit(model, atol=1e-4)
    assert surrogate.converged
    assert vq.validate(surrogate, model, samples=256).error < 1e-4


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("atol", [1e-2, 1e-4, 1e-6])
def test_the_estimate_holds_where_the_error_is_in_the_tails(atol, seed):
    a = np.array([0.5, 0.3, 0.1])
    surrogate = vq.fit(vq.Model(lambda z: np.exp(z @ a), [stats.norm()] * 3), atol=atol, seed=seed)
    # The Hermite coefficients of exp(a z) are exp(a^2 / 2) a^k / sqrt(k!).
    k = np.arange(30)
    factors = [np.exp(b**2 / 2) * b**k / np.sqrt(special.factorial(k)) for b in a]
    gaps = np.einsum("i,j,k->ijk", *factors)
    gaps[tuple(surrogate.indices.T)] -= surrogate.expansion().coefficients
    error = np.linalg.norm(gaps)
    assert error < atol
    assert 1 / 3 < surrogate.error_estimate / error < 3


def test_checks_count_as_solves_and_use_fresh_points():
    calls = []
    model = vq.Model(lambda z: calls.append(tuple(z)) or smooth(z), 4)
    surrogate = vq.fit(model, rtol=1e-3)
    assert surrogate.solves == len(calls) == len(set(calls)) >= len(surrogate) + 32
    assert not set(calls[-32:]) & set(map(tuple, surrogate.nodes))


@pytest.mark.parametrize(("scale", "offset"), [(1e-200, 0), (1e200, 0), (-2, 0), (1, 1e8)])
def test_scale_and_offset_change_nothing(scale, offset):
    model = vq.Model(lambda z: scale * smooth(z) + offset, 4)
    for keyword in ["atol"] if offset else ["atol", "rtol"]:
        plain = vq.fit(vq.Model(smooth, 4), **{keyword: 1e-3})
        moved = vq.fit(model, **{keyword: 1e-3 * (abs(scale) if keyword == "atol" else 1)})
        assert (len(moved), moved.solves) == (len(plain), plain.solves)
        assert moved.error_estimate / abs(scale) == pytest.approx(plain.error_estimate, rel=1e-3)


def test_the_looser_tolerance_decides():
    model = vq.Model(smooth, 4)
    alone = vq.fit(model, atol=1e-2).solves
    assert vq.fit(model, atol=1e-2, rtol=1e-9).solves == alone
    assert vq.fit(model, atol=1e-2, rtol=0).solves == alone


@pytest.mark.parametrize("value", [0.0, 3.0])
def test_a_constant_converges_at_once(value):
    surrogate = vq.fit(vq.Model(lambda z: value, 50), rtol=1e-12)
    assert surrogate.converged and surrogate.error_estimate == 0 and surrogate.solves < 40


@pytest.mark.parametrize("method", ["raspi+", "aspi+", "raspi", "aspi", "random"])
@pytest.mark.parametrize("budget", [{"terms": 1}, {"max_solves": 1}])
def test_the_smallest_budget(method, budget):
    model = vq.benchmark("a", dim=3)
    surrogate = vq.fit(model, method=method, **budget)
    assert (len(surrogate), surrogate.solves, surrogate.converged) == (1, 1, False)
    np.testing.assert_array_equal(surrogate.mean, model([0, 0, 0]))
    assert not surrogate.std.any() and not surrogate.sobol().total.any()
    assert "error unchecked" in repr(surrogate)


@pytest.mark.parametrize("name", ["terms", "max_solves"])
@pytest.mark.parametrize("method", ["aspi+", "aspi"])
def test_a_budget_that_cuts_a_tolerance_short_is_named(name, method):
    with pytest.warns(vq.ConvergenceWarning, match=f"reached {name}=30") as caught:
        surrogate = vq.fit(vq.Model(smooth, 4), rtol=1e-9, method=method, **{name: 30})
    assert caught[0].filename == __file__
    assert not surrogate.converged
    assert (len(surrogate) if name == "terms" else surrogate.solves) == 30


def noisy(z):
    return z[:, 0] + 1e-3 * np.sin(1e9 * z.sum(axis=1) + 1)


@pytest.mark.parametrize(
    ("function", "dim", "rtol", "why"),
    [
        (lambda z: z.sum(axis=1) > 0.3, 3, 1e-6, "jump"),
        (noisy, 10, 1e-6, "noise"),
        (lambda z: np.exp(z[:, 0]), 2, 1e-18, "rounding"),
    ],
)
def test_a_hopeless_fit_ends_and_says_why(function, dim, rtol, why):
    model = vq.Model(function, dim, vectorized=True)
    with pytest.warns(vq.ConvergenceWarning, match=why):
        surrogate = vq.fit(model, rtol=rtol)
    assert not surrogate.converged and surrogate.solves < 1000
    assert 1 / 3 < surrogate.error_estimate / vq.validate(surrogate, model, samples=256).error < 3


def test_running_out_of_nodes_is_reported():
    with pytest.warns(vq.ConvergenceWarning, match="highest degree"):
        surrogate = vq.fit(vq.Model(lambda z: np.cos(z[0]), [stats.norm()]), terms=5000)
    assert surrogate.mean == pytest.approx(np.exp(-0.5), rel=1e-13)


@pytest.mark.parametrize(
    ("function", "dim", "variance"),
    [
        (lambda z: z[0] + z[38] * z[39], 40, 1 / 3 + 1 / 9),
        (lambda z: np.sin(np.pi * z[0]) * (1 + z[2] ** 4), 20, (1 + 2 / 5 + 1 / 9) / 2),
    ],
)
def test_an_interaction_among_inert_inputs_is_not_given_up(function, dim, variance):
    surrogate = vq.fit(vq.Model(function, dim), rtol=1e-6)
    assert surrogate.converged
    assert surrogate.variance == pytest.approx(variance, rel=1e-5)


def test_an_early_product_is_found_before_every_input_is_tried():
    surrogate = vq.fit(vq.Model(lambda z: z[0] * z[1], 100), terms=30)
    assert surrogate.variance == pytest.approx(1 / 9)
    assert "unchecked" in repr(surrogate)


def test_ishigami_among_fifty_inputs():
    def ishigami(z):
        return np.sin(z[0]) * (1 + 0.1 * z[2] ** 4) + 7 * np.sin(z[1]) ** 2

    surrogate = vq.fit(vq.Model(ishigami, [stats.uniform(-np.pi, 2 * np.pi)] * 50), rtol=1e-6)
    assert surrogate.converged and surrogate.solves < 800
    assert surrogate.variance == pytest.approx(13.8445879407, rel=1e-5)
