import json

import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import vfpuq as vq
from vfpuq._command.cli import main
from vfpuq._command.reproduce import comparison, experiments, figures, tables

SHORT_SWEEPS = {
    "TERMS": 12,
    "REFERENCE_TERMS": 300,
    "REPLICATES": range(2),
    "EPSILONS": (1.0, 0.1),
    "DIMENSIONS": (5, 100),
    "COST_GRIDS": (8, 10),
    "MEAN_SOLVES": experiments.MEAN_SOLVES[:4],
    "SPECTRAL": experiments.SPECTRAL | {"dim": 3},
}
# From an independent implementation: the rates of ASPI and RASPI, the error of the best terms, and
# the highest dimension that ASPI uses.
INDEPENDENT = {
    "a": (2.87, 2.77, 3.4e-7, 17),
    "b": (1.34, 1.23, 4.3e-5, 68),
    "c": (0.74, 0.69, 1.7e-3, 90),
}


@pytest.fixture(autouse=True)
def one_seed_and_no_cache(monkeypatch, full):
    if not full:
        for module in experiments, figures, tables:
            monkeypatch.setattr(module, "RANDOM_SEEDS", range(1))
    yield
    experiments._steady.cache_clear()
    experiments._reference.cache_clear()


def test_the_command_writes_every_result(tmp_path, monkeypatch, full):
    if not full:
        for name, value in SHORT_SWEEPS.items():
            monkeypatch.setattr(experiments, name, value)
        monkeypatch.setattr(Figure, "savefig", lambda _, path, dpi: path.touch())
    assert main(["reproduce", "--samples", "500" if full else "10", "--out", str(tmp_path)]) == 0
    results = json.loads((tmp_path / "results.json").read_text(), parse_constant=pytest.fail)
    for means in results["mean"].values():
        assert 10 * means["reference_error"] < min(means["Sobol"] + means["raspi+"])
    for run in results["epsilon"]["spectral"].values():
        assert run["discretisation_error"] < run["report"]["error"] / 10
    assert "| highest dimension used by ASPI | 17 / 66 / 88 |" in (
        (tmp_path / "table.md").read_text()
    )
    assert len(list(tmp_path.glob("*.png"))) == 10


def test_rates_match_an_independent_implementation(full):
    for case in "abc" if full else "b":
        aspi, raspi, best, highest = INDEPENDENT[case]
        run = experiments._steady(case, 500)
        assert run["reports"]["aspi"].rate == pytest.approx(aspi, abs=0.05)
        assert run["reports"]["raspi"].rate == pytest.approx(raspi, abs=0.05)
        assert run["reports"]["best"].error == pytest.approx(best, rel=0.1)
        assert (run["nodes"]["aspi"] > 1).nonzero()[0][-1] + 1 == highest


def test_comparing_in_the_span_agrees_with_validate():
    model = vq.benchmark("a")  # whose errors are the smallest
    fits = {"greedy": vq.fit(model, terms=100), "random": vq.fit(model, terms=9, method="random")}
    fits["best"] = fits["greedy"].expansion().best(20)
    for name, report in comparison.compare(model, fits, 20).items():
        direct = vq.validate(fits[name], model, samples=20)
        assert_allclose(report.errors, direct.errors, rtol=1e-4)
        assert report.relative_error == pytest.approx(direct.relative_error, rel=1e-4)
        assert report.standard_error == pytest.approx(direct.standard_error, rel=1e-4)
