"""The job behind `vfpuq run`: fit, validate, and write the surrogate, a report and figures."""

from __future__ import annotations

import runpy
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any
from urllib.parse import quote

from vfpuq import plot
from vfpuq._command.output import NO_MATPLOTLIB, can_draw, figure, write_json
from vfpuq._common.arguments import integer, shown
from vfpuq._common.errors import ModelError
from vfpuq._execution.executors import process_pool
from vfpuq._fitting.fit import fit
from vfpuq._kinetic.benchmark import CASES, benchmark
from vfpuq._kinetic.field.field import Field
from vfpuq._kinetic.vfp import VFP, settings_of
from vfpuq._models.base import BaseModel
from vfpuq._surrogate.surrogate import Surrogate, record_of
from vfpuq._validation.report import Report
from vfpuq._validation.validate import validate


def open_problem(problem: str, equation: dict[str, Any]) -> BaseModel:
    """A benchmark with these keywords, or the model that FILE.py:NAME stands for."""
    if problem in CASES:
        return benchmark(problem, **equation)
    file, _, name = problem.rpartition(":")
    if not file or not name:
        raise ValueError(f"unknown problem {problem!r}; choose a, b, c or FILE.py:NAME")
    if equation:
        flag = "--" + next(iter(equation)).replace("_", "-")
        raise ValueError(f"{flag} applies only to a, b and c; set it in {file}")
    if not Path(file).is_file():
        raise FileNotFoundError(f"there is no file {file}; check the path before the colon")
    sys.path.insert(0, str(Path(file).resolve().parent))  # as when the file runs as a script
    try:
        names = runpy.run_path(file, run_name="vfpuq_problem")
        found = names.get(name)
        if callable(found) and not isinstance(found, BaseModel | Field):
            found = found()
    except Exception as error:
        raise ValueError(
            f"{problem} raised {type(error).__name__}: {error}; {name} must be a VFP, a Model, a "
            "Field, or a function of no arguments that returns one"
        ) from error
    if not isinstance(found, BaseModel | Field):
        models = [key for key, value in names.items() if isinstance(value, BaseModel | Field)]
        raise ValueError(
            f"{name} in {file} is {shown(found) if name in names else 'not defined'}; name a VFP, "
            f"a Model or a Field{', such as ' + models[0] if models else ''}"
        )
    return VFP(found) if isinstance(found, Field) else found


def run(
    model: BaseModel, out: Path, samples: int, seed: int, workers: int | None = None, **options: Any
) -> Iterator[str]:
    """Yields the lines to print as the work goes on. `options` go to `fit`."""
    samples = integer("samples", samples, 0)
    if not options.keys() & {"terms", "max_solves", "rtol", "atol"}:
        options["terms"] = 100
    out.mkdir(parents=True, exist_ok=True)
    yield f"model           {model!r}"
    pool = nullcontext() if workers is None else process_pool(workers)
    with pool as executor:
        start = time.perf_counter()
        try:
            surrogate = fit(model, seed=seed, executor=executor, **options)
        except ModelError as error:
            if error.surrogate is not None:
                error.surrogate.save(out / "partial.npz")
                yield f"wrote the {len(error.surrogate)} terms so far to {out / 'partial.npz'}"
            raise
        seconds = {"fit": time.perf_counter() - start}
        surrogate.save(out / "surrogate.npz")
        yield surrogate.summary()
        start = time.perf_counter()
        report = None
        if samples:
            on_error = options.get("on_error", "raise")
            report = validate(
                surrogate, model, samples=samples, seed=seed, executor=executor, on_error=on_error
            )
        seconds["validate"] = time.perf_counter() - start

    grid_error = model.discretisation_error() if isinstance(model, VFP) else None
    for name in surrogate.outputs:
        yield f"output          {name}"
        yield from _errors(
            surrogate[name], report and report.outputs[name], grid_error and grid_error[name]
        )
    if not surrogate.outputs:
        yield from _errors(surrogate, report, grid_error)
    yield f"time            fit {seconds['fit']:.2f} s, validation {seconds['validate']:.2f} s"

    write_json(
        out / "report.json",
        {
            "model": repr(model),
            "method": surrogate.method,
            "terms": len(surrogate),
            "solves": surrogate.solves,
            "converged": surrogate.converged,
            "error_estimate": surrogate.error_estimate,
            "discretisation_error": grid_error,
            **(vars(report) if report else {}),
            "sobol": _sobol(surrogate),
            "seconds": seconds,
        },
    )
    figures = _figures(surrogate, model, report) if can_draw() else {}
    for name, draw in figures.items():
        with figure(out / f"{name}.png") as ax:
            draw(ax=ax)
    yield f"wrote           {out}: surrogate.npz, report.json" + "".join(
        f", {name}.png" for name in figures
    )
    if not figures:
        yield NO_MATPLOTLIB


def _errors(surrogate: Surrogate, report: Report | None, grid_error: float | None) -> Iterator[str]:
    """The lines on the errors of one output."""
    if report:
        yield (
            f"error           {report.error:.2e} +/- {report.standard_error:.0e} on "
            f"{report.samples:,} samples ({report.relative_error:.1e} of the output)"
        )
        yield f"rate            {report.rate:.2f} (Monte Carlo: 0.5)"
    if grid_error is not None:
        verdict = ""
        if report or record_of(surrogate).measured:
            own = report.error if report else surrogate.error_estimate
            limit = "the solver's grid" if grid_error > own else "the surrogate"
            verdict = f", so {limit} limits the accuracy"
        yield f"discretisation  {grid_error:.1e} by refinement{verdict}"


def _sobol(surrogate: Surrogate) -> dict[str, Any]:
    if surrogate.outputs:
        return {name: _sobol(surrogate[name]) for name in surrogate.outputs}
    first, total = surrogate.sobol(aggregate=True)
    return {"inputs": surrogate.names, "first": first, "total": total}


def _figures(
    surrogate: Surrogate, model: BaseModel, report: Report | None
) -> dict[str, Callable[..., Any]]:
    figures: dict[str, Callable[..., Any]] = {}
    if report:
        figures["convergence"] = partial(plot.convergence, report, label=surrogate.method)
    # A name may hold characters that a file's name may not.
    parts = {f"-{quote(name, safe='')}": surrogate[name] for name in surrogate.outputs}
    parts = parts or {"": surrogate}
    if isinstance(model, VFP):
        kinds: list[Callable[..., Any]] = [plot.mean, plot.std]
        if model.times is not None and len(model.times) > 1:
            kinds += [plot.evolution, plot.sobol_evolution]
        for (suffix, part), draw in product(parts.items(), kinds):
            figures[draw.__name__ + suffix] = partial(draw, part, model)
        if {"f", "density"} & set(settings_of(model).grid.names):
            figures["density"] = partial(plot.density, surrogate, model)
    figures |= {f"sobol{suffix}": partial(plot.sobol, part) for suffix, part in parts.items()}
    return figures | {"nodes": partial(plot.nodes, surrogate)}
