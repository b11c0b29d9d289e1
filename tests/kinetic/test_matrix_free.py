"""The matrix-free solver: its accuracy, its own choices, and the stationary state."""

import pickle
import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import spectral_reference
import vfpuq as vq
from reference import free_mode, maxwellian, point, relative
from vfpuq._common import progress
from vfpuq._kinetic.schemes.dense import Dense
from vfpuq._kinetic.schemes.matrix_free import grids, scheme, trials
from vfpuq._models.base import simulator_of

# From a separate implementation, with all 100 modes: the density at x = 0, pi/2, pi and 3 pi/2.
RESOLVED = {
    ("b", 1): [0.60344419, 2.0011907, 1.64345102, 0.00526696],
    ("b", 0.01): [0.55210467, 2.02754849, 1.55425314, 0.08760989],
    ("b", 1e-6): [0.55206231, 2.02757578, 1.55418146, 0.08768656],
    ("c", 1): [0.6049094, 1.99385706, 1.64107864, 0.00614211],
    ("c", 0.01): [0.55637488, 1.97492113, 1.52923993, 0.09271819],
    ("c", 1e-6): [0.55635173, 1.97492722, 1.52917203, 0.09280221],
}


def paper(case="b", **keywords):
    return vq.benchmark(case, scheme="spectral", **keywords)


def uniform_start(x, v):
    return maxwellian(v)


