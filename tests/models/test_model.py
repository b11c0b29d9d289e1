"""`Model`, what happens when it fails, progress bars, and bad calls."""

import pickle
import sys

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq


def smooth(z):
    return np.exp(z @ [1, 0.3])


@pytest.mark.parametrize("kind", [float, np.array, np.float64])
def test_scalar_outputs_stay_scalars(kind):
    model = vq.Model(lambda z: kind(smooth(z)), 2)
    surrogate = vq.fit(model, terms=60)
    assert model.shape == surrogate.shape == ()
    doubled = surrogate.transform(lambda f: 2 * f)
    results = [model([0, 1]), surrogate([0, 1]), doubled([0, 1]) / 2]
    assert results == pytest.approx([np.exp(0.3)] * 3)
    results += [surrogate.mean, surrogate.variance, surrogate.quantile(0.5, samples=10)]
    assert all(isinstance(result, float) for result in results)
    assert surrogate.sobol().first.shape == surrogate.gradient([0, 1]).shape == (2,)


@pytest.mark.parametrize("shape", [(), (1,), (2,), (2, 1, 3)])
@pytest.mark.parametrize("method", ["aspi", "aspi+"])
def test_batched_and_plain_functions_give_one_fit(shape, method):
    def function(z):
        return np.multiply.outer(np.exp(z[..., 0] + z[..., 1] / 3), np.ones(shape))

    plain, batched = (
        vq.fit(vq.Model(function, 2, vectorized=vectorized), rtol=1e-4, method=method)
        for vectorized in (False, True)
    )
    assert plain.shape == batched.shape == shape and plain.solves == batched.solves
    np.testing.assert_allclose(plain.mean, batched.mean, rtol=1e-14)


def test_functions_may_change_their_arguments_and_reuse_their_output():
    buffer = np.empty(1)

    def function(z):
        buffer[0] = 1 / (3 + z @ [1, 0.4])
        z[:] = np.nan
        return buffer

    def operator(z, f):
        f *= 3 + z @ [1, 0.4]
        z[:] = np.nan
        return f

    model = vq.Model(function, 2, operator=operator)
    z = np.array([[0.5, 0.0], [-1.0, 1.0]])
    for result in model(z), vq.fit(model, terms=150)(z):
        np.testing.assert_allclose(result, [[1 / 3.5], [1 / 2.4]], rtol=1e-6)


def test_names_repr_and_pickling():
    model = vq.Model(lambda z: z[0] * z[1], {"mass": stats.uniform(1, 2), "speed": stats.norm()})
    assert repr(model) == "Model(<lambda>, dim=2)"
    surrogate = vq.fit(model, terms=8)
    assert repr(model) == "Model(<lambda>, dim=2, shape=())"
    assert surrogate.names == ("mass", "speed")
    for original in model, surrogate:
        assert pickle.loads(pickle.dumps(original))([2.5, 4]) == pytest.approx(10)


def raises():
    raise ZeroDivisionError("no luck")


@pytest.mark.parametrize(
    ("failure", "message"),
    [
        (raises, "ZeroDivisionError.*no luck"),
        (sys.exit, "SystemExit"),
        (lambda: np.nan, "returned nan"),
        (lambda: np.inf, "returned inf"),
        (lambda: [1.0, 2.0], r"shape.*\(2,\)"),
        (lambda: None, "real numbers"),
        (lambda: 1j, "real numbers"),
    ],
)
@pytest.mark.parametrize("part", ["function", "operator"])
def test_a_failure_gives_its_point_and_the_work_so_far(part, failure, message):
    def fragile(z, f=None):
        return failure() if z[0] == -1 else smooth(z) if f is None else f / smooth(z)

    model = vq.Model(fragile, 2) if part == "function" else vq.Model(smooth, 2, operator=fragile)
    with pytest.raises(vq.ModelError, match=message) as caught:
        vq.fit(model, terms=20)
    assert caught.value.point[0] == -1
    assert caught.value.surrogate([1, 0]) == pytest.approx(np.e)


def test_the_failing_point_of_a_batch_is_found():
    z = np.linspace(-1, 1, 21)[:, None]
    model = vq.Model(lambda z: raises() if (z == 0).any() else z[:, 0], 1, vectorized=True)
    with pytest.raises(vq.ModelError, match="no luck") as caught:
        model(z)
    assert caught.value.point == [0]


