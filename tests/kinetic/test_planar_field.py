"""Fields on a rectangle, and random potentials in one dimension or two."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import special

from planar_reference import mesh
from vfpuq import Field
from vfpuq._kinetic.field.field import parts_of

SIDES = (3.0, 5.0)
X, Y = np.random.default_rng(0).uniform(-6, 6, (2, 7))


def vortex(x, y):
    return np.exp(np.sin(2 * np.pi * y / 5)), np.cos(2 * np.pi * (x / 3 - 2 * y / 5))


def covariance(field, first, second):
    """Of the field's components at two places, for z uniform on [-1, 1]."""
    units = np.eye(field.dim)
    a, b = (field(0, place, units).reshape(field.dim, -1) for place in (first, second))
    return a.T @ b / 3


def test_every_kind_of_part_gives_its_values():
    def scalar_only(x, y):
        return math.sin(2 * math.pi * x / 3), 2

    field = Field(
        vortex,
        [np.array(vortex(*mesh((8, 31), SIDES))), scalar_only, (1, -2), 0],
        transient_modes=[None, None, None, lambda t, x, y: np.array([t * x, y])],
        length=SIDES,
    )
    expected = 1.5 * np.array(vortex(X, Y)) - [np.sin(2 * np.pi * X / 3), 2 + 0 * X]
    expected += np.array([[0.25], [-0.5]]) + np.array([2 * (X % 3), Y % 5])
    for copy in field, pickle.loads(pickle.dumps(field)):
        assert_allclose(copy(2, (X, Y), [0.5, -1, 0.25, 1]), expected, atol=1e-12)
    assert field(0, (X[:, None], Y[:3]), np.zeros((4, 4))).shape == (4, 2, 7, 3)
    assert field.length == SIDES
    assert "length=(3, 5)" in repr(field)


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(n=st.integers(1, 9), m=st.integers(1, 9), seed=st.integers(0, 99))
def test_an_array_is_interpolated(n, m, seed):
    values = np.random.default_rng(seed).normal(size=(2, n, m))
    assert_allclose(Field(values, [], length=SIDES)(0, mesh((n, m), SIDES), []), values, atol=1e-13)


def test_the_series_of_a_function_is_right_off_its_grid():
    parts = parts_of(Field(vortex, [], length=SIDES))
    assert_allclose(parts.domain.at(next(parts.spectra()), X + 1j * Y), vortex(X, Y), atol=1e-12)


def test_a_random_potential_on_a_line_has_the_kernels_curvature():
    field = Field.random_potential(lambda dx: 2 * np.exp(-(dx**2) / 0.5), 28, mean=0.0)
    for first, gap in zip(X, Y / 4, strict=True):
        exact = 2 * (4 - 16 * gap**2) * np.exp(-(gap**2) / 0.5)
        assert_allclose(covariance(field, first, first + gap), exact, atol=1e-8)


def test_a_random_potential_on_a_plane_has_the_kernels_hessian():
    precision = np.array([[6.0, 2.0], [2.0, 5.0]])

    def kernel(dx, dy):
        return np.exp(-(6 * dx**2 + 4 * dx * dy + 5 * dy**2) / 2)

    field = Field.random_potential(kernel, 500, length=(5, 6))
    for x, y in zip(X, Y, strict=True):
        gap = np.array([y, x]) / 9
        slope = precision @ gap
        exact = (precision - np.outer(slope, slope)) * kernel(*gap)
        assert_allclose(covariance(field, (x, y), (x + gap[0], y + gap[1])), exact, atol=1e-6)


def test_modes_come_by_variance_with_the_cosine_first():
    field = Field.random_potential(lambda dx: np.exp(np.cos(dx)), 3, mean=np.sin)
    first, second = np.sqrt(6 * special.iv([1, 2], 1))
    expected = [first * np.sin(X), -first * np.cos(X), 2 * second * np.sin(2 * X)]
    assert_allclose(field(0, X, np.eye(3)) - np.sin(X), expected, atol=1e-13)
    kept = (2 * special.iv(1, 1) + special.iv(2, 1)) / (np.e - special.iv(0, 1))
    assert_allclose(field.variance_kept, kept)


def test_a_kernel_that_is_not_periodic_is_summed_over_its_images():
    field, k = Field.random_potential(lambda dx: np.exp(-abs(dx) / 2), 200), np.arange(1, 101)
    variances = 2 / (1 + 4 * k**2) / np.pi
    assert_allclose(field(0, 0.0, np.eye(200)[1::2]), -k * np.sqrt(6 * variances), rtol=1e-3)


def test_a_periodic_kernel_need_only_hold_within_one_period():
    def kernel(dx):  # the sum of cos(k dx) / k^2
        return np.pi**2 / 6 - np.pi * abs(dx) / 2 + dx**2 / 4

    field = Field.random_potential(kernel, 6)
    assert_allclose(field(0, 0.0, np.eye(6)[1::2]), -np.sqrt(3), rtol=1e-4)


@pytest.mark.parametrize("width", [8, 10, 15])
def test_images_whose_slopes_cancel_do_not_end_the_sum(width):
    field = Field.random_potential(lambda dx: np.maximum(1 - abs(dx) / width, 0), 6)
    k = np.arange(1, 20)
    variances = (1 - np.cos(k * width)) / (np.pi * width * k**2)
    kept = np.argsort(-variances)[:3]
    expected = -k[kept] * np.sqrt(6 * variances[kept])
    assert_allclose(field(0, 0.0, np.eye(6)[1::2]), expected, rtol=1e-3)


