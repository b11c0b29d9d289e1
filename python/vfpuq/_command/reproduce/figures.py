"""One figure per question, with a panel for each field where that applies."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from vfpuq import plot
from vfpuq._command.output import figure
from vfpuq._command.reproduce.experiments import RANDOM_SEEDS, Results

_TITLES = {"a": "(a) $c_j = 2^{-j}$", "b": "(b) $c_j = j^{-2}$", "c": "(c) $c_j = j^{-1}$"}


def draw(results: Results, out: Path) -> None:
    def panels(name: str, source: str) -> Iterator[tuple[Any, str, Results]]:
        with figure(out / f"{name}.png", columns=3) as axes:
            for ax, (case, run) in zip(axes, results[source].items(), strict=True):
                ax.set_title(_TITLES[case])
                yield ax, case, run

    for ax, _, run in panels("convergence", "convergence"):
        _curves(ax, run["reports"], {"aspi": "ASPI", "raspi": "RASPI"})

    for ax, _, run in panels("nodes", "convergence"):
        for (name, counts), dashes in zip(run["nodes"].items(), ("-", "--"), strict=True):
            edges = np.arange(len(counts) + 1) + 0.5
            ax.stairs(counts, edges, baseline=None, linestyle=dashes, lw=1.5, label=name.upper())
        ax.set(xlabel="dimension $j$", ylabel="distinct nodes", ylim=(0, None))
        ax.locator_params(axis="y", integer=True)
        ax.legend(frameon=False)

    for ax, _, run in panels("solves", "convergence"):
        reports = run["reports"]
        plot.convergence(reports["aspi"], ax=ax, label="ASPI", solves=run["aspi_solves"])
        own = np.arange(len(reports["raspi"].errors)) + 1
        plot.convergence(reports["raspi"], ax=ax, label="RASPI", solves=own)

    for ax, _, run in panels("random", "convergence"):
        for seed in RANDOM_SEEDS:
            errors = run["reports"][f"random {seed}"].errors
            label = None if seed else f"random, {len(RANDOM_SEEDS)} seeds"
            ax.plot(np.arange(len(errors)) + 1, errors, color="0.65", lw=0.9, label=label)
        _curves(ax, run["reports"], {"raspi": "RASPI"})

    for ax, _, run in panels("methods", "convergence"):
        names = {"raspi": "RASPI", "aspi+": "aspi+", "raspi+": "raspi+"}
        _curves(ax, run["reports"], names | {"best": "best Legendre"})

    for ax, case, run in panels("time_dependent", "time_dependent"):
        _curves(ax, results["convergence"][case]["reports"], {"raspi": "RASPI, steady"})
        _curves(ax, run, {name: f"{name}, time-dependent" for name in run})

    for ax, _, run in panels("mean", "mean"):
        for name, marker in ("Monte Carlo", "s"), ("Sobol", "^"), ("raspi", "v"), ("raspi+", "o"):
            ax.loglog(run["solves"], run[name], marker=marker, markersize=4, label=name)
        ax.set(xlabel="solves", ylabel="$L^2$ error of the mean")
        ax.legend(frameon=False, fontsize="small")

    with figure(out / "epsilon.png", columns=2, sharey=True) as axes:
        titles = ("the paper's scheme", "spectral scheme")
        for ax, title, runs in zip(axes, titles, results["epsilon"].values(), strict=True):
            ax.set_title(f"RASPI on field b, {title}")
            for value, run in runs.items():
                plot.convergence(run["report"], ax=ax, label=rf"$\varepsilon = {value:g}$")

    with figure(out / "dimension.png") as ax:
        ax.set_title("RASPI on field b")
        for dim, reports in results["dimension"].items():
            _curves(ax, reports, {"raspi": f"{dim:,} modes"})

    with figure(out / "cost.png") as ax:
        _cost(ax, results["cost"])


def _curves(ax: Any, reports: Results, labels: dict[str, str]) -> None:
    for name, label in labels.items():
        plot.convergence(reports[name], ax=ax, label=label)


def _cost(ax: Any, runs: Results) -> None:
    first = runs[min(runs)]["measured"]
    for name, scale, style, label in (
        ("measured", 1, "o-", "wall time"),
        ("solves", 1, "s-", "number of solves"),
        ("paper", first, "--", "paper's model"),
        ("with_own_solves", first, ":", "model with RASPI's own solves"),
    ):
        ax.loglog(list(runs), [scale * run[name] for run in runs.values()], style, label=label)
    ax.set_xticks(list(runs), map(str, runs))
    ax.set_xticks([], minor=True)
    ax.set(xlabel="$n_x$", ylabel="cost of ASPI over RASPI")
    ax.legend(frameon=False, fontsize="small")
