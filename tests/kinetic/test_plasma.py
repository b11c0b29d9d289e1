"""The self-consistent field and the collision rate, against independent values and invariants."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, stats

import planar_reference
import vfpuq as vq
from reference import free_mode, maxwellian, relative
from vfpuq import theory
from vfpuq._kinetic.schemes.matrix_free import scheme, trials

# The wavenumber, the collision rate, and the frequency and rate of the least damped eigenvalue.
LANDAU_ROOTS = [
    (0.5, 0.1, 1.3642542, -0.2107411),
    (0.5, 0.01, 1.410287, -0.1590274),
    (0.3, 0.02, 1.155659, -0.0274399),
    (0.5, 0.0, 1.4156619, -0.1533595),  # the root of the plasma dispersion function
]
# From SPECTRAX 0.2.1: the wavenumber, amplitude, beams, collision rate, and |E_1| by time.
SELF_FIELD = [
    (0.5, 0.5, 0, 0.05, {4: 0.06066951, 10: 0.01009801, 20: 0.00031116}),
    (0.2, 0.01, 2.4, 0.02, {10: 0.02529354, 25: 0.0426718, 40: 0.00879309}),
]
NONE, WELLS = vq.Field(0.0, []), vq.Field(lambda x: 2 * np.sin(x), [lambda x: np.cos(2 * x)])


def wave(k, amplitude, times, beams=0.0, **keywords):
    def start(x, v):
        return (1 + amplitude * np.cos(k * x)) * (maxwellian(v - beams) + maxwellian(v + beams)) / 2

    keywords = {"debye_length": 1, "nx": "auto", "output": "field", "initial": start} | keywords
    field = vq.Field(0.0, [], length=2 * np.pi / k)
    return vq.VFP(field, final_time=times[-1], times=times, **keywords)


def first_mode(model):
    return np.fft.rfft(model([]), norm="forward")[:, 1]


@pytest.mark.parametrize(("k", "rate_of_collisions", "frequency", "rate"), LANDAU_ROOTS)
def test_a_small_wave_decays_at_landaus_rate(k, rate_of_collisions, frequency, rate):
    times = np.arange(20.0, 31)
    e = first_mode(wave(k, 1e-5, times, collision_rate=rate_of_collisions)).imag
    # A damped oscillation obeys a two-term recurrence, whose roots are exp(rate +- i frequency).
    terms = np.linalg.lstsq(np.column_stack([e[1:-1], e[:-2]]), e[2:], rcond=None)[0]
    root = np.log(np.roots([1, *-terms])[0])
    assert_allclose([abs(root.imag), root.real], [frequency, rate], rtol=0, atol=1e-5)


@pytest.mark.parametrize(("k", "amplitude", "beams", "rate", "expected"), SELF_FIELD)
def test_nonlinear_waves_match_another_code(k, amplitude, beams, rate, expected):
    model = wave(k, amplitude, list(expected), beams, collision_rate=rate)
    assert_allclose(np.abs(first_mode(model)), list(expected.values()), rtol=0, atol=1e-7)


@pytest.mark.parametrize(("epsilon", "rate"), [(1, 0.2), (0.1, 3), (1e-4, 0.5), (2, 7)])
def test_the_collision_rate_rescales_epsilon_and_time(epsilon, rate):
    keywords = {"epsilon": epsilon, "collision_rate": rate, "final_time": 0.8, "nx": 8}
    model = vq.VFP(NONE, initial=lambda x, v: free_mode(0, x, v), **keywords)
    exact = free_mode(0.8 / rate, model.x[:, None], model.v, epsilon / rate)
    assert relative(model([]), exact) < 2e-7


def test_with_no_collisions_a_wave_mixes_freely():
    model = wave(1, 0.5, [1, 2, 3], collision_rate=0, debye_length=None, output="density")
    exact = 1 + 0.5 * np.exp(-(model.times[:, None] ** 2) / 2) * np.cos(model.x)
    assert relative(model([]), exact) < 2e-7


def kicked(time, epsilon=1, collision_rate=0):
    """A wave of number 1 mixes away. A kick of number 2 then undoes that at twice its time."""

    def kick(t, x):
        return 0.05 * np.cos(2 * x) * np.exp(-((t / epsilon - time) ** 2) / (2 * 0.1**2))

    return vq.VFP(
        vq.Field(0.0, [], transient_mean=kick),
        epsilon=epsilon,
        collision_rate=collision_rate,
        final_time=2 * time * epsilon,
        nx=8,
        output="density",
        tolerance=1e-3,
        initial=lambda x, v: (1 + 0.5 * np.cos(x)) * maxwellian(v),
    )


@pytest.mark.parametrize(("time", "epsilon", "rate"), [(15, 1, 0), (7, 1e7, 1)])
def test_an_echo_comes_back(time, epsilon, rate):
    impulse = 0.05 * 0.1 * np.sqrt(2 * np.pi)
    echo = np.abs(np.fft.rfft(kicked(time, epsilon, rate)([]), norm="forward")[1])
    assert_allclose(echo, 0.25 * impulse * time / 2 / np.sqrt(1 + 0.2**2), rtol=0, atol=5e-4)


def test_an_echo_that_would_be_missed_warns(monkeypatch):
    monkeypatch.setattr(trials, "_MOST_FOR_PLASMA", 9)
    with pytest.warns(vq.DiscretisationWarning, match="an echo.*raise collision_rate from 0"):
        kicked(30)


@pytest.mark.parametrize(
    ("k", "amplitude", "time", "keywords"),
    [
        (0.2, 1e-4, 100, {"collision_rate": 1e-3}),
        (1, 1e-4, 0.3, {"debye_length": 1e-2}),
        (0.2, 1e-10, 70, {"collision_rate": 2e-3, "beams": 2.4}),
    ],
    ids=["undamped", "fast", "growing"],
)
def test_a_faint_wave_in_the_density_is_not_stepped_over(k, amplitude, time, keywords):
    model = wave(k, amplitude, [time], nx=8, output="density", tolerance=1e-6, **keywords)
    watched = wave(k, amplitude, np.linspace(0, time, 101), nx=8, tolerance=1e-4, **keywords)
    expected = 1j * k * model.debye_length**2 * first_mode(watched)[-1]  # by Gauss's law
    assert abs(expected) > 3e-6
    assert abs(first_mode(model)[0] - expected) < 5e-7


def test_a_ripple_beyond_the_last_mode_is_refused():
    with pytest.raises(ValueError, match="ripples in v too fine"):
        wave(1, 0, [1], initial=lambda x, v: (2 + np.cos(x + 30 * v)) * maxwellian(v))


@settings(max_examples=6, deadline=None, derandomize=True, database=None)
@given(
    decades=st.floats(-5, 0), rate=st.floats(0.1, 3), debye=st.floats(0.5, 3), z=st.floats(-1, 1)
)
def test_mass_is_kept_and_gauss_law_holds(decades, rate, debye, z):
    keywords = {"epsilon": 10**decades, "collision_rate": rate, "debye_length": debye}
    model = vq.VFP(WELLS, times=[0, 0.1], nx=48, output=["density", "field"], **keywords)
    density, field = model([z]).values()
    assert_allclose(density[1].mean(), density[0].mean(), rtol=1e-14)
    own = np.fft.rfft(field - WELLS(0, model.x, [z]))
    slope = np.fft.irfft(1j * np.arange(25) * own)
    assert_allclose(debye**2 * slope, density - density.mean(), atol=1e-9)


@pytest.mark.parametrize(("epsilon", "rate"), [(1, 0), (0.7, 0.3)])
def test_energy_changes_only_by_collisions(epsilon, rate):
    keywords = {"epsilon": epsilon, "collision_rate": rate, "debye_length": 0.8}
    model = wave(0.5, 0.3, np.linspace(0, 2, 81), output=["energy", "field"], **keywords)
    kinetic, field = model([]).values()
    total = kinetic.mean(axis=1) + 0.8**2 / 2 * (field**2).mean(axis=1)
    heating = rate / epsilon**2 * (1 - 2 * kinetic.mean(axis=1))
    assert abs(kinetic[40].mean() - 0.5) > 1e-3
    assert_allclose(total[-1] - total[0], integrate.simpson(heating, x=model.times), atol=1e-7)


@pytest.mark.parametrize("debye", [1, 0.1])
def test_the_limit_is_drift_diffusion_with_poissons_equation(debye):
    def density(x, _=None):
        return 2 + np.cos(x)

    def field(t, x, y):
        return WELLS(0, x, [0.5]), 0 * y

    exact = planar_reference.drift_diffusion(field, density, (48, 1), (2 * np.pi, 1), 0.05, debye)
    keywords = {"collision_rate": 2, "debye_length": debye, "nx": 48, "output": "density"}
    keywords["initial"] = lambda x, v: density(x) * maxwellian(v)
    gaps = [
        relative(vq.VFP(WELLS, epsilon=epsilon, **keywords)([0.5]), exact[:, 0])
        for epsilon in (2e-2, 2e-3, 1e-7)
    ]
    assert 50 < gaps[0] / gaps[1] < 200
    assert gaps[2] < 2e-7


@pytest.mark.parametrize("initial", ["mean_equilibrium", "equilibrium"])
@pytest.mark.parametrize(("epsilon", "debye"), [(1, 1), (1, 0.05), (1e-4, 0.3), (1e-3, 1e-5)])
def test_the_equilibrium_stays_put(initial, epsilon, debye):
    keywords = {"epsilon": epsilon, "debye_length": debye, "initial": initial, "nx": 64}
    z = [0.7 if initial == "equilibrium" else 0]
    model = vq.VFP(WELLS, final_time=0.5, times=[0, 0.5], output="density", **keywords)
    first, last = model(z)
    assert_allclose(last, first, rtol=1e-9)
    # Poisson-Boltzmann, with -log(rho) as the whole potential.
    own = -np.log(first) - 2 * np.cos(model.x) + z[0] * np.sin(2 * model.x) / 2
    curvature = np.fft.irfft(np.arange(33) ** 2 * np.fft.rfft(own))
    assert_allclose(debye**2 * curvature, first - first.mean(), atol=1e-9)
    assert abs(own.mean()) < 1e-12


@pytest.mark.parametrize(("depth", "debye"), [(1, 1), (8, 2), (8, 0.4), (30, 0.3), (3, 1e-4)])
def test_the_stationary_state_is_the_equilibrium(depth, debye):
    field = vq.Field(lambda x: depth * np.sin(x), [np.cos])
    keywords = {"debye_length": debye, "initial": "equilibrium", "nx": 160, "epsilon": 0.5}
    keywords["output"] = ["density", "field"]
    start = vq.VFP(field, final_time=1e-9, **keywords)([1])
    steady = vq.VFP(field, final_time=np.inf, **keywords)([1])
    assert relative(steady["density"], start["density"]) < 1e-8
    assert_allclose(steady["field"], start["field"], atol=1e-7)


def test_a_driven_plasma_settles_to_its_stationary_state():
    field = vq.Field(lambda x: 0.6 + np.sin(x), [])
    keywords = {"debye_length": 0.8, "collision_rate": 0.7, "output": "flux"}
    keywords["initial"] = lambda x, v: 3 * maxwellian(v)
    late = vq.VFP(field, final_time=60, **keywords)([])
    assert relative(vq.VFP(field, final_time=np.inf, **keywords)([]), late) < 2e-7


def test_a_large_debye_length_gives_the_linear_solution():
    keywords = {"final_time": 0.5, "nx": 48, "output": "density"}
    linear = vq.VFP(WELLS, **keywords)([1])
    gaps = [
        relative(vq.VFP(WELLS, debye_length=d, **keywords)([1]), linear) for d in (10, 100, 1e9)
    ]
    assert 90 < gaps[0] / gaps[1] < 110
    assert gaps[2] < 2e-7


def test_too_few_modes_for_the_filaments_are_an_error(monkeypatch):
    monkeypatch.setattr(trials, "_MOST_FOR_PLASMA", 33)
    with pytest.raises(ValueError, match=r"Hermite series.*raise collision_rate from 0"):
        wave(0.5, 0.5, [40], collision_rate=0, nx=16, tolerance=1e-4)


def test_the_users_modes_are_checked():
    with pytest.warns(vq.DiscretisationWarning, match="error of about.*leave hermite out"):
        wave(0.5, 1e-4, [10], collision_rate=0.05, hermite=13)


def test_the_users_grid_is_checked():
    with pytest.warns(vq.DiscretisationWarning, match="nx=6 leaves a relative error"):
        wave(0.5, 0.5, [4], collision_rate=0.5, nx=6)


def test_a_series_that_blows_up_is_never_a_result():
    with pytest.raises(ValueError, match=r"blows up.*debye_length from 0.02"):
        wave(1, 0.5, [1], debye_length=0.02, hermite=33)
    # Nor in a sample that lies far beyond the trials.
    field = vq.Field(0.0, [np.sin], inputs=[stats.norm(0, 0.1)])
    keywords = {"debye_length": 1, "collision_rate": 0.1, "final_time": 3, "hermite": 33}
    model = vq.VFP(field, output="density", **keywords)
    with pytest.raises(ValueError, match=r"Hermite series.*collision_rate from 0.1"):
        model([25])


def test_oscillations_too_fast_to_follow_end_with_the_keyword(monkeypatch):
    monkeypatch.setitem(scheme.MOST_WORK, 1, 1e6)
    with pytest.raises(ValueError, match=r"reach only t=.*debye_length from 0.0001"):
        wave(1, 1e-5, [1], debye_length=1e-4)


@pytest.mark.parametrize(
    ("keywords", "named"),
    [
        ({"debye_length": 2}, "debye_length=2"),
        ({"collision_rate": 0.5}, "collision_rate=0.5"),
        ({"epsilon": stats.uniform(0.5, 0.5)}, "a distribution for epsilon"),
        ({"parameters": {"a": 1.0}, "initial": lambda x, v, a: maxwellian(v)}, "parameters="),
    ],
)
def test_what_covers_only_the_papers_equation_refuses_the_rest(keywords, named):
    field = vq.Field(0.0, [np.sin])
    for other in {"scheme": "imex"}, {"scheme": "implicit"}, {"steps": 8}:
        with pytest.raises(ValueError, match=f"^{next(iter(other))}=.* does not cover {named}"):
            vq.VFP(field, **keywords, **other)
    model = vq.VFP(field, output="density", **keywords)
    for call in theory.check, lambda model: theory.derivative_bound(model, [1], 1):
        with pytest.raises(ValueError, match=f"theory does not cover {named}"):
            call(model)


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"debye_length": 0}, ValueError, "^debye_length"),
        ({"debye_length": np.inf}, ValueError, "^debye_length"),
        ({"debye_length": "1"}, TypeError, "^debye_length"),
        ({"collision_rate": -1}, ValueError, "^collision_rate"),
        ({"collision_rate": np.nan}, ValueError, "^collision_rate"),
        ({"collision_rate": None}, TypeError, "^collision_rate"),
        ({"collision_rate": 0, "final_time": np.inf}, ValueError, "collision_rate=0"),
    ],
)
def test_bad_physics_is_named(keywords, kind, message):
    with pytest.raises(kind, match=message):
        vq.VFP(NONE, **keywords)
