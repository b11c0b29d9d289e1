"""What the methods choose, what that costs, and the error that it buys."""

import functools

import numpy as np
import pytest
from scipy import stats
from scipy.linalg import solveh_banded

import vfpuq as vq
from vfpuq._fitting.campaign import Campaign
from vfpuq._fitting.limits import Limits
from vfpuq._models.base import simulator_of
from vfpuq._models.protocol import Solution
from vfpuq._validation.validate import validate_together

pytestmark = pytest.mark.filterwarnings("ignore::vfpuq.DiscretisationWarning")

# These figures come from an independent NumPy implementation. "1 1 2" is z1^2 z2.
ORDER = {
    "aspi": ",1,2,3,1 1,4,5,6,7,1 2,8,9,10,11,1 3,12",
    "raspi": ",1,2,1 1,3,4,5,1 2,6,7,1 3,8,9,2 2,10,1 4",
}
ERRORS = {  # fields a, b and c, with 100 terms
    ("aspi", "mean_equilibrium"): (4.6e-7, 4.6e-5, 2.0e-3),
    ("raspi", "mean_equilibrium"): (6.0e-7, 6.3e-5, 2.3e-3),
    ("raspi", "equilibrium"): (1.7e-5, 4.6e-4, 1.0e-2),
}
RATES = {"aspi": (2.87, 1.34, 0.74), "raspi": (2.77, 1.23, 0.69)}
STARTS = ("mean_equilibrium", "equilibrium")


def errors(surrogates, model, samples=256):
    return [report.error for report in validate_together(surrogates, model, samples)]


def against_aspi(model, terms=100, **keywords):
    """The error of the default method over that of `aspi`, with as many terms."""
    fits = [vq.fit(model, terms=terms, method=method, **keywords) for method in ("auto", "aspi")]
    ours, theirs = errors(fits, model, 128)
    return ours / theirs


@functools.cache
def compared(case, initial):
    model = vq.benchmark(case, initial=initial)
    methods = ("aspi", "raspi", "aspi+", "raspi+", "random")
    fits = [vq.fit(model, terms=100, method=method) for method in methods]
    reports = validate_together(fits, model, 2000)
    return dict(zip(methods, fits, strict=True)), dict(zip(methods, reports, strict=True))


@pytest.mark.parametrize("method", ORDER)
def test_reference_order(method):
    indices = compared("b", "mean_equilibrium")[0][method].indices[:16]
    written = [" ".join(map(str, np.repeat(np.arange(1, 101), index))) for index in indices]
    assert ",".join(written) == ORDER[method]


@pytest.mark.parametrize("case", "abc")
def test_reference_errors_rates_and_costs(case):
    column = "abc".index(case)
    for (method, initial), expected in ERRORS.items():
        assert compared(case, initial)[1][method].error == pytest.approx(expected[column], rel=0.06)
    fits, reports = compared(case, "mean_equilibrium")
    for method, expected in RATES.items():
        assert reports[method].rate == pytest.approx(expected[column], abs=0.03)
    assert fits["aspi"].solves == pytest.approx((350, 2400, 4100)[column], rel=0.02)
    assert np.count_nonzero(fits["aspi"].indices.any(axis=0)) == (17, 68, 90)[column]
    assert reports["random"].error > 4 * reports["raspi"].error
    model = vq.benchmark(case)
    stopped = errors([vq.fit(model, max_solves=100, method="aspi")], model, 1000)[0]
    assert stopped == pytest.approx((2.5e-5, 4.8e-4, 9.9e-3)[column], rel=0.06)


@pytest.mark.parametrize("initial", STARTS)
@pytest.mark.parametrize("case", "abc")
def test_100_solves_match_thousands(case, initial):
    fits, reports = compared(case, initial)
    assert fits["raspi+"].solves == fits["aspi+"].solves == 100
    assert reports["raspi+"].error < 1.15 * reports["aspi"].error
    assert reports["aspi+"].error < 1.5 * reports["aspi"].error


@pytest.mark.parametrize(
    ("scheme", "case", "initial"),
    [
        ("implicit", "a", "equilibrium"),
        ("implicit", "b", "mean_equilibrium"),
        ("spectral", "a", "mean_equilibrium"),
        ("spectral", "b", "equilibrium"),
        ("spectral", "c", "mean_equilibrium"),
    ],
)
def test_raspi_plus_on_the_other_schemes(scheme, case, initial):
    assert against_aspi(vq.benchmark(case, scheme=scheme, initial=initial)) < 1.15


@pytest.mark.parametrize(
    ("scheme", "case", "keywords"),
    [
        ("imex", "b", {"time_dependent": True}),
        ("imex", "c", {"final_time": 1}),
        ("imex", "a", {"epsilon": 0.01}),
        ("imex", "b", {"final_time": 1, "times": [0, 0.02, 0.1, 1], "initial": "equilibrium"}),
        ("implicit", "a", {"time_dependent": True}),
        ("implicit", "a", {"final_time": 1}),
        ("implicit", "a", {"epsilon": 0.01}),
        ("spectral", "a", {"time_dependent": True, "steps": 2, "hermite": 12}),
        ("spectral", "a", {"final_time": 1}),
        ("spectral", "a", {"epsilon": 0.01}),
    ],
)
def test_raspi_plus_in_harder_regimes(scheme, case, keywords):
    assert against_aspi(vq.benchmark(case, scheme=scheme, **keywords)) < 1.5