@pytest.mark.parametrize(("case", "epsilon"), RESOLVED)
def test_the_density_with_every_mode(case, epsilon):
    density = paper(case, epsilon=epsilon, nx="auto", output="density")(point(100))
    assert_allclose(density[:: len(density) // 4], RESOLVED[case, epsilon], rtol=0, atol=1e-6)


@pytest.mark.parametrize("epsilon", [1, 1e-5])
@pytest.mark.parametrize("modes", [3, 60])  # by convolution, and by FFTs
def test_it_is_the_numpy_scheme_to_rounding(epsilon, modes):
    model, z = paper(dim=modes, epsilon=epsilon, nx=161, output="density"), point(modes) / 2
    field, density = spectral_reference.field_and_start(z)
    oracle = spectral_reference.Scheme(field, modes, 161, model.hermite, epsilon)
    c = oracle.run(oracle.start(density), simulator_of(model).choice.steps.plan)
    assert_allclose(model(z), oracle.on_grid(c[0], 161), rtol=0, atol=1e-11)


@settings(max_examples=12, deadline=None, derandomize=True, database=None)
@given(
    decades=st.floats(-6, 0),
    final_time=st.floats(0.01, 3),
    digits=st.integers(4, 9),
    output=st.sampled_from(["f", "density", "flux", "energy"]),
    seed=st.integers(0, 99),
)
def test_the_tolerance_holds_against_the_dense_stepper(decades, final_time, digits, output, seed):
    problem = {"dim": 3, "epsilon": 10**decades, "final_time": final_time, "output": output}
    model = paper(nx="auto", tolerance=10.0**-digits, **problem)
    exact = paper(nx=2 * len(model.x), steps=32, hermite=64, **problem)
    z = np.random.default_rng(seed).uniform(-1, 1, 3)
    assert relative(model(z), exact(z)[::2]) < 10.0**-digits


@pytest.mark.parametrize(
    ("k", "epsilon", "final_time", "tolerance"),
    [(4, 1, 1, 1e-3), (4, 1.5, 2.9, 5e-3), (6, 0.32, 0.34, 5e-4), (2, 1.1, 1.6, 2e-3)],
)
def test_crude_steps_do_not_hide_the_need_for_modes(k, epsilon, final_time, tolerance):
    model = vq.VFP(
        vq.Field(0.0, []),
        epsilon=epsilon,
        final_time=final_time,
        tolerance=tolerance,
        output="flux",
        perturbation=lambda x, v: np.cos(k * x) * maxwellian(v) / 10,
    )
    s = final_time / epsilon**2
    relaxed = -np.expm1(-s)
    size = k * epsilon * relaxed * np.exp(-((k * epsilon) ** 2) * (s - relaxed)) / 10
    error = np.abs(model([]) - size * np.sin(k * model.x)).max()
    assert error < tolerance * max(size, 1e-5)


def test_a_second_round_of_trials_keeps_the_steps_of_the_first(monkeypatch):
    tolerances, planned = [], trials.Trials.planned

    def noting(self, counts, degrees, tolerance):
        tolerances.append((degrees, tolerance))
        return planned(self, counts, degrees, tolerance)

    monkeypatch.setattr(trials.Trials, "planned", noting)
    keywords = {"epsilon": 1.5, "final_time": 2.9, "tolerance": 5e-3, "output": "flux"}
    vq.VFP(vq.Field(0.0, []), perturbation=lambda x, v: free_mode(0, 4 * x, v) / 10, **keywords)
    degrees, steps = np.transpose(tolerances[1:])
    assert degrees[-1] > degrees[0]
    assert steps[-1] < steps[0]
    assert np.all(np.diff(steps) <= 0)


def test_the_output_is_smooth_enough_for_eight_digits():
    model = paper("a", dim=6, output="density")
    assert not isinstance(simulator_of(model), Dense)
    surrogate = vq.fit(model, atol=1e-8, max_solves=1500)
    assert surrogate.converged
    assert vq.validate(surrogate, model, samples=200).error < 1e-8


@pytest.mark.parametrize("initial", ["mean_equilibrium", "equilibrium"])
def test_a_result_depends_on_neither_batch_nor_threads_nor_copy(initial):
    keywords = {"dim": 40, "nx": "auto", "output": "flux", "initial": initial}
    model, z = paper(threads=1, **keywords), np.random.default_rng(0).uniform(-1, 1, (9, 40))
    z[:3, 2:] = 0
    expected = np.array([model(one) for one in z])
    assert_array_equal(paper(threads=3, **keywords)(z), expected)
    assert_array_equal(pickle.loads(pickle.dumps(model))(z), expected)


def test_a_sample_far_stronger_than_the_trials_gets_its_own_steps():
    field = vq.Field(0.0, [np.sin], inputs=[stats.norm(0, 0.05)])
    keywords = {"epsilon": 1e-3, "final_time": 1, "nx": 160, "output": "density", "hermite": 9}
    exact = vq.VFP(field, steps=16, **keywords)([8])
    assert relative(vq.VFP(field, **keywords)([8]), exact) < 1e-6


def test_the_grid_finds_a_lone_high_mode():
    field = vq.Field(0.0, [np.cos, lambda x: np.cos(150 * x)])
    model = vq.VFP(field, epsilon=1e-4, nx="auto", output="density", final_time=50)
    boltzmann = np.exp(np.sin(model.x) + np.sin(150 * model.x) / 150)
    assert relative(model([1, 1]), boltzmann / boltzmann.mean()) < 2e-7


def test_the_grid_finds_a_narrow_start():
    def bump(x, t=0):
        width = 0.03**2 + 2 * t
        return np.exp(-((x - 3) ** 2) / (2 * width)) / np.sqrt(width)

    model = vq.VFP(
        vq.Field(0.0, [0.0]),
        epsilon=1e-7,
        final_time=1e-3,
        nx="auto",
        output="density",
        initial=lambda x, v: bump(x) * maxwellian(v),
    )
    assert relative(model([0]), bump(model.x, 1e-3)) < 2e-7


def test_a_field_that_no_grid_resolves_says_so(monkeypatch):
    monkeypatch.setitem(grids.MOST_AUTO_NX, 1, 256)
    field = vq.Field(0.0, [lambda x: np.sign(np.sin(x + 1))])
    with pytest.warns(vq.DiscretisationWarning, match="nx='auto' stops at 256.*raise tolerance"):
        vq.VFP(field, epsilon=1e-3, nx="auto", output="density")


def test_a_long_run_in_a_strong_field_stays_cheap_on_a_small_grid():
    field = vq.Field(3.0, [np.sin])
    keywords = {"epsilon": 0.01, "output": "density", "initial": uniform_start}
    late = vq.VFP(field, final_time=1e9, **keywords)
    assert isinstance(simulator_of(late), Dense)
    assert relative(late([1]), vq.VFP(field, final_time=np.inf, **keywords)([1])) < 2e-7


def test_a_run_that_cannot_be_resolved_ends_and_says_why(monkeypatch):
    monkeypatch.setitem(scheme.MOST_WORK, 1, scheme.MOST_WORK[1] / 1000)
    keywords = {"epsilon": 1e-3, "initial": uniform_start, "output": "density", "nx": 1100}
    with pytest.raises(ValueError, match=r"reach only t=.*shorten final_time"):
        vq.VFP(vq.Field(30.0, [np.sin]), final_time=1e6, **keywords)


def test_a_long_build_is_announced(monkeypatch, capsys):
    def slow(x, v):
        time.sleep(0.03)
        return maxwellian(v)

    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.01)
    vq.VFP(vq.Field(0.0, [0.0]), initial=slow)
    assert "into building a VFP" in capsys.readouterr().err


@pytest.mark.parametrize(("tilt", "depth", "current"), [(0.5, 1, 0.3384547), (2, 3, 0.6006223)])
def test_the_stationary_current_is_stratonovichs(tilt, depth, current):
    field = vq.Field(lambda x: tilt - depth * np.sin(x), [0.0])
    keywords = {"epsilon": 1e-4, "initial": uniform_start, "output": "flux", "nx": "auto"}
    assert_allclose(vq.VFP(field, final_time=np.inf, **keywords)([0]) / 1e-4, current, atol=1e-7)


@pytest.mark.parametrize("epsilon", [3, 1, 1e-8])
@pytest.mark.parametrize("depth", [1, 8])
def test_the_stationary_state_of_a_potential_is_boltzmanns(epsilon, depth):
    model = vq.VFP(
        vq.Field(0.0, [lambda x: depth * np.sin(x), lambda x: np.cos(2 * x)]),
        epsilon=epsilon,
        final_time=np.inf,
        nx="auto",
        initial=lambda x, v: 3 * maxwellian(v - 1) + free_mode(0, x, v),
    )
    density = np.exp(-depth * np.cos(model.x) + np.sin(2 * model.x) / 4)
    exact = np.outer(3 * density / density.mean(), maxwellian(model.v))
    assert relative(model([1, 0.5]), exact) < 2e-7


@pytest.mark.parametrize(
    ("depth", "complaint"),
    [
        (28, pytest.warns(vq.DiscretisationWarning, match="wells so deep")),
        (40, pytest.raises(ValueError, match="wells so deep")),
    ],
)
def test_wells_whose_shares_are_lost_to_rounding_are_not_passed_over(depth, complaint):
    field = vq.Field(lambda x: depth * np.sin(2 * x), [np.cos])
    keywords = {"epsilon": 1e-3, "initial": uniform_start, "output": "density", "nx": "auto"}
    with complaint:
        vq.VFP(field, final_time=np.inf, **keywords)([1])


@pytest.mark.parametrize(("epsilon", "final_time"), [(1, 10), (0.3, 8)])
def test_a_small_flux_keeps_its_tolerance_on_a_long_run(epsilon, final_time):
    keywords = {"epsilon": epsilon, "final_time": final_time, "initial": uniform_start}
    field = vq.Field(np.sin, [np.cos])
    exact = vq.VFP(field, output="flux", steps=200, hermite=64, **keywords)([1])
    assert relative(vq.VFP(field, output="flux", **keywords)([1]), exact) < 2e-7


def test_the_stationary_state_is_where_a_kinetic_run_ends():
    field = vq.Field(0.7, [np.sin])
    keywords = {"initial": uniform_start, "output": "energy"}
    late = vq.VFP(field, final_time=200, steps=16, hermite=80, **keywords)([1])
    assert relative(vq.VFP(field, final_time=np.inf, **keywords)([1]), late) < 2e-7


@pytest.mark.parametrize("method", ["raspi+", "aspi+", "raspi", "aspi", "random"])
@pytest.mark.parametrize(
    "keywords",
    [
        {"output": "density", "time_dependent": True, "times": [0, 0.03, 0.1]},
        {"output": "f", "initial": "equilibrium"},
        {"output": "energy", "final_time": np.inf},
    ],
    ids=["times", "own start", "stationary"],
)
def test_every_method_fits_it_and_resumes(method, keywords, tmp_path):
    model = paper("a", dim=3, nx="auto", **keywords)
    vq.fit(model, terms=12, method=method, checkpoint=tmp_path / "file")
    again = paper("a", dim=3, nx="auto", **keywords)
    surrogate = vq.fit(again, terms=40, method=method, checkpoint=tmp_path / "file")
    report = vq.validate(surrogate, model, samples=20)
    assert report.error < report.errors[0] / 100


@pytest.mark.parametrize("change", [{"tolerance": 1e-6}, {"output": "flux"}, {"steps": 9}])
def test_a_checkpoint_tells_the_new_settings_apart(change, tmp_path):
    keywords = {"dim": 2, "output": "density"}
    vq.fit(paper(**keywords), terms=3, checkpoint=tmp_path / "file")
    with pytest.raises(ValueError, match="another problem"):
        vq.fit(paper(**keywords | change), terms=3, checkpoint=tmp_path / "file")


def test_a_checkpoint_keeps_its_own_degrees_only_if_they_suffice(tmp_path):
    keywords = {"dim": 3, "output": "density", "final_time": 0.5}
    ample, scant = paper(hermite=33, **keywords), paper(hermite=3, **keywords)
    vq.fit(ample, terms=4, checkpoint=tmp_path / "ample")
    resumed = vq.fit(paper(**keywords), terms=8, checkpoint=tmp_path / "ample")
    assert_array_equal(resumed.mean, vq.fit(ample, terms=8).mean)
    with pytest.warns(vq.DiscretisationWarning):
        vq.fit(scant, terms=4, checkpoint=tmp_path / "scant")
    with pytest.raises(ValueError, match="another problem: it has hermite=3"):
        vq.fit(paper(**keywords), terms=8, checkpoint=tmp_path / "scant")
