import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import vfpuq as vq
from vfpuq import plot

LENGTHS = (2 * np.pi, np.pi)
FIELD = vq.Field(
    lambda x, y: (np.sin(x) / 2, np.sin(2 * y) / 4),
    [lambda x, y: (0.3 * np.cos(x), 0.4 * np.cos(x))],
    length=LENGTHS,
)


@pytest.fixture
def ax():
    figure = Figure(figsize=(4, 3), dpi=40)
    yield figure.subplots()
    figure.draw_without_rendering()


@pytest.fixture(scope="module")
def fitted():
    outputs = ["f", "density", "field"]
    model = vq.VFP(FIELD, times=[0.05, 0.1], nx=(12, 8), nv=16, output=outputs, tolerance=1e-4)
    return vq.fit(model, terms=4), model


def colours(ax):
    """The values of a map by x and y, after checking that it is closed and true to scale."""
    mesh = ax.collections[0]
    table = np.reshape(mesh.get_array(), mesh.get_coordinates().shape[:2]).T  # it may be flat
    assert_allclose(table, np.pad(table[:-1, :-1], (0, 1), mode="wrap"))
    assert_allclose(mesh.get_coordinates()[-1, -1], LENGTHS)
    ax.figure.draw_without_rendering()
    assert ax.bbox.width / ax.bbox.height == pytest.approx(2)
    return table[:-1, :-1]


@pytest.mark.parametrize("output", ["density", "f"])
@pytest.mark.parametrize("name", ["mean", "std"])
def test_maps_hold_the_statistic_and_f_shows_its_density(ax, fitted, name, output):
    surrogate, model = fitted
    assert getattr(plot, name)(surrogate[output], model, ax, time=0) is ax
    assert_allclose(colours(ax), getattr(surrogate["density"], name)[0], atol=1e-6)
    assert ax.get_title().endswith(r"the density $\rho$ at $t = 0.05$")


def test_a_mean_vector_has_arrows_over_its_length(ax, fitted):
    surrogate, model = fitted
    plot.mean(surrogate["field"], model, ax)
    assert_allclose(
        colours(ax), np.hypot.outer(np.sin(model.x) / 2, np.sin(2 * model.y) / 4), atol=1e-12
    )
    arrows = ax.collections[1]
    expected = np.array([np.sin(arrows.X) / 2, np.sin(2 * arrows.Y) / 4])
    assert_allclose([arrows.U, arrows.V], expected * arrows.U.max() / expected[0].max(), atol=1e-12)


def test_the_spread_of_a_vector_counts_both_components(ax, fitted):
    surrogate, model = fitted
    plot.std(surrogate["field"], model, ax)
    expected = np.outer(0.5 * np.abs(np.cos(model.x)) / np.sqrt(3), np.ones(8))
    assert_allclose(colours(ax), expected, atol=1e-12)


@pytest.mark.parametrize("transformed", [False, True])
def test_the_density_has_contours_of_the_bands_width(ax, fitted, transformed):
    surrogate, model = fitted
    given = surrogate["f"].transform(model.density) if transformed else surrogate
    plot.density(given, model, ax, level=0.5)
    assert_allclose(colours(ax), surrogate["density"].mean[-1], atol=1e-6)
    width = np.abs(np.diff(model([[-0.5], [0.5]])["density"][:, -1], axis=0))
    assert 0.6 * width.max() < max(float(text.get_text()) for text in ax.texts) < width.max()


@pytest.mark.parametrize("draw", [plot.mean, plot.std])
def test_a_vector_that_is_zero_is_drawn_blank(ax, fitted, draw):
    surrogate = fitted[0]
    still = vq.VFP(FIELD, nx=(12, 8), output="field", tolerance=1e-3)
    draw(surrogate["field"].transform(lambda field: 0 * field[0]), still, ax)
    assert not colours(ax).any()


@pytest.mark.parametrize(("length", "aspect"), [((4, 1), 1), ((40, 1), 8), ((1, 10), 0.5)])
def test_only_a_thin_strip_is_not_true_to_scale(ax, length, aspect):
    model = vq.VFP(vq.Field(0, [(0.1, 0)], length=length), nx=2)
    assert_allclose(plot.mean(vq.fit(model, terms=2), model, ax).get_aspect(), aspect)
