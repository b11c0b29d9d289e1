"""The `vfpuq` command: it parses, calls the library and prints."""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from vfpuq import __version__, _core
from vfpuq._command.run import open_problem, run
from vfpuq._common.errors import ModelError
from vfpuq._common.thread_limits import default_threads
from vfpuq._files import npz
from vfpuq._fitting import checkpoint_file
from vfpuq._fitting.methods import METHODS
from vfpuq._fitting.study import Study
from vfpuq._kinetic.outputs import OUTPUTS
from vfpuq._kinetic.schemes import SCHEMES
from vfpuq._surrogate.load import load

_PAPER_SAMPLES = 100_000  # to validate on, for the paper's cheap solves
_FEWER_SAMPLES = 1_000  # for a spectral solve or a user's own model, which may be slow
_EQUATION = (
    "scheme", "epsilon", "final_time", "dim", "nx", "tolerance", "output", "initial",
    "time_dependent", "times", "collision_rate", "debye_length",
)  # fmt: skip


def main(arguments: Sequence[str] | None = None) -> int:
    options = vars(_parser().parse_args(arguments))
    usual, warnings.showwarning = warnings.showwarning, _show_warning
    try:
        options.pop("command")(**options)
    except (ValueError, TypeError, OSError, ImportError, MemoryError, ModelError) as error:
        print(f"vfpuq: error: {error}", file=sys.stderr)
        return 1 if isinstance(error, ModelError) else 2
    except KeyboardInterrupt:
        print("vfpuq: interrupted", file=sys.stderr)
        return 130  # what a shell reports after Ctrl-C
    finally:
        warnings.showwarning = usual
    return 0


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"vfpuq: warning: {message}", file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="vfpuq", description="Sparse polynomial surrogates for models with random inputs."
    )
    parser.add_argument("--version", action="version", version=f"vfpuq {__version__}")
    commands = parser.add_subparsers(required=True, metavar="{run,reproduce,info}")

    job = commands.add_parser(
        "run", help="fit, validate and draw one problem", argument_default=argparse.SUPPRESS
    )
    job.set_defaults(command=_run_command)
    job.add_argument(
        "problem",
        nargs="?",
        default="b",
        help="the paper's field a, b or c, or FILE.py:NAME, where NAME is a VFP, a Model, a Field "
        "or a function that returns one (default: b)",
    )
    job.add_argument("--out", type=Path, default=Path("vfpuq-run"), help="default: %(default)s")
    job.add_argument(
        "--samples",
        type=int,
        help=f"to validate on; 0 skips it (default: {_PAPER_SAMPLES}; "
        f"{_FEWER_SAMPLES} for a file or the spectral scheme)",
    )
    job.add_argument("--seed", type=int, default=0)
    job.add_argument("--workers", type=int, help="solve in this many processes")
    group = job.add_argument_group("the fit (default: 100 terms)")
    for flag, kind in ("--terms", int), ("--max-solves", int), ("--rtol", float), ("--atol", float):
        group.add_argument(flag, type=kind)
    group.add_argument("--method", choices=METHODS)
    group.add_argument("--norm", choices=("l2", "relative", "v"))
    group.add_argument("--on-error", choices=("raise", "skip"), help="for a failed solve")
    group.add_argument("--batch", type=int, help="the most points to solve in one call")
    group.add_argument("--checkpoint", type=Path, help="keep every solve here, and resume from it")
    group = job.add_argument_group("the equation, for a, b and c")
    group.add_argument("--scheme", choices=SCHEMES, help="default: imex, as in the paper")
    group.add_argument("--epsilon", type=float)
    group.add_argument("--final-time", type=float, help="inf gives the stationary state")
    group.add_argument("--times", type=_times, help="with commas, none after the final time")
    group.add_argument("--collision-rate", type=float, help="for the spectral scheme (default: 1)")
    group.add_argument("--debye-length", type=float, help="adds the self-field, for that scheme")
    group.add_argument("--dim", type=int)
    group.add_argument("--nx", type=_grid_size, help="a number, or auto to meet the tolerance")
    group.add_argument("--tolerance", type=float, help="the spectral scheme's relative accuracy")
    group.add_argument(
        "--output", type=_outputs, help=f"{', '.join(OUTPUTS)}, or several with commas (default: f)"
    )
    group.add_argument("--initial", choices=("mean_equilibrium", "equilibrium"))
    group.add_argument("--time-dependent", action="store_true")
    # Scripts may use these abbreviations, which longer flags would make ambiguous.
    hidden = partial(job.add_argument, help=argparse.SUPPRESS)
    hidden("--o", "--ou", dest="out", type=Path)
    hidden("--c", dest="checkpoint", type=Path)
    hidden("--d", dest="dim", type=int)
    hidden("--ti", "--tim", "--time", dest="time_dependent", action="store_true")

    reproduce = commands.add_parser("reproduce", help="run every experiment of the paper")
    reproduce.set_defaults(command=_reproduce_command)
    reproduce.add_argument(
        "--out", type=Path, default=Path("vfpuq-paper"), help="default: %(default)s"
    )
    reproduce.add_argument(
        "--samples", type=int, default=_PAPER_SAMPLES, help="default: %(default)s"
    )

    info = commands.add_parser("info", help="describe this installation, or a saved file")
    info.set_defaults(command=_info_command)
    info.add_argument("file", nargs="?", type=Path)
    return parser


def _grid_size(text: str) -> int | str:
    try:
        return text if text == "auto" else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"got {text!r}; pass a whole number, or auto") from None


def _times(text: str) -> list[float]:
    try:
        return [float(time) for time in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"got {text!r}; pass numbers, as in 0,0.05,0.1") from None


def _outputs(text: str) -> str | list[str]:
    return text.split(",") if "," in text else text


def _run_command(problem: str, **options: Any) -> None:
    equation = {name: options.pop(name) for name in _EQUATION if name in options}
    slow = ":" in problem or equation.get("scheme") == "spectral"
    options.setdefault("samples", _FEWER_SAMPLES if slow else _PAPER_SAMPLES)
    for line in run(open_problem(problem, equation), **options):
        print(line, flush=True)


def _reproduce_command(out: Path, samples: int) -> None:
    from vfpuq._command.reproduce import reproduce

    for line in reproduce(out, samples):
        print(line, flush=True)


def _info_command(file: Path | None) -> None:
    if file is None:
        print(f"vfpuq {__version__}")
        print(f"instruction set  {_core.simd_level()} (of {', '.join(_core.simd_levels())})")
        print(f"threads          {default_threads()}")
    elif (kind := npz.kind_of(file)) == "checkpoint":
        print(checkpoint_file.describe(file))
    else:
        print(load(file).summary() if kind == "surrogate" else Study.load(file))
