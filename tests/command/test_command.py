import json
import subprocess
import sys

import pytest

import vfpuq as vq
from vfpuq._command import run
from vfpuq._command.cli import _parser, main

PROBLEMS = """
import numpy as np
import vfpuq as vq

field = vq.Field(lambda x: np.sin(x) / 2, [lambda x: np.cos(x) / 2, lambda x: np.cos(2 * x) / 8])
plain = vq.Model(lambda z: np.exp(z[0] + z[1] / 2), 2)
failing = vq.Model(lambda z: np.nan if z[0] < 0 else np.exp(z[0]), 1)
number = 3

def timed():
    return vq.VFP(field, times=[0.05, 0.1])

def plane():
    mode = lambda x, y: (np.cos(x) / 2, np.sin(2 * y) / 2)
    rough = vq.Field(0.0, [mode], length=(2 * np.pi, np.pi))
    return vq.VFP(rough, nx=8, nv=16, output=["f", "flux"], tolerance=1e-3)
"""
COMMON = {"surrogate.npz", "report.json", "convergence.png", "sobol.png", "nodes.png"}
KINETIC = COMMON | {"mean.png", "std.png", "density.png"}
TIMED = KINETIC | {"evolution.png", "sobol_evolution.png"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "problems.py").write_text(PROBLEMS)
    return tmp_path


def written(folder):
    report = json.loads((folder / "report.json").read_text(), parse_constant=pytest.fail)
    return {path.name for path in folder.iterdir()}, report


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
    ("name", "expected"), [("field", KINETIC), ("timed", TIMED), ("plain", COMMON)]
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


def test_the_resolved_job(folder, full):
    command = "run b --scheme spectral --nx auto --output density --atol 1e-6"
    assert main([*command.split(), *([] if full else ["--dim", "4", "--epsilon", "0.1"])]) == 0
    files, report = written(folder / "vfpuq-run")
    assert files == KINETIC
    assert report["samples"] == 1_000
    assert max(report["error"], report["discretisation_error"]) < 1e-6


def test_a_stationary_moment(folder):
    command = "run a --dim 2 --scheme spectral --final-time inf --output energy --tolerance 1e-5"
    assert main([*command.split(), "--batch", "4", "--terms", "9", "--samples", "1"]) == 0
    files, report = written(folder / "vfpuq-run")
    assert files == KINETIC - {"density.png"}
    assert "final_time=inf, shape=(32,)" in report["model"]
    assert report["standard_error"] is None  # infinite, from one sample


def test_a_plasma_is_drawn_against_time(folder):
    command = "run a --dim 2 --scheme spectral --debye-length 2 --collision-rate 0.5 --output field"
    assert main([*command.split(), "--times", "0,0.05,0.1", "--terms", "5", "--samples", "2"]) == 0
    files, report = written(folder / "vfpuq-run")
    assert files == TIMED - {"density.png"}
    assert "collision_rate=0.5, debye_length=2, final_time=0.1, shape=(3, 32)" in report["model"]


def test_two_dimensions_get_maps(folder):
    assert main(["run", "problems.py:plane", "--terms", "4", "--samples", "0"]) == 0
    maps = {f"{kind}-{name}.png" for kind in ("mean", "std") for name in ("f", "flux")}
    assert written(folder / "vfpuq-run")[0] > maps | {"density.png"}


def test_abbreviations_keep_their_meaning():
    options = _parser().parse_args(["run", "--d", "3", "--c", "journal", "--time"])
    assert (options.dim, options.checkpoint.name, options.time_dependent) == (3, "journal", True)


def test_a_bad_grid_size_names_the_choices(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["run", "--nx", "fine"])
    assert "got 'fine'; pass a whole number, or auto" in capsys.readouterr().err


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
        ("run --batch 0", "batch must be at least 1"),
        ("run --scheme spectral --tolerance 0", "tolerance must be"),
        ("run --nx auto", "spectral"),
        ("run --debye-length 1", "spectral"),
        ("run --times 0,1", "raise final_time"),
        ("run problems.py:field --output flux", "--output applies only"),
        ("run --ou problems.py", "problems.py"),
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
