import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, stats

import vfpuq as vq
from reference import maxwellian
from vfpuq import theory

LAMBDA = (49 - 9 * math.sqrt(17)) / 64
XI = LAMBDA / 20  # C_s = 1/2 on a period of 2 pi
J = np.arange(1, 101)


def wave(x, v):
    return np.sin(x) * maxwellian(v)


def weak_field(**keywords):
    modes = [lambda x: 2e-3 * np.cos(x), lambda x: 1e-3 * np.cos(2 * x)]
    return vq.Field(lambda x: 1e-3 * np.sin(x), modes, **keywords)


def fading(t, x):
    return 5e-4 * np.cos(x) / (1 + t) ** 2


def weak_model(field=None, **keywords):
    defaults = {"initial": "equilibrium", "perturbation": wave, "nx": 12, "nv": 32}
    return vq.VFP(field or weak_field(), **(defaults | {"steps": 16, "hermite": 16} | keywords))


def deviation(model, z):
    """h for `weak_field`, whose potential is known."""
    x, root = model.x[:, None], np.sqrt(maxwellian(model.v))
    phi = 1e-3 * np.cos(x) - 2e-3 * z[0] * np.sin(x) - 5e-4 * z[1] * np.sin(2 * x)
    return model(z) / root - np.exp(-phi) * root


def v_norm(model, h):
    n = len(model.x)
    squares = np.abs(np.fft.fft(h, axis=-2) / n) ** 2 * (1 + np.fft.fftfreq(n, 1 / n) ** 2)[:, None]
    return np.sqrt(2 * math.pi * (model.v[1] - model.v[0]) * squares.sum(axis=(-2, -1)))


@pytest.mark.parametrize(("case", "c"), [("a", 0.5**J), ("b", J**-2.0), ("c", 1 / J)])
def test_sizes_of_the_benchmarks(case, c):
    assert_allclose(theory.mode_sizes(vq.benchmark(case)), c * (1 + J), rtol=1e-12)
    moving = vq.benchmark(case, dim=3, time_dependent=True)
    assert_allclose(theory.mode_sizes(moving), (c * (2 + J))[:3], rtol=1e-12)


def test_sizes_find_peaks_between_grid_points():
    k, top = 2 * math.pi / 3, (math.sqrt(5) - 1) / 2  # exp(cos) is steepest where cos = top
    modes = [lambda x: np.cos(64 * k * x + 0.3), lambda x: np.exp(np.cos(k * x - 1)), -2.0, 0.0]
    expected = [1 + 64 * k, math.e + k * math.sqrt(1 - top**2) * math.exp(top), 2, 0]
    assert_allclose(theory.mode_sizes(vq.Field(0, modes, length=3)), expected, rtol=1e-6)


def test_a_kink_has_a_finite_size_and_a_jump_does_not():
    modes = [lambda x: np.abs(x - math.pi), lambda x: x, lambda x: np.sqrt(np.abs(np.sin(x)))]
    assert_allclose(theory.mode_sizes(vq.Field(0, modes)), [math.pi + 1, np.inf, np.inf], rtol=1e-4)


def test_sizes_find_a_peak_between_sampled_times():
    field = vq.Field(0, [np.cos], transient_modes=[lambda t, x: t * np.exp(-t / 3) * np.cos(x)])
    assert_allclose(theory.mode_sizes(field), [2 * (1 + 3 / math.e)], rtol=1e-9)
    assert_allclose(theory.mode_sizes(field, horizon=1), [2 * (1 + math.exp(-1 / 3))])


def test_sizes_scale_with_the_support():
    inputs = [stats.uniform(1, 6), stats.beta(2, 2), stats.norm(), stats.expon()]
    field = vq.Field(0, [np.cos, np.cos, np.cos, 0.0], inputs=inputs)
    assert_allclose(theory.mode_sizes(field), [6, 1, np.inf, 0])


@pytest.mark.parametrize(
    ("sizes", "p"),
    [
        (J**-4.0, 0.25),
        (np.append(J[::-1] ** -2.0, 0), 0.5),
        ((1 + J) / J**2, 1),
        (J**-0.5, 2),
        ((1 + J) / J, math.inf),
        ([math.inf], math.inf),
    ],
)
def test_summability(sizes, p):
    assert theory.summability(sizes) == p


def test_geometric_decay_gives_an_exponent_that_tends_to_zero():
    p = [theory.summability(0.5 ** np.arange(n)) for n in (10, 100, 1000)]
    assert p[0] > 8 * p[1] > 64 * p[2] > 0


def test_predicted_rate():
    rates = [theory.predicted_rate(p) for p in (0, 0.5, 1, 1.1, math.inf)]
    assert_allclose(rates, [math.inf, 1.5, 0.5, math.nan, math.nan])


