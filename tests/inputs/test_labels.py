"""Labelled points are read by label wherever points are taken, and labelled rows are matched."""

from collections import namedtuple

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq

pd = pytest.importorskip("pandas")
xr = pytest.importorskip("xarray")

INPUTS = {"a": stats.uniform(), "b": stats.uniform()}
MODEL = vq.Model(lambda z: z[0] + 10 * z[1], INPUTS)
UNNAMED = vq.Model(lambda z: z[0] + 10 * z[1], 2)
COLUMNS = {"b": [0.9, 0.5], "a": [0.1, 0.2]}
RECORDS = np.array([(0.9, 0.1), (0.5, 0.2)], dtype=[("b", float), ("a", float)])
Point = namedtuple("Point", "b a")
FRAME = pd.DataFrame(COLUMNS)


@pytest.fixture(scope="module")
def surrogate():
    return vq.fit(MODEL, terms=4)


@pytest.mark.parametrize(
    "points",
    [
        COLUMNS,
        FRAME,
        FRAME.assign(note=["x", "y"]),
        FRAME.astype("Float64"),
        FRAME.to_dict("records"),
        FRAME.to_records(),
        list(FRAME.itertuples()),
        [row for _, row in FRAME.iterrows()],
        {"b": FRAME.b, "a": FRAME.a[::-1]},
        RECORDS,
        xr.Dataset.from_dataframe(FRAME),
        xr.DataArray(FRAME),
    ],
    ids=lambda points: type(points).__name__,
)
def test_several_points(surrogate, points):
    for function in (MODEL, surrogate, surrogate.expansion()):
        np.testing.assert_allclose(function(points), [9.1, 5.2])


@pytest.mark.parametrize(
    "point",
    [{"b": 0.9, "a": 0.1}, FRAME.iloc[0], RECORDS[0], Point(0.9, 0.1), xr.DataArray(FRAME)[0]],
    ids=lambda point: type(point).__name__,
)
def test_one_point(surrogate, point):
    assert np.shape(surrogate(point)) == ()
    np.testing.assert_allclose([MODEL(point), surrogate(point)], 9.1)


def test_a_number_holds_for_every_point(surrogate):
    np.testing.assert_allclose(surrogate({"b": 0.5, "a": [0, 1]}), [5, 6])


def test_gradients_fields_and_solvers():
    square = vq.fit(vq.Model(lambda z: z[0] ** 2, INPUTS), terms=8, method="aspi")
    np.testing.assert_allclose(square.gradient(FRAME), [[0.2, 0], [0.4, 0]], atol=1e-12)
    field = vq.Field(0, [np.sin, np.cos], inputs=INPUTS)
    np.testing.assert_allclose(field(0, [0.0], FRAME.iloc[0]), [0.9])
    model, plain = vq.VFP(field, nx=16), FRAME[["a", "b"]].to_numpy()
    np.testing.assert_array_equal(model(FRAME), model(plain))
    assert model.discretisation_error(FRAME) == model.discretisation_error(plain)


def test_labels_that_name_no_input_are_read_by_position():
    row = [[0.1, 0.9]]
    assert MODEL(pd.DataFrame(row)) == MODEL(pd.Series(row[0])) == 9.1
    for columns in (["x", "y"], ["z0", "z1"], ["z1", "y"], [1, 0]):
        assert UNNAMED(pd.DataFrame(row, columns=columns)) == 9.1
    assert UNNAMED(pd.DataFrame(row, columns=["z2", "z1"])) == 1.9
    with pytest.warns(UserWarning, match="read by position"):
        assert MODEL(pd.DataFrame(row, columns=["x", "y"])) == 9.1


@pytest.mark.parametrize(
    ("model", "points", "message"),
    [
        (MODEL, FRAME[["b"]], "lacks the label 'a'"),
        (MODEL, FRAME.rename(columns={"b": "B"}), "lacks the label 'b'"),
        (MODEL, {"x": 0, "y": 0}, "lacks the labels 'a', 'b'"),
        (MODEL, [{"a": 0, "b": 0}, {"a": 0}], r"z\[1\] lacks the label 'b'"),
        (MODEL, FRAME[["a", "b", "a"]], "'a' twice"),
        (MODEL, FRAME.T, "transpose"),
        (MODEL, {"a": [0, 1], "b": [0]}, "shapes"),
        (UNNAMED, FRAME.set_axis(["z2", "x"], axis=1), "lacks the label 'z1'"),
    ],
)
def test_refusals(model, points, message):
    with pytest.raises(ValueError, match=message):
        model(points)


def test_a_study_matches_columns_and_rows():
    study = vq.Study(INPUTS, terms=6)
    while not study.done:
        frame = pd.DataFrame(study.ask(3), columns=["a", "b"])[["b", "a"]]
        study.tell(frame, (frame.a + 10 * frame.b)[::-1])
    assert study.surrogate()([0.1, 0.9]) == pytest.approx(9.1)

    study = vq.Study(INPUTS, terms=6)
    asked = study.ask(2)
    study.tell(asked[0], 1.0)
    study.fail({"b": asked[1, 1], "a": asked[1, 0]})
    np.testing.assert_array_equal(study.surrogate().failed, asked[1:])


def test_stored_solves_match_columns_and_rows(surrogate):
    frame = pd.DataFrame(np.random.default_rng(0).random((20, 2)), columns=["b", "a"])
    frame.index = [f"run {n}" for n in frame.index]
    values = (frame.a + 10 * frame.b).sort_values()
    assert vq.fit_data(frame, values, INPUTS)([0.1, 0.9]) == pytest.approx(9.1, rel=1e-4)
    line = vq.fit_data(frame.a, (2 * frame.a).sort_values(), {"a": stats.uniform()})
    assert line(0.3) == pytest.approx(0.6, rel=1e-4)
    unlabelled = values[frame.index].reset_index(drop=True)
    for pair in ((frame, values), (dict(frame), values), (frame, unlabelled)):
        assert vq.validate(surrogate, pair).error < 1e-13
    with pytest.raises(ValueError, match="values has no row 'run 3'"):
        vq.validate(surrogate, (frame, values.rename({"run 3": "other"})))
    twice = {"run 3": "run 4"}
    with pytest.raises(ValueError, match="repeats row labels"):
        vq.validate(surrogate, (frame.rename(twice), values.rename(twice)))
