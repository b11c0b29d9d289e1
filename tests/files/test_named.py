"""Files of format 2 that hold named outputs, written once and kept."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import vfpuq as vq

FIXTURES = Path(__file__).parents[1] / "fixtures"


def outputs(z):
    return {"total": 3 + z[0] * z[1], "parts": pd.Series({"p": 1 + z[0], "q": 2 + z[1]})}


def reordered(z):
    return {"parts": outputs(z)["parts"][::-1], "total": outputs(z)["total"]}


def check(surrogate):
    assert surrogate.outputs == ("total", "parts")
    values = surrogate([0.5, -0.25])
    np.testing.assert_allclose([values["total"], *values["parts"]], [2.875, 1.5, 1.75])
    assert surrogate.to_xarray()["parts_mean"].sel(parts_dim_0="q").item() == pytest.approx(2)


def test_a_surrogate_opens():
    surrogate = vq.load(FIXTURES / "named-surrogate-2.npz")
    check(surrogate)
    assert surrogate["total"].error_estimate < 1e-14


def test_a_study_goes_on():
    study = vq.Study.load(FIXTURES / "named-study-2.npz")
    assert study.solves == 2
    while not study.done:
        points = study.ask(2)
        study.tell(points, list(map(reordered, points)))
    check(study.surrogate())


def test_a_checkpoint_goes_on(tmp_path):
    path = shutil.copy(FIXTURES / "named-checkpoint-2.ckpt", tmp_path)
    check(vq.fit(vq.Model(reordered, 2), terms=8, checkpoint=path))


@pytest.mark.parametrize(
    "change",
    [{"name": "total"}, {"name": 1}, {"shape": [3]}, {"labels": [["p"]]}, {"weight": 0}, {"x": 1}],
)
def test_inconsistent_outputs_are_refused(change, tmp_path):
    with np.load(FIXTURES / "named-surrogate-2.npz") as file:
        meta = json.loads(file["meta"].tobytes())
        meta["outputs"]["parts"][1] |= change
        text = np.frombuffer(json.dumps(meta).encode(), np.uint8)
        np.savez(tmp_path / "bad.npz", **dict(file) | {"meta": text})
    with pytest.raises(ValueError, match="damaged"):
        vq.load(tmp_path / "bad.npz")
