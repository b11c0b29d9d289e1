"""A constant keeps its column, and the fit is that of the other inputs alone."""

import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq

U, N = stats.uniform(-1, 2), stats.norm(0, 0.3)
INPUTS = {"first": 2, "x": U, "middle": 0.0, "y": N, "w": U, "last": np.float32(-0.5)}
VARYING, CONSTANT, VALUES = [1, 3, 4], [0, 2, 5], [2, 0, -0.5]


def without(z):
    return np.exp(z[0] + z[1] / 2) / (2 + z[2] / 3)


def function(z):
    assert z[CONSTANT].tolist() == VALUES
    return without(z[VARYING])


def assert_same_fit(surrogate, reduced):
    assert surrogate.solves == reduced.solves
    np.testing.assert_array_equal(surrogate.indices[:, VARYING], reduced.indices)
    assert (surrogate.nodes[:, CONSTANT] == VALUES).all()
    np.testing.assert_allclose(surrogate.error_estimate, reduced.error_estimate, rtol=1e-6)
    total = surrogate.sobol().total
    np.testing.assert_allclose(total[VARYING], reduced.sobol().total, rtol=1e-9, atol=1e-14)
    assert not total[CONSTANT].any()


@pytest.mark.parametrize(
    "options",
    [
        {"terms": 30, "method": "aspi"},
        {"terms": 30, "method": "aspi+"},
        {"terms": 30, "method": "random"},
        {"max_solves": 30, "method": "regression"},
        {"rtol": 1e-4},
    ],
    ids=str,
)
def test_constants_change_no_choice(options):
    reduced = vq.fit(vq.Model(without, [U, N, U]), **options)
    assert_same_fit(vq.fit(vq.Model(function, INPUTS), **options), reduced)


@pytest.mark.parametrize("method", ["raspi", "raspi+"])
def test_with_an_operator(method):
    def fit(inputs, dims):
        def rate(z):
            return 3 + z[dims] @ [1, 0.5, 0.2]

        model = vq.Model(lambda z: [1 / (1 + rate(z))], inputs, operator=lambda z, f: rate(z) * f)
        return vq.fit(model, terms=20, method=method)

    assert_same_fit(fit(INPUTS, VARYING), fit([U, N, U], [0, 1, 2]))


@pytest.mark.parametrize("method", ["raspi", "raspi+"])
def test_a_constant_mode_is_part_of_the_mean_field(method):
    def fit(field):
        return vq.fit(vq.VFP(field, initial="equilibrium"), terms=12, method=method)

    modes = [np.cos, lambda x: np.sin(2 * x) / 4]
    whole = fit(vq.Field(0, [np.sin, *modes], inputs=[0.5, U, U]))
    reduced = fit(vq.Field(lambda x: np.sin(x) / 2, modes))
    np.testing.assert_array_equal(whole.indices[:, 1:], reduced.indices)
    np.testing.assert_allclose(whole.std, reduced.std, atol=1e-7)


def test_files_and_statistics(tmp_path):
    model = vq.Model(function, INPUTS)
    vq.fit(model, terms=10, checkpoint=tmp_path / "fit")
    fitted = vq.fit(model, terms=60, checkpoint=tmp_path / "fit")
    fitted.save(tmp_path / "surrogate")
    point = np.array([2, 0.3, 0, 0.1, -0.4, -0.5])
    for surrogate in (fitted, vq.load(tmp_path / "surrogate"), pickle.loads(pickle.dumps(fitted))):
        assert surrogate(point) == pytest.approx(function(point), rel=1e-3)
        assert not surrogate.gradient(point)[CONSTANT].any()
        assert vq.validate(surrogate, model, samples=50).relative_error < 1e-3
        assert surrogate.quantile(0.5, samples=4000) == pytest.approx(0.5, rel=0.1)
    assert "3 of 6 in use" in fitted.summary()
    with pytest.raises(ValueError, match="another problem"):
        vq.fit(vq.Model(sum, INPUTS | {"first": 3}), terms=5, checkpoint=tmp_path / "fit")
    with pytest.raises(ValueError, match=r"'first' is the constant 2\.0"):
        fitted(point + np.eye(6)[0])


def test_a_study_and_stored_solves(tmp_path):
    study = vq.Study(INPUTS, max_solves=40)
    while not study.done:
        points = study.ask(8)
        study.save(tmp_path / "study")
        study = vq.Study.load(tmp_path / "study")
        study.tell(points, [function(z) for z in points])
    assert study.surrogate().mean == pytest.approx(
        np.sinh(1) * np.exp(0.15**2 / 2) * 1.5 * np.log(7 / 5), rel=1e-3
    )

    points = np.tile([2, 0, 0, 0, 0, -0.5], (30, 1))
    points[:, VARYING] = np.transpose([d.rvs(30, random_state=j) for j, d in enumerate([U, N, U])])
    values = [function(z) for z in points]
    reduced = vq.fit_data(points[:, VARYING], values, [U, N, U])
    assert_same_fit(vq.fit_data(points, values, INPUTS), reduced)


def test_workers_get_constants_and_newer_objects():
    last = stats.truncate(stats.Normal(), -1, 2) if hasattr(stats, "truncate") else U
    model = vq.Model(lambda z: z[0] * np.sin(z[1]), [3, last])
    with ProcessPoolExecutor(1) as pool:
        surrogate = vq.fit(model, terms=6, executor=pool)
        report = vq.validate(surrogate, model, samples=20, executor=pool)
    assert surrogate([3, 0.5]) == pytest.approx(3 * np.sin(0.5), abs=0.01)
    assert report.error == pytest.approx(vq.validate(surrogate, model, samples=20).error)


@pytest.mark.parametrize(
    ("inputs", "error", "message"),
    [
        ([0, 1], ValueError, "every input is a constant"),
        ([U, np.nan], ValueError, r"inputs\[1\] must be finite"),
        ([U, True], TypeError, "or a number for a constant"),
    ],
)
def test_refusals(inputs, error, message):
    with pytest.raises(error, match=message):
        vq.Model(sum, inputs)
