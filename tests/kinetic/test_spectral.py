"""The Fourier-Hermite scheme and its defaults, against exact solutions and limits."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import vfpuq as vq
from reference import Reference, free_mode, maxwellian, point
from vfpuq._models.base import simulator_of

# From a separate NumPy implementation: field b with four modes, at x = 0, pi/2, pi and 3 pi/2.
DENSITIES = {
    1: [0.603280116, 2.00154822, 1.643437427, 0.005191286],
    0.1: [0.556994538, 2.025425499, 1.561574092, 0.080409179],
    0.01: [0.552554627, 2.02796003, 1.554233011, 0.087926893],
    0.001: [0.552510754, 2.027985193, 1.554162215, 0.088001736],
}
NO_FIELD = vq.Field(0.0, [0.0])


def field_b(**keywords):
    return vq.benchmark("b", dim=4, scheme="spectral", **keywords)


def assert_close(actual, expected, tolerance):
    assert_allclose(actual, np.broadcast_to(expected, actual.shape), rtol=0, atol=tolerance)


@pytest.mark.parametrize("epsilon", DENSITIES)
def test_reference_densities(epsilon):
    model = field_b(epsilon=epsilon)
    assert_close(model.density(model(point(4)))[::8], DENSITIES[epsilon], 1e-7)


@pytest.mark.parametrize("final_time", [0.1, 1, 10])
@pytest.mark.parametrize("time_dependent", [False, True])
def test_the_drift_diffusion_limit(final_time, time_dependent):
    oracle, z = Reference("b", 1, dim=4, nx=64, time_dependent=time_dependent), point(4)
    wavenumbers = 1j * np.arange(33)[:, None]
    derivative = np.fft.irfft(wavenumbers * np.fft.rfft(np.eye(64), axis=0), axis=0)

    def matrix(t, rho):
        return derivative @ (derivative - np.diag(oracle.field(t, z)))

    limit = solve_ivp(
        lambda t, rho: matrix(t, rho) @ rho,
        (0, final_time),
        np.exp(-np.cos(oracle.x) / 2) + np.sin(oracle.x),
        method="LSODA",
        jac=matrix,
        rtol=1e-10,
        atol=1e-10,
    ).y[::2, -1]
    model = field_b(epsilon=1e-6, final_time=final_time, time_dependent=time_dependent)
    assert_close(model.density(model(z)), limit, 1e-6)


@pytest.mark.parametrize("final_time", [0.1, 1, 10])
@pytest.mark.parametrize("time_dependent", [False, True])
def test_defaults_are_accurate_at_a_cost_that_small_epsilon_does_not_raise(
    final_time, time_dependent
):
    costs = []
    for epsilon in 1, 0.1, 1e-3:
        problem = {"epsilon": epsilon, "final_time": final_time, "time_dependent": time_dependent}
        model = field_b(**problem)
        finer = field_b(**problem, tolerance=1e-9, hermite=model.hermite + 12)
        assert_close(model.density(model(np.ones(4))), finer.density(finer(np.ones(4))), 1e-6)
        costs.append(simulator_of(model).work)
    assert costs[-1] <= costs[0]


@pytest.mark.parametrize("epsilon", [3, 1, 1e-2, 1e-6])
def test_the_equilibrium_stays_put(epsilon):
    field = vq.Field(lambda x: np.sin(x) / 2, [np.cos])
    model = vq.VFP(field, epsilon=epsilon, initial="equilibrium", final_time=10, times=[0, 1, 10])
    phi = np.cos(model.x) / 2 - 0.8 * np.sin(model.x)
    assert_close(model([0.8]), np.outer(np.exp(-phi), maxwellian(model.v)), 1e-10)


@pytest.mark.parametrize("epsilon", [1, 1e-6])
@pytest.mark.parametrize("time_dependent", [False, True])
def test_mass_is_conserved(epsilon, time_dependent):
    model = field_b(
        epsilon=epsilon, time_dependent=time_dependent, final_time=2, times=[0, 0.5, 2], v_max=11
    )
    mass = model(point(4)).sum(axis=(1, 2))
    assert_allclose(mass, mass[0], rtol=1e-13)


def test_seventh_order_in_a_steady_field():
    def error(steps):
        start = {"initial": lambda x, v: free_mode(0, x, v), "nx": 8, "hermite": 40}
        model = vq.VFP(NO_FIELD, final_time=1, steps=steps, **start)
        return model.norm(model([0]) - free_mode(1, model.x[:, None], model.v))

    assert np.all(-np.diff(np.log2([error(n) for n in (4, 8, 16)])) > 6.7)


def test_fourth_order_in_a_changing_field():
    field = vq.Field(0.0, [0.0], transient_modes=[lambda t, x: np.cos(3 * t)])
    speed = (np.cos(3) + 3 * np.sin(3) - np.exp(-1)) / 10  # of u' = cos(3t) - u

    def error(steps):
        model = vq.VFP(field, final_time=1, steps=steps, nx=1)
        return model.norm(model([1]) - maxwellian(model.v - speed))

    assert_allclose(-np.diff(np.log2([error(n) for n in (16, 32, 64)])), 4, atol=0.1)


@pytest.mark.parametrize(
    ("strength", "beams", "temperature", "epsilon"),
    [
        (1, [0], 1, 1),
        (6, [0], 1, 1),  # its Hermite coefficients reach 1e6, and cancel
        (300, [0], 1, 0.01),
        (-1, [5], 1, 1),
        (1, [-2.5, 2.5], 0.5, 1),
        (1, [0], 0.15, 1),
        (1, [0.5], 1.6, 2),
    ],
)
def test_beams_in_a_uniform_field(strength, beams, temperature, epsilon):
    times = np.array([0, 0.05, 1, 3])
    model = vq.VFP(
        vq.Field(0.0, [strength]),
        epsilon=epsilon,
        final_time=3,
        times=times,
        nx=1,
        nv=128,
        v_max=14,
        initial=lambda x, v: sum(maxwellian(v - u, temperature) for u in beams),
    )
    memory = np.exp(-times / epsilon**2)[:, None]
    speeds = [u * memory + epsilon * strength * (1 - memory) for u in beams]
    heat = 1 + (temperature - 1) * memory**2
    f = model([1])
    assert_close(f[:, 0], sum(maxwellian(model.v - u, heat) for u in speeds), 1e-6)
    assert_close(model.density(f), len(beams), 1e-6)
    assert_close(model.flux(f), sum(speeds), 1e-6)
    assert_allclose(model.energy(f), sum(heat + u**2 for u in speeds) / 2, rtol=1e-6)


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(
    decades=st.floats(-6, 0),
    length=st.floats(3, 100),
    final_time=st.floats(0.01, 10),
    nx=st.integers(6, 21),
)
def test_a_free_mode_on_any_period(decades, length, final_time, nx):
    shape = {"epsilon": 10**decades, "wavenumber": 2 * np.pi / length}
    model = vq.VFP(
        vq.Field(0.0, [0.0], length=length),
        epsilon=shape["epsilon"],
        final_time=final_time,
        nx=nx,
        perturbation=lambda x, v: free_mode(0, x, v, **shape),
    )
    expected = maxwellian(model.v) + free_mode(final_time, model.x[:, None], model.v, **shape)
    assert_close(model([0]), expected, 1e-6)


def test_the_defaults_find_a_pulse_between_close_outputs():
    def pulse(t, x):
        return 3 * np.exp(-(((t - 4) / 0.03) ** 2))

    times = np.linspace(3, 5, 41)
    model = vq.VFP(vq.Field(0.0, [0.0], transient_modes=[pulse]), nx=1, final_time=5, times=times)
    speed = 0.09 * np.sqrt(np.pi) * np.exp(0.03**2 / 4 - 1)
    assert_close(model([1])[-1], maxwellian(model.v - speed), 1e-6)


def test_a_start_keeps_all_the_hermite_modes_asked_for():
    def cold(x, v):
        return maxwellian(v, 0.03)

    model = vq.VFP(NO_FIELD, initial=cold, nx=1, nv=256, times=[0, 0.1], hermite=1000, steps=1)
    assert_close(model([0])[0], cold(0, model.v), 1e-6)
