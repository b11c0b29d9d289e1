"""Figures against time, on surrogates of formulas that have a VFP's shapes."""

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import vfpuq as vq
from vfpuq import plot

T = np.linspace(0, 1, 5)


@pytest.fixture
def ax():
    figure = Figure(figsize=(4, 3), dpi=40)
    yield figure.subplots()
    figure.draw_without_rendering()


@pytest.fixture(scope="module")
def model():
    return vq.benchmark("b", dim=2, final_time=1, times=T, output=["density", "flux"])


@pytest.fixture(scope="module")
def fitted(model):
    return vq.fit(model, terms=10)


def formula(function, terms=6):
    return vq.fit(vq.Model(function, 2), terms=terms)


def curves(ax, times=T):
    """The band's lower edge, the median and the upper edge."""
    corners = ax.collections[0].get_paths()[0].vertices
    lower, upper = np.transpose([np.sort(corners[corners[:, 0] == t, 1])[[0, -1]] for t in times])
    return np.array([lower, ax.lines[0].get_ydata()[-len(times) :], upper])


def test_the_band_is_that_of_each_samples_norm(ax, model):
    """The mean is zero here, and the norm is sqrt(pi) |z1| (1 + t), with |z1| uniform on [0, 1]."""
    surrogate = formula(lambda z: z[0] * np.outer(1 + T, np.sin(model.x)))
    assert plot.evolution(surrogate, model, ax, level=0.5) is ax
    assert_allclose(
        curves(ax) / np.sqrt(np.pi) / (1 + T), [[0.25] * 5, [0.5] * 5, [0.75] * 5], atol=0.015
    )
    assert ax.get_yscale() == "linear"


@pytest.mark.parametrize("output", ["f", "flux"])
@pytest.mark.parametrize("dims", [1, 2])
def test_the_band_agrees_with_the_norms_of_solves(ax, output, dims):
    if dims == 1:
        field = vq.Field(0.0, [np.cos])
    else:
        field = vq.Field(0.0, [lambda x, y: (np.cos(x), np.sin(2 * y))], length=(2 * np.pi, np.pi))
    model = vq.VFP(field, times=[0.05, 0.1], nx=8, nv=12, output=output, tolerance=1e-3)
    plot.evolution(vq.fit(model, terms=5), model, ax)
    sizes = model.norm(model([[0.05], [0.5], [0.95]]))  # they grow with |z|
    assert_allclose(curves(ax, model.times), sizes, atol=0.02 * np.ptp(sizes))
    assert output in ax.get_ylabel()


@pytest.mark.parametrize(
    ("rate", "log", "scale"),
    [(9, None, "log"), (1, None, "linear"), (9, False, "linear"), (1, True, "log")],
)
def test_the_scale_suits_the_range_unless_it_is_given(ax, model, rate, log, scale):
    plot.evolution(formula(lambda z: (2 + z[0]) * np.exp(-rate * T)), model, ax, log=log)
    assert ax.get_yscale() == scale
    assert_allclose(curves(ax), np.outer([1.1, 2, 2.9], np.exp(-rate * T)), rtol=0.02)


@pytest.mark.parametrize(("log", "expected"), [(None, [-0.9, 0, 0.9]), (True, [0.05, 0.5, 0.95])])
def test_a_number_keeps_its_sign_except_on_a_log_scale(ax, model, log, expected):
    plot.evolution(formula(lambda z: z[0] * np.exp(-9 * T)), model, ax, log=log)
    assert_allclose(curves(ax).T * np.exp(9 * T)[:, None], [expected] * 5, atol=0.03)
    assert ax.get_ylabel().startswith("magnitude" if log else "value")


def test_a_log_scale_leaves_out_a_start_at_rounding(ax, model):
    plot.evolution(formula(lambda z: (2 + z[0]) * (T + 1e-17)), model, ax, log=True)
    assert np.isnan(ax.lines[0].get_ydata()).tolist() == [True] + [False] * 4
    assert ax.get_ylim()[0] > 0.1


@pytest.mark.parametrize(("rate", "marked"), [(5, False), (30, True)])
def test_the_measured_error_is_marked_if_the_band_reaches_it(ax, model, rate, marked):
    surrogate = vq.fit(vq.Model(lambda z: np.exp(z[0] - rate * T), 1), atol=1e-5)
    plot.evolution(surrogate, model, ax)
    assert [line.get_ydata()[0] for line in ax.lines[1:]] == [surrogate.error_estimate] * marked


def test_sobol_indices_follow_the_time(ax, model):
    """The variances over x are t^2 and t^4 * 4, up to a common factor."""
    x = model.x
    surrogate = formula(
        lambda z: 1 + z[0] * np.outer(T, np.sin(x)) + z[1] * np.outer(2 * T**2, np.cos(x))
    )
    assert plot.sobol_evolution(surrogate, model, ax) is ax
    share = np.where(T > 0, 1 / (1 + 4 * T**2), np.nan)  # nothing varies at the start
    lines = {line.get_label(): line.get_ydata() for line in ax.lines}
    assert_allclose([lines["$z_{1}$"], lines["$z_{2}$"]], [share, 1 - share])


@pytest.mark.parametrize(
    ("options", "label"), [({"top": 1}, "$z_{1}$"), ({"groups": {"field": [0, 1]}}, "field")]
)
def test_sobol_curves_can_be_limited_or_grouped(ax, model, fitted, options, label):
    (line,) = plot.sobol_evolution(fitted["flux"], model, ax, **options).lines
    assert line.get_label() == label
    last = fitted["flux"].transform(lambda flux: flux[-1])
    assert_allclose(line.get_ydata()[-1], last.sobol(True, groups=options.get("groups")).total[0])


def test_a_constant_has_no_sobol_curves(ax, model):
    plot.sobol_evolution(formula(lambda z: T, terms=1), model, ax)
    assert (len(ax.lines), ax.texts[0].get_text()) == (0, "the output does not vary")


@pytest.mark.parametrize(
    ("call", "error", "name"),
    [
        (lambda s, m: plot.evolution(s, m), ValueError, "surrogate"),
        (lambda s, m: plot.evolution(s["flux"].transform(np.sum), m), ValueError, "surrogate"),
        (lambda s, m: plot.evolution(s["flux"], vq.benchmark("b", dim=2)), ValueError, "model"),
        (lambda s, m: plot.evolution(s["flux"], m, level=90), ValueError, "level"),
        (lambda s, m: plot.evolution(s["flux"], m, log="yes"), TypeError, "log"),
        (lambda s, m: plot.evolution(formula(lambda z: 0 * T, 1), m, log=True), ValueError, "log"),
        (lambda s, m: plot.sobol_evolution(m, s), TypeError, "surrogate"),
        (lambda s, m: plot.sobol_evolution(s["flux"], m, top=0), ValueError, "top"),
    ],
)
def test_bad_calls_blame_the_argument_and_open_no_figure(fitted, model, call, error, name):
    with pytest.raises(error, match=f"(?s)^{name} "):
        call(fitted, model)
    assert not pyplot.get_fignums()
