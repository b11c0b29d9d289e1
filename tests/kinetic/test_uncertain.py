"""Uncertain physics and starts, and models with nothing random."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import vfpuq as vq
from reference import free_mode, maxwellian, relative

NONE, ONE = vq.Field(0.0, []), vq.Field(lambda x: np.sin(x) / 2, [lambda x: np.cos(x) / 4])


def rippled(x, v, amplitude):
    return (1 + amplitude * np.cos(x)) * maxwellian(v)


def everything(**keywords):
    keywords = {
        "parameters": {"amplitude": stats.uniform(0.1, 0.2)},
        "debye_length": stats.uniform(1, 0.5),
        "collision_rate": stats.uniform(0.8, 0.4),
        "epsilon": stats.uniform(0.2, 0.1),
        "initial": rippled,
    } | keywords
    return vq.VFP(ONE, nx=16, output="density", tolerance=1e-6, **keywords)


@pytest.mark.parametrize("keywords", [{}, {"steps": 8}, {"scheme": "imex"}, {"scheme": "implicit"}])
def test_a_model_with_no_inputs_is_one_with_an_empty_mode(keywords):
    keywords = {"perturbation": lambda x, v: free_mode(0, x, v) / 2} | keywords
    model = vq.VFP(vq.Field(np.sin, []), **keywords)
    assert model.dim == 0
    assert_allclose(model([]), vq.VFP(vq.Field(np.sin, [0.0]), **keywords)([0]), atol=1e-14)
    assert model(np.empty((3, 0))).shape == (3, 32, 64)
    assert_array_equal(pickle.loads(pickle.dumps(model))([]), model([]))
    assert 0 < model.discretisation_error() < 0.1
    with pytest.raises(ValueError, match=r"pass \[\]"):
        model([0.0])
    with pytest.raises(ValueError, match="nothing random to fit"):
        vq.fit(model, terms=3)


def test_inputs_come_in_order_and_fix_their_arguments():
    model, z = everything(), [0.5, 0.22, 1.1, 1.4, 0.25]
    names = ("z1", "epsilon", "collision_rate", "debye_length", "amplitude")
    assert vq.fit(model, terms=2).names == names
    fixed = dict(zip(names[1:4], z[1:4], strict=True))
    fixed |= {"parameters": None, "initial": lambda x, v: rippled(x, v, 0.25)}
    assert relative(model(z), everything(**fixed)([0.5])) < 1e-6
    assert_array_equal(model(dict(zip(names[::-1], z[::-1], strict=True))), model(z))
    assert model.epsilon.mean() == 0.25
    assert "collision_rate=uncertain" in repr(model)


@pytest.mark.parametrize("initial", ["mean_equilibrium", "equilibrium"])
def test_the_equilibrium_follows_the_debye_length(initial):
    keywords = {"initial": initial, "output": "field", "times": [0, 0.1]}
    model = vq.VFP(ONE, debye_length=stats.loguniform(0.3, 3), **keywords)
    for length in 0.3, 2:
        expected = vq.VFP(ONE, debye_length=length, **keywords)([1])
        assert relative(model([1, length]), expected) < 2e-7


def test_one_plan_serves_decades_of_epsilon_and_collisions_down_to_none():
    keywords = {"final_time": 0.5, "nx": 8, "initial": lambda x, v: free_mode(0, x, v)}
    model = vq.VFP(NONE, epsilon=stats.loguniform(1e-4, 1), **keywords)
    for epsilon in np.geomspace(1e-4, 1, 17):
        exact = free_mode(0.5, model.x[:, None], model.v, epsilon)
        assert relative(model([epsilon]), exact) < 2e-7
    model = vq.VFP(NONE, collision_rate=stats.uniform(0, 2), **keywords)
    for rate in 0.01, 0.3, 2:
        exact = free_mode(0.5 / rate, model.x[:, None], model.v, 1 / rate)
        assert relative(model([rate]), exact) < 2e-7
    assert relative(model([0]), np.cos(model.x[:, None] - model.v / 2) * maxwellian(model.v)) < 2e-7


def test_statistics_match_the_exact_ones():
    model = vq.VFP(
        NONE,
        final_time=1,
        nx=4,
        output="density",
        collision_rate=stats.uniform(0.5, 1),
        parameters={"amplitude": stats.norm(0.2, 0.05)},
        initial=rippled,
    )
    surrogate = vq.fit(model, atol=1e-7)
    nodes, weights = np.polynomial.legendre.leggauss(20)
    rate = 1 + nodes / 2
    decay = np.exp(-(rate + np.expm1(-rate)) / rate**2)
    mean, square = weights @ decay / 2, weights @ decay**2 / 2
    variance = (0.2**2 + 0.05**2) * square - (0.2 * mean) ** 2
    assert surrogate.method == "aspi+"
    assert_allclose([surrogate.mean[0], surrogate.std[0]], [1 + 0.2 * mean, variance**0.5], 1e-6)
    first = np.array([0.2**2 * (square - mean**2), (0.05 * mean) ** 2]) / variance
    assert_allclose(surrogate.sobol().first[:, 0], first, rtol=1e-4)
    assert vq.validate(surrogate, model, samples=30).error < 2e-7


@pytest.mark.parametrize("method", ["auto", "aspi", "random"])
def test_the_physics_does_not_wait_behind_a_hundred_modes(method):
    modes = [lambda x, j=j: np.cos((1 + j % 3) * x) / j**2 / 50 for j in range(1, 101)]
    model = vq.VFP(
        vq.Field(0.0, modes),
        epsilon=stats.uniform(0.1, 0.2),
        parameters={"fixed": 1.0, "amplitude": stats.uniform(0.1, 0.2)},
        initial=lambda x, v, fixed, amplitude: fixed * rippled(x, v, amplitude),
        output="density",
    )
    used = vq.fit(model, terms=20, method=method).indices.any(axis=0)
    assert used[[0, 100, 101, 102]].tolist() == [True, True, False, True]


@pytest.mark.parametrize("mean", [0.0, lambda x: np.sin(x) / 2])
def test_physics_that_only_scales_the_response_to_the_modes_is_found(mean):
    """At z = 0 the start is at rest, whatever epsilon is. The strongest mode comes last."""
    modes = [lambda x, j=j: np.cos(j * x) / j**2 for j in (5, 8, 3, 7, 4, 6, 2, 1)]
    keywords = {"epsilon": stats.uniform(0.3, 0.2), "final_time": 0.5, "tolerance": 1e-4}
    model = vq.VFP(vq.Field(mean, modes), nx=48, output="density", **keywords)
    surrogate = vq.fit(model, terms=80)
    assert vq.validate(surrogate, model, samples=50).error < 0.01 * model.norm(surrogate.std)


@pytest.mark.parametrize(
    ("spread", "final_time", "epsilons"),
    [
        (stats.loguniform(1e-3, 10), 1, [0.05, 0.3, 0.6, 1, 1.8, 5]),
        (stats.loguniform(1e-3, 100), 5, [0.5, 1.3, 3, 20]),
        (stats.lognorm(0.7, scale=0.03), 1, [0.2, 0.6, 2]),
    ],
)
def test_the_hardest_epsilon_may_lie_within_its_range_or_beyond(spread, final_time, epsilons):
    keywords = {"final_time": final_time, "nx": 24, "output": "density"}
    model = vq.VFP(ONE, epsilon=spread, tolerance=1e-6, **keywords)
    for epsilon in epsilons:
        expected = vq.VFP(ONE, epsilon=epsilon, **keywords)([0.9])
        assert relative(model([0.9, epsilon]), expected) < 2e-6


def test_a_mode_that_cancels_the_mean_does_not_hide_the_hardest_epsilon():
    field = vq.Field(lambda x: 0.7 * np.sin(x), [lambda x: 0.7 * np.sin(x)])
    keywords = {"final_time": 2, "nx": 32, "output": "flux"}
    model = vq.VFP(field, epsilon=stats.loguniform(0.02, 10), tolerance=1e-5, **keywords)
    assert relative(model([1, 1]), vq.VFP(field, **keywords)([1])) < 1e-5


def test_collisions_far_weaker_than_in_the_trials_get_more_modes():
    field = vq.Field(np.sin, [lambda x: 0.3 * np.cos(2 * x)])
    keywords = {"final_time": 3, "nx": 48, "output": "flux", "tolerance": 1e-6}
    model = vq.VFP(field, collision_rate=stats.gamma(4), **keywords)
    for rate in 0.4, 0.2, 0.1:
        expected = vq.VFP(field, collision_rate=rate, **keywords)([1])
        assert relative(model([1, rate]), expected) < 1e-5


@pytest.mark.parametrize("physics", [{"debye_length": 1, "collision_rate": 0.3}, {}])
def test_a_point_far_beyond_the_trials_gets_its_own(physics):
    def start(x, v, drift, phase):
        return rippled(x, v - drift, 0.1 * np.sin(phase))

    keywords = {"final_time": 1, "nx": 16, "output": "flux", **physics}
    parameters = {"drift": stats.norm(0, 0.1), "phase": stats.uniform(0, 2 * np.pi)}
    model, points = vq.VFP(NONE, parameters=parameters, initial=start, **keywords), [[0, 2], [3, 1]]
    values = model(points)
    for point, value in zip(points, values, strict=True):
        fixed = vq.VFP(NONE, initial=lambda x, v, z=point: start(x, v, *z), **keywords)
        assert relative(value, fixed([])) < 4e-7
        assert_array_equal(value, model(point))
        assert model.discretisation_error(point) < 4e-7 * model.norm(value)


def test_a_start_beyond_the_grid_warns_at_any_point():
    model = vq.VFP(
        NONE,
        parameters={"k": stats.lognorm(0.5, scale=2)},
        initial=lambda x, v, k: rippled(round(k) * x, v, 0.1),
        nx="auto",
        output="density",
    )
    model([3])
    with pytest.warns(vq.DiscretisationWarning, match="cannot carry at some parameters"):
        model([len(model.x) // 2 + 1])


def test_each_function_gets_the_parameters_that_it_takes():
    model = vq.VFP(
        NONE,
        times=[0, 0.1],
        parameters={"warmth": stats.uniform(0.8, 0.4), "amplitude": 0.25},
        initial=lambda x, v, warmth: maxwellian(v, warmth),
        perturbation=lambda x, v, **all_: all_["amplitude"] * all_["warmth"] * free_mode(0, x, v),
    )
    expected = maxwellian(model.v, 1.2) + 0.3 * free_mode(0, model.x[:, None], model.v)
    assert relative(model([1.2, 0.25])[0], expected) < 2e-7


def test_a_checkpoint_resumes_and_tells_problems_apart(tmp_path):
    model, file = everything(), tmp_path / "file"
    vq.fit(model, terms=8, checkpoint=file)
    resumed = vq.fit(everything(), terms=20, checkpoint=file)
    assert_array_equal(resumed.mean, vq.fit(model, terms=20).mean)
    resumed.save(tmp_path / "s.npz")
    assert vq.load(tmp_path / "s.npz").names == resumed.names
    others = [{"epsilon": stats.uniform(0.2, 0.2)}]
    others += [{"initial": lambda x, v, amplitude: rippled(x, v, 0.2 + (amplitude - 0.2) / 2)}]
    for change in others:
        with pytest.raises(ValueError, match="another problem"):
            vq.fit(everything(**change), terms=20, checkpoint=file)


@pytest.mark.parametrize("edited", [lambda a, b: a**2 + 2 * b, lambda a, b: b + 2 * a])
def test_a_checkpoint_knows_a_start_that_differs_only_within_the_ranges(edited, tmp_path):
    def fit(amplitude):
        model = vq.VFP(
            NONE,
            parameters={"a": stats.uniform(), "b": stats.uniform()},
            initial=lambda x, v, a, b: rippled(x, v, amplitude(a, b) / 10),
            output="density",
        )
        vq.fit(model, terms=3, checkpoint=tmp_path / "file")

    fit(lambda a, b: a + 2 * b)
    with pytest.raises(ValueError, match="another problem"):
        fit(edited)


@pytest.mark.parametrize("change", [{"debye_length": 2}, {"collision_rate": 0.9}])
def test_a_checkpoint_knows_the_fixed_physics(change, tmp_path):
    vq.fit(vq.VFP(ONE, output="density"), terms=2, checkpoint=tmp_path / "file")
    with pytest.raises(ValueError, match="another problem"):
        vq.fit(vq.VFP(ONE, output="density", **change), terms=2, checkpoint=tmp_path / "file")


def test_other_processes_give_the_same_solves():
    model = everything(initial=lambda x, v, amplitude: rippled(x, v, amplitude))
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        surrogate = vq.fit(model, terms=8, executor=pool)
    assert_allclose(surrogate(surrogate.nodes), model(surrogate.nodes), atol=1e-13)


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"epsilon": stats.norm(1, 0.1)}, ValueError, "^epsilon must not be negative.*lognorm"),
        ({"epsilon": stats.uniform(0, 1)}, ValueError, "^epsilon must lie in.*got 0.0"),
        ({"debye_length": stats.uniform(0, 1)}, ValueError, "^debye_length must lie in.*above 0"),
        ({"collision_rate": (0.1, 0.2)}, TypeError, r"^collision_rate.*uniform\(lowest, width\)"),
        ({"collision_rate": stats.poisson(2)}, (TypeError, ValueError), "^collision_rate"),
        ({"parameters": [stats.uniform()]}, TypeError, "^parameters must be a dict"),
        ({"parameters": {"amplitde": stats.uniform()}}, TypeError, "'amplitde', but neither"),
        ({"parameters": {"amplitude": "wide"}}, TypeError, r"^parameters\['amplitude'\]"),
        ({"parameters": None}, TypeError, "^initial.*amplitude.*name in parameters"),
        ({"parameters": {"z1": 1}, "initial": lambda x, v, z1: v}, ValueError, "named 'z1'"),
        ({"final_time": np.inf, "collision_rate": stats.uniform()}, ValueError, "collision_rate"),
    ],
)
def test_bad_inputs_are_named(keywords, kind, message):
    with pytest.raises(kind, match=message):
        everything(**keywords)


def test_a_point_outside_the_physical_range_is_named():
    model = vq.VFP(ONE, epsilon=stats.lognorm(0.2), output="density")
    with pytest.raises(ValueError, match=r"^epsilon must lie in"):
        model([0, 0])
    with pytest.raises(ValueError, match=r"needs the model's residual.*aspi\+"):
        vq.fit(model, terms=3, method="raspi+")