def test_each_axis_has_its_own_images():
    # Periodic in x, and in y far longer than the side, which leaves little but the constant there.
    field = Field.random_potential(
        lambda dx, dy: np.cos(dx) * np.exp(-(dy**2) / 2), 2, length=(2 * np.pi, 0.5)
    )
    assert_allclose(covariance(field, (1, 0), (1, 0.2)), [[np.sqrt(8 * np.pi), 0], [0, 0]])


@pytest.mark.parametrize("number", [63, 65, 127])
def test_a_short_wave_in_the_kernel_is_not_aliased(number):
    field = Field.random_potential(
        lambda dx, dy: np.cos(number * dx + 2 * dy), 2, length=(2 * np.pi, 2 * np.pi)
    )
    assert_allclose(covariance(field, (1, 0), (1, 0)), np.outer([number, 2], [number, 2]))


@pytest.mark.parametrize("angle", [0.3, np.pi / 4, 1.1, 2.0, -np.pi / 4])
def test_a_thin_oblique_kernel_is_summed_over_the_images_that_it_meets(angle):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    widths = np.array([4, 0.2])

    def kernel(dx, dy):
        u, w = (row[0] * dx + row[1] * dy for row in turn / widths[:, None])
        return np.exp(-(u**2 + w**2) / 2)

    field = Field.random_potential(kernel, 150, length=(2 * np.pi, 2 * np.pi))
    # By Poisson's formula, the sum over images has the kernel's transform at whole wavenumbers.
    k = np.mgrid[-40:41, -40:41].reshape(2, -1)
    variances = (
        widths.prod() / (2 * np.pi) * np.exp(-((widths[:, None] * (turn @ k)) ** 2).sum(0) / 2)
    )
    assert_allclose(covariance(field, (1, 0), (1, 0)), (variances * k) @ k.T, rtol=1e-3)


def test_components_on_the_last_axis_are_not_taken_for_two_points():
    field = Field(lambda x, y: np.stack(vortex(x, y), axis=-1), [], length=SIDES)
    assert_allclose(field(0, (X[:2], Y[:2]), []), vortex(X[:2], Y[:2]))


def potential(kernel, dim=4, length=SIDES):
    return lambda: Field.random_potential(kernel, dim, length=length)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: Field(0, [], length=(1, 2, 3)), ValueError, "^length must be a number or a pair"),
        (lambda: Field(0, [], length=(1, -2)), ValueError, "^length must be positive"),
        (lambda: Field(1.0, [], length=SIDES), ValueError, "^mean must be a vector field"),
        (lambda: Field(np.ones((4, 4)), [], length=SIDES), ValueError, r"^mean.*\(2, n, m\)"),
        (lambda: Field(np.ones((2, 4, 4)), []), ValueError, r"^mean.*length=\(Lx, Ly\)"),
        (lambda: Field(0, [lambda x, y: x], length=SIDES), ValueError, r"^modes\[0\].*not a pair"),
        (lambda: Field(0, [lambda x: (x, x)], length=SIDES), TypeError, r"^modes\[0\]\(0, 0\)"),
        (lambda: Field(np.sin, [], length=SIDES), TypeError, "^mean.*no vector field"),
        (lambda: Field(lambda x, y: (1j, 0), [], length=SIDES), TypeError, "^mean.*real numbers"),
        (lambda: Field(lambda x, y: (0, 1 / x), [], length=SIDES), ValueError, "^mean.*finite"),
        (lambda: Field(0, [], length=SIDES)(0, X, []), ValueError, r"^x must be a pair"),
        (lambda: Field.from_covariance(min, 2, length=SIDES), ValueError, "random_potential"),
        (lambda: Field.from_samples(np.eye(4), 2, length=SIDES), ValueError, "one dimension"),
        (potential(2.0), TypeError, "^kernel must be a function"),
        (potential(lambda dx: 1), TypeError, r"^kernel\(0, 0\) raised.*if length is a pair"),
        (potential(lambda dx, dy: 1), ValueError, "rank 0"),
        (potential(np.cos, 3, 2 * np.pi), ValueError, "rank 2; use dim=2"),
        (potential(np.cos, 2, 5), ValueError, "^kernel neither repeats"),
        (potential(lambda dx, dy: np.exp(-((dx + dy) ** 2)), 4, (6, 6)), ValueError, "direction"),
        (potential(lambda dx, dy: np.exp(-((dx - dy) ** 2)), 4, (6, 6)), ValueError, "direction"),
        (lambda: Field(lambda x, y: (x, y), []), TypeError, r"^mean.*length=\(Lx, Ly\)"),
        (potential(lambda dx: np.cos(dx - 1), 2, 2 * np.pi), ValueError, "^kernel is not even"),
        (potential(lambda dx: 1.0 * (abs(dx) < 1), 2, 7), ValueError, "not positive semi-definite"),
    ],
)
def test_a_bad_call_names_the_argument(call, kind, message):
    with pytest.raises(kind, match=message):
        call()
