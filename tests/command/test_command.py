import json
import subprocess
import sys

import pytest

import vfpuq as vq
from vfpuq._command import run
from vfpuq._command.cli import main
from vfpuq._command.reproduce import experiments

PROBLEMS = """
import numpy as np
import vfpuq as vq

field = vq.Field(lambda x: np.sin(x) / 2, [lambda x: np.cos(x) / 2, lambda x: np.cos(2 * x) / 8])
plain = vq.Model(lambda z: np.exp(z[0] + z[1] / 2), 2)
failing = vq.Model(lambda z: np.nan if z[0] < 0 else np.exp(z[0]), 1)
number = 3

def timed():
    return vq.VFP(field, times=[0.05, 0.1])
"""
COMMON = {"surrogate.npz", "report.json", "convergence.png", "sobol.png", "nodes.png"}
KINETIC = COMMON | {"mean.png", "std.png", "density.png"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "problems.py").write_text(PROBLEMS)
    return tmp_path


def written(folder):
    return {path.name for path in folder.iterdir()}, json.loads(
        (folder / "report.json").read_text()
    )


def test_the_main_job(folder):
    done = subprocess.run(
        [sys.executable, "-m", "vfpuq", "run"], capture_output=True, text=True, check=True
    )
    files, report = written(folder / "vfpuq-run")
    assert files == KINETIC
    assert not done.stderr
    assert (report["solves"], report["samples"], len(report["errors"])) == (100, 100_000, 100)
    assert report["error"] < 4.9e-5  # the independent figure for raspi+
    assert 1.2 < report["rate"] < 1.4
    assert f"{report['error']:.2e}" in done.stdout
    assert f"{report['discretisation_error']:.1e}" in done.stdout
    assert len(vq.load(folder / "vfpuq-run" / "surrogate.npz")) == 100


@pytest.mark.parametrize(
    ("name", "expected"), [("field", KINETIC), ("timed", KINETIC), ("plain", COMMON)]
)
def test_a_users_file_gets_the_figures_that_apply(folder, name, expected):
    assert (
        main(["run", f"problems.py:{name}", "--terms", "30", "--samples", "50", "--out", "o"]) == 0
    )
    files, report = written(folder / "o")
    assert files == expected
    assert report["relative_error"] < 1e-4


def test_options_reach_the_model_and_the_fit(folder, capsys):
    command = (
        "run a --dim 3 --scheme spectral --epsilon 0.01 --rtol 1e-4 --method aspi+ --workers 2"
    )
    assert main([*command.split(), "--samples", "0", "--checkpoint", "journal"]) == 0
    files, report = written(folder / "vfpuq-run")
    assert "dim=3, scheme='spectral', epsilon=0.01" in report["model"]
    assert (report["converged"], report["method"]) == (True, "aspi+")
    assert "convergence.png" not in files
    capsys.readouterr()
    assert main(["info", "journal"]) == 0
    assert f"{report['solves']} solves" in capsys.readouterr().out


def test_the_job_runs_without_matplotlib(folder, capsys, monkeypatch):
    monkeypatch.setattr(run, "can_draw", lambda: False)
    assert main(["run", "problems.py:plain", "--terms", "5"]) == 0
    assert written(folder / "vfpuq-run")[0] == {"surrogate.npz", "report.json"}
    assert "pip install matplotlib" in capsys.readouterr().out


def test_a_failing_model_leaves_the_terms_so_far(folder, capsys):
    assert main(["run", "problems.py:failing"]) == 1
    assert "nan at z = [-1.]" in capsys.readouterr().err
    assert len(vq.load(folder / "vfpuq-run" / "partial.npz")) == 2


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("run d", "unknown problem 'd'"),
        ("run missing.py:model", "no file missing.py"),
        ("run problems.py:other", "not defined"),
        ("run problems.py:number", "is 3"),
        ("run problems.py:plain --epsilon 2", "--epsilon applies only"),
        ("run --terms 0", "terms must be at least 1"),
        ("run --samples -1", "samples must be at least 0"),
        ("run --epsilon -1", "epsilon must be positive"),
        ("run --out problems.py", "problems.py"),
        ("reproduce --samples 0", "samples must be at least 1"),
        ("info problems.py", "not a vfpuq file"),
        ("info missing.npz", "missing.npz"),
    ],
)
def test_bad_commands_say_why(capsys, command, message):
    assert main(command.split()) == 2
    assert message in capsys.readouterr().err


def test_info(capsys):
    vq.fit(vq.Model(lambda z: z[1], 2), terms=3).save("s.npz")
    vq.Study(4).save("study.npz")
    for arguments, expected in (
        ([], [vq.__version__, "instruction set", "threads"]),
        (["s.npz"], ["3 solves", "z2"]),
        (["study.npz"], ["Study", "dim=4"]),
    ):
        assert main(["info", *arguments]) == 0
        printed = capsys.readouterr().out
        assert all(part in printed for part in expected)


SHORT_SWEEPS = {
    "REPLICATES": range(2),
    "EPSILONS": (1.0, 0.1),
    "DIMENSIONS": (5, 10),
    "COST_GRIDS": (8, 10),
    "MEAN_SOLVES": experiments.MEAN_SOLVES[:5],
    "SPECTRAL": experiments.SPECTRAL | {"nx": 8, "hermite": 8},
}


def test_reproduce(folder, monkeypatch, full):
    if not full:
        for name, value in SHORT_SWEEPS.items():
            monkeypatch.setattr(experiments, name, value)
    assert main(["reproduce", "--samples", "500"]) == 0
    out = folder / "vfpuq-paper"
    results = json.loads((out / "results.json").read_text())
    # Rates and best-term errors from an independent implementation.
    for case, aspi, raspi, best in (
        ("a", 2.87, 2.77, 3.4e-7),
        ("b", 1.34, 1.23, 4.3e-5),
        ("c", 0.74, 0.69, 1.7e-3),
    ):
        reports = results["convergence"][case]["reports"]
        assert reports["aspi"]["rate"] == pytest.approx(aspi, abs=0.05)
        assert reports["raspi"]["rate"] == pytest.approx(raspi, abs=0.05)
        assert reports["best"]["error"] == pytest.approx(best, rel=0.1)
        means = results["mean"][case]
        assert 10 * means["reference_error"] < min(means["Sobol"] + means["raspi+"])
    assert "| highest dimension used by ASPI | 17 / 66 / 88 | 17 / 68 / 90 |" in (
        (out / "table.md").read_text()
    )
    assert len(list(out.glob("*.png"))) == 10