def kinetic(waves, final_time=0.1, **keywords):
    """Field b with its modes in the order `waves`, where 0 is a mode that is zero."""
    modes = [(lambda x, j=j: np.cos(j * x) / j**2) if j else 0.0 for j in waves]
    field = vq.Field(lambda x: np.sin(x) / 2, modes, **keywords)
    return vq.VFP(field, scheme="imex", final_time=final_time)


@pytest.mark.parametrize(
    "waves",
    [
        np.random.default_rng(0).permutation(np.arange(1, 31)),
        np.kron(np.arange(1, 31), [0, 0, 1]),
    ],
    ids=["shuffled", "with zeros"],
)
def test_raspi_plus_ignores_the_order_of_modes(waves):
    models = kinetic(waves), kinetic(range(1, 31))
    fits = [vq.fit(model, terms=60) for model in models]
    assert not fits[0].indices[:, waves == 0].any()
    np.testing.assert_allclose(fits[0].history["size"], fits[1].history["size"], rtol=1e-6)


def test_raspi_plus_sees_a_mode_that_acts_only_early():
    early = [lambda t, x: 0 * x] * 8 + [lambda t, x: 5 * np.exp(-50 * t) * np.sin(x)]
    model = kinetic([*range(1, 9), 0], final_time=1, transient_modes=early)
    assert vq.fit(model, terms=20).indices[:, -1].any()
    assert not vq.fit(model, terms=60, method="raspi").indices[:, -1].any()
    assert against_aspi(model, 60) < 1.15


def test_raspi_plus_with_other_inputs():
    inputs = [stats.norm(0, 0.5), stats.lognorm(0.3), stats.beta(2, 5), stats.uniform(0, 3)] * 5
    assert against_aspi(kinetic(range(1, 21), inputs=inputs), 60) < 1.15


@pytest.mark.parametrize("method", ["aspi", "raspi", "aspi+", "raspi+"])
def test_a_named_norm_chooses_as_the_same_function_does(method):
    model = vq.benchmark("b", dim=20)
    named, given, plain = (
        vq.fit(model, terms=30, method=method, norm=norm)
        for norm in ("v", lambda f: model.norm(f, "v"), "l2")
    )
    np.testing.assert_array_equal(named.indices, given.indices)
    np.testing.assert_allclose(named.history["size"], given.history["size"], rtol=1e-10)
    assert not np.array_equal(named.indices, plain.indices)


def test_a_norm_may_ignore_some_outputs():
    model = vq.Model(lambda z: [np.exp(z[0]) + z[1], np.exp(z.sum())], 3)
    surrogate = vq.fit(model, terms=40, norm=lambda f: abs(f[0]))
    assert surrogate([0.3, 0.4, 0.5])[0] == pytest.approx(np.exp(0.3) + 0.4, abs=1e-12)


def heat(waves, source=lambda z: 0.0):
    """Backward Euler for u_t = (k u_x)_x + source, where a wave of 0 is no part of k."""
    waves = np.array(waves)[:, None]
    faces = (np.arange(32) + 0.5) / 32
    modes = (waves > 0) * np.cos(np.pi * waves * faces) / np.maximum(waves, 1) ** 2 / 2

    def solve(z):
        k, u = 10 * (1 + z @ modes), np.linspace(0, 1, 33)[1:-1] ** 2
        for _ in range(5):
            u = solveh_banded(np.stack([-k[:-1], 1 + k[:-1] + k[1:]]), u + source(z))
        return u

    def operator(z, u):
        return u - 10 * np.diff((1 + z @ modes) * np.diff(u, prepend=0, append=0))

    return vq.Model(solve, len(waves), operator=operator)


@pytest.mark.parametrize(
    ("model", "most"),
    [
        (heat(range(1, 21)), 1.2),
        (heat(range(40, 0, -1)), 0.5),
        (heat([*range(1, 21), 0, 0], lambda z: np.exp(z[-1]) / 20 + z[-2] / 50), 0.5),
    ],
    ids=["sorted", "reversed", "with a source"],
)
def test_an_operator_is_worth_having(model, most):
    fits = [vq.fit(model, terms=50), vq.fit(model, terms=50, method="aspi+")]
    assert fits[0].method == "raspi+"
    ours, theirs = errors(fits, model)
    assert ours < most * theirs


def test_an_operator_that_sees_no_input_falls_back_on_prediction():
    model = vq.Model(lambda z: np.exp(z @ [1, 0.3, 0.1]), 3, operator=lambda z, f: f)
    fits = vq.fit(model, terms=40), vq.fit(model, terms=40, method="aspi+")
    np.testing.assert_array_equal(fits[0].indices, fits[1].indices)