@pytest.mark.parametrize(("length", "poincare"), [(1, 0.5), (2 * math.pi, 0.5), (4 * math.pi, 0.2)])
def test_the_smallness_limit_has_the_sharp_constants(length, poincare):
    # In Hermite functions -L is diagonal, v = a + a' and d/dv = (a - a') / 2.
    a = np.diag(np.sqrt(np.arange(1.0, 81)), 1)
    v, dv = a + a.T, (a - a.T) / 2
    norm = np.eye(81) + dv.T @ dv + v @ v
    coercivity = linalg.eigvalsh((a.T @ a)[1:-1, 1:-1], norm[1:-1, 1:-1])[0]
    limit = theory.check(vq.VFP(vq.Field(0, [0.0], length=length), nx=4))["smallness"].limit
    assert limit == pytest.approx(coercivity * poincare / 8, rel=1e-12)


@pytest.mark.parametrize("dim", [8, 100])
@pytest.mark.parametrize("case", "abc")
def test_the_benchmarks_break_smallness(case, dim):
    result = theory.check(vq.benchmark(case, dim=dim))
    assert result.failed == ["summability"] * (case != "a") + ["smallness", "start"]
    assert f"smallness    FAILS  C_E = {result['smallness'].value:.4g}" in str(result)


def test_the_numbers_of_a_model_that_meets_the_assumptions():
    result = theory.check(weak_model(weak_field(transient_mean=fading)))
    assert result.failed == []
    assert result["smallness"].value == pytest.approx(math.sqrt(5) * 1e-3 + 7e-3)
    assert result["start"].value == pytest.approx(math.sqrt(2 * math.pi))
    assert result["transient"].value == pytest.approx(1e-6 / 3)


def test_smallness_is_measured_from_the_centre_of_the_inputs():
    field = vq.Field(lambda x: -3 * np.cos(x), [np.cos], inputs=[stats.uniform(2.999, 0.002)])
    assert theory.check(weak_model(field))["smallness"].value == pytest.approx(2e-3)


def test_a_slow_transient_is_integrated_past_the_horizon():
    field = weak_field(transient_mean=lambda t, x: 1e-4 * (1 + t) ** -0.6)
    assert theory.check(weak_model(field))["transient"].value == pytest.approx(5e-8, rel=1e-4)


@pytest.mark.parametrize(
    ("failed", "field", "model"),
    [
        ("epsilon", {}, {"epsilon": 2}),
        ("start", {}, {"initial": "mean_equilibrium"}),
        ("start", {}, {"initial": lambda x, v: maxwellian(v)}),
        (
            "start",
            {},
            {"scheme": "imex", "hermite": None, "nx": 32, "perturbation": lambda x, v: np.sin(x)},
        ),
        ("mass", {}, {"perturbation": lambda x, v: maxwellian(v)}),
        ("smallness", {"inputs": [stats.uniform(-2, 4)] * 2}, {}),
        ("transient", {"transient_mean": lambda t, x: 1e-4 * np.sin(t)}, {}),
        ("transient", {"transient_mean": lambda t, x: 1e-4 / np.sqrt(1 + t)}, {}),
    ],
)
def test_each_broken_assumption_is_named_and_voids_the_bound(failed, field, model):
    model = weak_model(weak_field(**field), **model)
    assert theory.check(model).failed == [failed]
    with pytest.raises(ValueError, match=f"model breaks .*{failed}: "):
        theory.derivative_bound(model, [1, 0], 1)


def test_unbounded_inputs_break_three_assumptions():
    model = weak_model(weak_field(inputs=[stats.norm()] * 2))
    assert theory.check(model).failed == ["summability", "smallness", "inputs"]


def test_the_bound_in_closed_form():
    t, d = np.array([0, 1, 50]), np.sqrt(40 * np.array([4e-3, 3e-3]) / LAMBDA)
    q = 2 * math.sqrt(2 * math.pi) * np.exp(-XI * t)
    bound = theory.derivative_bound(weak_model(), [[0, 0], [2, 1]], t)
    assert_allclose(bound, [q, 6 * d[0] ** 2 * d[1] * q], rtol=1e-10)
    assert theory.derivative_bound(weak_model(), [500, 0], 0) == math.inf


def test_the_bound_is_in_the_units_of_the_inputs():
    modes = [lambda x: 2e-4 * np.cos(x), 0.0]
    wide = weak_model(vq.Field(0, modes, inputs=[stats.beta(2, 2, -10, 20), stats.norm()]))
    bounds = theory.derivative_bound(wide, [[0, 0], [2, 0], [0, 1]], 1)
    standard = theory.derivative_bound(weak_model(), [[0, 0], [2, 0]], 1)
    assert_allclose(bounds, [standard[0], standard[1] / 100, 0], rtol=1e-10)