def test_a_function_that_is_not_batched_is_told_so():
    with pytest.raises(vq.ModelError, match="vectorized=False") as caught:
        vq.fit(vq.Model(np.sum, 3, vectorized=True), terms=5)
    assert caught.value.surrogate is None


MODEL = vq.Model(smooth, 2)
FITTED = vq.fit(MODEL, terms=5)


def test_bars_show_on_request_and_not_in_a_pipe(capsys):
    for progress in None, False, True:
        assert capsys.readouterr().err == ""
        vq.validate(vq.fit(MODEL, terms=7, progress=progress), MODEL, samples=9, progress=progress)
    shown = capsys.readouterr()
    assert "7/7" in shown.err and "9/9" in shown.err and not shown.out


BAD_CALLS = [
    (TypeError, "function", lambda: vq.Model(3, 2)),
    (TypeError, "operator", lambda: vq.Model(smooth, 2, operator=np.eye(2))),
    (TypeError, "vectorized", lambda: vq.Model(smooth, 2, vectorized="yes")),
    (ValueError, "inputs", lambda: vq.Model(smooth, 0)),
    (TypeError, "inputs", lambda: vq.Model(smooth, stats.norm())),
    (TypeError, "model", lambda: vq.fit(smooth, terms=3)),
    (ValueError, "fit needs a limit", lambda: vq.fit(MODEL)),
    (ValueError, "terms", lambda: vq.fit(MODEL, terms=0)),
    (TypeError, "terms", lambda: vq.fit(MODEL, terms=2.5)),
    (TypeError, "max_solves", lambda: vq.fit(MODEL, max_solves=True)),
    (ValueError, "rtol", lambda: vq.fit(MODEL, rtol=0)),
    (ValueError, "rtol", lambda: vq.fit(MODEL, rtol=np.nan)),
    (ValueError, "atol", lambda: vq.fit(MODEL, rtol=0.1, atol=-1)),
    (TypeError, "atol", lambda: vq.fit(MODEL, atol="0.1")),
    (TypeError, "atol", lambda: vq.fit(MODEL, rtol=0.1, atol=np.array([0.1, 0.2]))),
    (ValueError, "unknown method", lambda: vq.fit(MODEL, terms=3, method="best")),
    (ValueError, "method='raspi'", lambda: vq.fit(MODEL, terms=3, method="raspi")),
    (ValueError, "unknown norm", lambda: vq.fit(MODEL, terms=3, norm="v")),
    (ValueError, "norm", lambda: vq.fit(MODEL, terms=3, norm=lambda f: -1)),
    (ValueError, "seed", lambda: vq.fit(MODEL, terms=3, seed=-1)),
    (TypeError, "progress", lambda: vq.fit(MODEL, terms=3, progress="yes")),
    (ValueError, "z must have shape", lambda: FITTED([0, 0, 0])),
    (ValueError, "z must be finite", lambda: FITTED([0, np.nan])),
    (ValueError, r"z\[1, 0\] = 2.0 is outside", lambda: FITTED.gradient([[0, 0], [2, 0]])),
    (ValueError, "z is ragged", lambda: MODEL([[0, 0], [0]])),
    (TypeError, "z must hold real", lambda: MODEL([1j, 0])),
    (ValueError, "q", lambda: FITTED.quantile(95)),
    (ValueError, "samples", lambda: FITTED.quantile(0.5, samples=0)),
    (ValueError, "samples", lambda: FITTED.quantile(0.5, samples=10**15)),
    (ValueError, "n", lambda: FITTED.expansion().best(6)),
    (TypeError, "linear", lambda: FITTED.transform(np.eye(1))),
    (TypeError, "the result of linear", lambda: FITTED.transform(lambda f: 1j * f)),
    (ValueError, "inputs", lambda: FITTED.summary(-1)),
    (TypeError, "surrogate", lambda: vq.validate(MODEL, FITTED)),
    (TypeError, "model", lambda: vq.validate(FITTED, "b")),
    (ValueError, "model has <3 inputs", lambda: vq.validate(FITTED, vq.Model(np.sum, 3))),
    (ValueError, "model has output shape", lambda: vq.validate(FITTED, np.cos)),
    (ValueError, "samples", lambda: vq.validate(FITTED, MODEL, samples=0)),
]


@pytest.mark.parametrize(("error", "blamed", "call"), BAD_CALLS, ids=[row[1] for row in BAD_CALLS])
def test_a_bad_call_blames_its_argument(error, blamed, call):
    with pytest.raises(error, match=rf"^{blamed}(?!\w)"):
        call()