@pytest.mark.parametrize("method", ["raspi", "raspi+", "aspi+", "random"])
def test_one_solve_per_term(method):
    calls = []

    def function(z):
        calls.append(z)
        return 1 / (3 + z @ [1, 0.5, 0.2])

    model = vq.Model(function, 3, operator=lambda z, f: (3 + z @ [1, 0.5, 0.2]) * f)
    surrogate = vq.fit(model, terms=50, method=method)
    np.testing.assert_array_equal(calls, surrogate.nodes)
    np.testing.assert_array_equal(surrogate.history["solves"], np.arange(1, 51))


@pytest.mark.parametrize("method", ["raspi", "raspi+", "aspi", "aspi+", "random"])
@pytest.mark.parametrize("width", [3, 20])
def test_telling_the_same_solves_rebuilds_a_parallel_fit(method, width):
    model = heat([*range(12, 0, -1), 0, 0], lambda z: np.exp(z[-1]) / 20)
    first, second = (
        Campaign(simulator_of(model), Limits(rtol=1e-9), method, "l2", 0) for _ in range(2)
    )
    rng = np.random.default_rng(0)
    for _ in range(120):
        first.ask(width - len(first.pending))
        key = list(first.pending)[rng.integers(len(first.pending))]
        values, traces = simulator_of(model).attempt(first.point(key)[None], first.traced)
        for loop in first, second:
            loop.tell(key, Solution(values[0], traces[0]))
    for key in first.pending:
        second.reserve(key)
    assert first.outcome().surrogate.indices.tolist() == second.outcome().surrogate.indices.tolist()
    assert first.ask(5) == second.ask(5)


def test_the_seed_fixes_random():
    model = vq.Model(np.sum, 5)
    one, same, other = (vq.fit(model, terms=20, method="random", seed=k).indices for k in (1, 1, 2))
    assert np.array_equal(one, same) and not np.array_equal(one, other)


def ishigami(x):
    return np.sin(x[:, 0]) * (1 + 0.1 * x[:, 2] ** 4) + 7 * np.sin(x[:, 1]) ** 2


ANGLE = stats.uniform(-np.pi, 2 * np.pi)
TRAPS = {
    "ishigami": (ishigami, [ANGLE] * 3),
    "ishigami among inert inputs": (lambda x: ishigami(x[:, 3::3]), [ANGLE] * 10),
    "product": (lambda z: z[:, :3].prod(axis=1), 5),
    "product of squares": (lambda z: (z**2).prod(axis=1), 4),
    "zero on three nodes": (lambda z: np.sin(np.pi * z[:, 1]) + z[:, 0], 3),
    "40 inert inputs first": (lambda z: np.exp(z[:, 40] + z[:, 45] / 2), 50),
    "98 inert inputs between": (lambda z: np.exp(z[:, 0] + z[:, 99] / 2), 100),
    "19 faint inputs between": (lambda z: np.exp(z @ [1, *[1e-9] * 19, 1]), 21),
    "odd": (lambda z: np.sin(z @ [1, 0.5, 0.2]), 3),
    "additive": (lambda z: np.sin(2 * z + 0.3).sum(axis=1), 20),
}


@pytest.mark.parametrize("name", TRAPS)
def test_aspi_plus_does_not_stall(name):
    model = vq.Model(*TRAPS[name], vectorized=True)
    surrogate = vq.fit(model, max_solves=800)
    assert surrogate.method == "aspi+"
    assert errors([surrogate], model)[0] < 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_aspi_plus_notices_that_inputs_are_not_sorted(seed):
    weights = np.random.default_rng(seed).permutation(np.arange(1.0, 41.0) ** -2)
    surrogate = vq.fit(vq.Model(lambda z: 1 / (3 + z @ weights), 40), terms=100)
    assert surrogate.indices[:, weights > 0.01].any(axis=0).all()


@pytest.mark.parametrize("method", ["aspi", "aspi+", "raspi", "raspi+"])
@pytest.mark.parametrize("scale", [1e-200, -3, 1e200])
def test_choices_do_not_depend_on_the_scale_of_the_output(method, scale):
    def indices(factor):
        weights = [0.9, 0.53, 0.31, 0.07]
        model = vq.Model(
            lambda z: factor / (2 + z @ weights), 4, operator=lambda z, f: (2 + z @ weights) * f
        )
        return vq.fit(model, terms=80, method=method).indices

    np.testing.assert_array_equal(indices(scale), indices(1))


@pytest.mark.parametrize("method", ["aspi", "aspi+"])
def test_choices_do_not_depend_on_the_offset_of_the_output(method):
    def indices(offset):
        model = vq.Model(lambda z: offset + 1 / (2 + z @ [0.9, 0.53, 0.31, 0.07]), 4)
        return sorted(vq.fit(model, terms=60, method=method).indices.tolist())

    assert indices(1e8) == indices(-0.5) == indices(0)