@pytest.mark.parametrize("epsilon", [1, 0.1, 0.001])
@pytest.mark.parametrize("transient", [False, True])
def test_a_weak_field_decays_to_equilibrium_within_the_bound(epsilon, transient):
    times = [0, 0.1, 1, 3, 10, 40]
    field = weak_field(transient_modes=[fading, None] if transient else None)
    model = weak_model(field, epsilon=epsilon, final_time=40, times=times)
    orders = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
    bounds = theory.derivative_bound(model, orders, times)
    stencils = np.array([[0, 1, 0], [-5, 0, 5], [100, -200, 100]])  # central, with a step of 0.1
    for centre in (0, 0), (0.9, -0.9):
        z1, z2 = np.add.outer(centre, [-0.1, 0, 0.1])
        h = np.array([[deviation(model, [a, b]) for b in z2] for a in z1])
        sizes = np.array(
            [v_norm(model, np.tensordot(np.outer(stencils[i], stencils[j]), h)) for i, j in orders]
        )
        assert np.all(sizes <= bounds)
        assert np.all(sizes[:, 2] > 1e-8)  # far above rounding, so the comparison means something
        assert sizes[0, 0] == pytest.approx(math.sqrt(2 * math.pi))
        assert sizes[0, -1] < (1e-5 if transient else 1e-10)


def test_decay_at_small_epsilon_is_diffusive_and_slower_than_the_paper_claims():
    epsilon = 0.01
    model = weak_model(epsilon=epsilon, final_time=1)
    size, start = v_norm(model, deviation(model, [0, 0])), math.sqrt(2 * math.pi)
    assert size == pytest.approx(start / math.e, rel=1e-3)  # rho_t = rho_xx
    papers = 2 * start * math.exp(-XI / epsilon**2) / epsilon
    assert 1e30 * papers < size < theory.derivative_bound(model, [0, 0], 1)


def test_h_fades_no_faster_than_the_transient_field():
    times = [1, 10, 100, 1000, 5000]
    field = weak_field(transient_mean=fading)
    model = weak_model(field, perturbation=None, final_time=5000, times=times)
    sizes = v_norm(model, deviation(model, [0, 0]))
    # Late on, f is the equilibrium of the present field.
    assert sizes[-1] == pytest.approx(math.sqrt(2 * math.pi) * fading(5000, 0), rel=1e-2)
    bounds = theory.derivative_bound(model, [0, 0], times)
    assert np.all(sizes < bounds)
    assert sizes[-1] > 1e10 * bounds[-1] * math.exp(-XI * 5000)  # the paper's Q


@pytest.mark.parametrize("s", [0.5, 0.6, 2 / 3, 0.8, 1, 3])
def test_cost_ratio(s):
    def exponent(**keywords):  # of 1 / delta
        return math.log10(theory.cost_ratio(0.1, s, **keywords))

    assert exponent() == pytest.approx(5 - 2 / s if s <= 1 else 3)
    assert exponent(cheap_solver=True) == pytest.approx(3 - 2 / s if s <= 1 else 1)
    assert exponent(raspi_solves=True) == pytest.approx(min(1 / s, 5 - 2 / s))
    assert exponent(cheap_solver=True, raspi_solves=True) == pytest.approx(min(1 / s, 3 - 2 / s))


@pytest.mark.parametrize(
    ("call", "error", "name"),
    [
        (lambda: theory.mode_sizes("b"), TypeError, "field"),
        (lambda: theory.mode_sizes(weak_field(), horizon=0), ValueError, "horizon"),
        (lambda: theory.summability([1, 0.5]), ValueError, "sizes"),
        (lambda: theory.summability(-J), ValueError, "sizes"),
        (lambda: theory.summability([math.nan] * 9), ValueError, "sizes"),
        (lambda: theory.predicted_rate(-1), ValueError, "p"),
        (lambda: theory.predicted_rate("1"), TypeError, "p"),
        (lambda: theory.check(weak_field()), TypeError, "model"),
        (lambda: theory.derivative_bound(weak_model(), [1], 0), ValueError, "nu"),
        (lambda: theory.derivative_bound(weak_model(), [0.5, 0], 0), ValueError, "nu"),
        (lambda: theory.derivative_bound(weak_model(), [1, 0], -1), ValueError, "t"),
        (lambda: theory.cost_ratio(2, 1), ValueError, "delta"),
        (lambda: theory.cost_ratio(0.1, 0.4), ValueError, "s"),
    ],
)
def test_bad_calls_blame_the_argument(call, error, name):
    with pytest.raises(error, match=f"(?s)^{name} .*; "):
        call()
