"""Fields that change in time: pulses, jumps, long runs, and functions that take only scalars."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import vfpuq as vq
from reference import maxwellian, relative
from vfpuq._kinetic.field import panels, scan


def driven(function, **keywords):
    """In a uniform field, the flux obeys u' = E - u."""
    field = vq.Field(0, [0], transient_modes=[lambda t, x: function(t)])
    return vq.VFP(field, initial=lambda x, v: maxwellian(v), output="flux", **keywords)


def gaussian(height, at, width):
    return lambda t: height * np.exp(-(((t - at) / width) ** 2))


@pytest.mark.parametrize(
    ("pulse", "final_time", "flux"),
    [(gaussian(5, 9.13, 0.005), 10, 0.0185644), (gaussian(15, 0.5, 0.02), 1, 0.3225465)],
)
def test_a_short_pulse_is_resolved(pulse, final_time, flux):
    model = driven(pulse, final_time=final_time)
    assert_allclose(model([1]), flux, rtol=0, atol=1e-7)
    assert model.discretisation_error([1]) < 1e-7


@settings(max_examples=10, deadline=None, derandomize=True, database=None)
@given(at=st.floats(0, 0.999), box=st.booleans(), background=st.sampled_from([0, 1]))
def test_a_pulse_of_a_ten_thousandth_is_found_anywhere(at, box, background):
    if box:
        pulse, gain = (lambda t: 1e3 * ((at < t) & (t < at + 1e-4))), 1e3 * np.expm1(1e-4)
    else:
        pulse, gain = gaussian(1e3, at + 5e-4, 5e-5), 0.05 * np.sqrt(np.pi) * np.exp(5e-4)
    model = driven(lambda t: background * np.exp(-t) + pulse(t), final_time=1, nx=2)
    assert_allclose(model([1]), (background + gain * np.exp(at)) / np.e, rtol=2e-7)


@pytest.mark.parametrize("keywords", [{"steps": 12}, {"scheme": "imex"}])
def test_equal_steps_that_miss_a_pulse_are_warned_of(keywords):
    with pytest.warns(vq.DiscretisationWarning, match="passes over.*raise steps"):
        model = driven(gaussian(5, 9.13, 0.001), final_time=10, **keywords)
    missed = 0.005 * np.sqrt(np.pi) * np.exp(-0.87) * np.sqrt(2 * np.pi)
    assert_allclose(model.discretisation_error([1]), missed, rtol=0.01)


@pytest.mark.parametrize("epsilon", [1, 0.1, 1e-6])
@pytest.mark.parametrize("at", [0.0317, 0.05])
def test_a_jump_is_resolved_from_a_function_of_scalars(epsilon, at):
    model = driven(lambda t: float(t > at), epsilon=epsilon, nx=1)
    assert_allclose(model([1]), -epsilon * np.expm1((at - 0.1) / epsilon**2), rtol=2e-7)


def test_measured_values_with_many_kinks():
    t, values = np.linspace(0, 1, 41), np.random.default_rng(0).uniform(0, 1, 41)
    slopes = np.diff(values) / np.diff(t)
    exact = np.exp(t[1:]) @ (values[1:] - slopes) - np.exp(t[:-1]) @ (values[:-1] - slopes)
    model = driven(lambda time: np.interp(time, t, values), final_time=1, nx=1)
    assert_allclose(model([1]), exact / np.e, rtol=2e-7)


def test_a_function_that_mixes_up_an_array_of_times_gets_one_at_a_time():
    model = driven(lambda t: np.max(t) * math.pi, final_time=1, nx=1)
    assert_allclose(model([1]), math.pi / np.e, rtol=2e-7)


def test_a_function_that_reduces_over_rare_events_does_too():
    model = driven(lambda t: 5 * np.any(abs(t - np.array([8, 9])) < 0.005), final_time=10, nx=1)
    assert_allclose(model([1]), 10 * np.sinh(0.005) * (np.exp(-1) + np.exp(-2)), rtol=2e-7)


def test_a_pulse_that_is_also_narrow_in_x_is_found():
    def kick(t, x):
        return 5 * np.exp(-(((x - 4.733) / 0.05) ** 2) - ((t - 0.5) / 0.02) ** 2)

    field = vq.Field(
        0, [0], transient_modes=[lambda t, x: kick(t, x) + np.sin(t) * np.cos(x) / 100]
    )
    model = vq.VFP(field, epsilon=1, final_time=0.6, output="flux", nx=384, tolerance=1e-4)
    momentum = 5 * np.pi * 0.05 * 0.02 * np.exp(-0.1) / (2 * np.pi)  # to first order in the kick
    assert_allclose(model([1]).mean(), momentum, rtol=0.02)


def test_a_travelling_wave_and_a_long_oscillation_agree_with_the_dense_stepper():
    field = vq.Field(
        lambda x: -np.sin(x) - np.sin(2 * x) / 2,
        [0, 0],
        transient_modes=[lambda t, x: np.sin(t), lambda t, x: np.cos(3 * x - t) / 2],
    )
    keywords = {"epsilon": 0.01, "final_time": 20, "output": "density", "nx": 40}
    exact = vq.VFP(field, steps=800, hermite=6, **keywords)([1, -1])
    assert_allclose(vq.VFP(field, **keywords)([1, -1]), exact, rtol=0, atol=1e-6)


def test_a_field_that_jumps_too_often_is_warned_of(monkeypatch):
    monkeypatch.setattr(panels, "_MOST_PANELS", 16)
    with pytest.warns(vq.DiscretisationWarning, match="too often in time"):
        driven(lambda t: np.sign(np.sin(900 * t)), nx=1)


def test_a_scan_that_had_to_be_coarse_is_warned_of(monkeypatch):
    monkeypatch.setattr(scan, "_MOST_CALLS", 1000)
    with pytest.warns(vq.DiscretisationWarning, match="pulse shorter than.*NumPy"):
        driven(math.exp, nx=1)


def test_a_function_that_fails_late_in_the_run_is_named():
    with pytest.raises(ValueError, match=r"transient_modes\[0\]\(0.07.*is nan"):
        driven(lambda t: np.sqrt(0.07 - t))


@pytest.mark.parametrize(
    ("noisy", "clean"),
    [
        (
            lambda t, x: (np.exp(-t) * np.sin(x)).astype(np.float32),
            lambda t, x: np.exp(-t) * np.sin(x),
        ),
        (lambda t, x: np.sin(x) ** 2 * t + np.cos(x) ** 2 * t - t, lambda t, x: 0 * t * x),
    ],
    ids=["single precision", "cancelling"],
)
def test_rounding_in_a_transient_part_is_not_resolved(noisy, clean):
    models = [vq.VFP(vq.Field(np.sin, [np.cos], transient_mean=part)) for part in (noisy, clean)]
    assert models[0].steps <= 2 * models[1].steps
    assert relative(models[0]([1]), models[1]([1])) < 2e-7


def test_a_short_run_with_the_users_modes_gives_no_word_of_echoes():
    field = vq.Field(np.sin, [np.cos], transient_mean=lambda t, x: 0.3 * np.sin(x - t))
    keywords = {"epsilon": 3, "final_time": 2, "output": "density"}
    assert (
        relative(vq.VFP(field, hermite=22, **keywords)([1]), vq.VFP(field, **keywords)([1])) < 1e-6
    )
