"""The measured values beside the published ones, in Markdown. Verdicts come from the numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from vfpuq._command.reproduce.experiments import (
    RANDOM_SEEDS,
    REFERENCE_TERMS,
    REPLICATES,
    TERMS,
    Results,
)
from vfpuq._kinetic.benchmark import CASES

# For fields a, b and c. The paper gives one rate per term for both methods.
_PUBLISHED = {
    "ASPI rate per term": (2.7, 1.2, 0.7),
    "RASPI rate per term": (2.7, 1.2, 0.7),
    "ASPI rate per solve": (2, 0.9, 0.3),
    "highest dimension used by ASPI": (17, 66, 88),
    "ASPI solves": (300, 2325, 3933),
}
_CLOSE = 0.1


def render(results: Results, samples: int) -> str:
    sections = (_published, _methods, _time_dependent, _epsilon, _mean, _dimension, _cost)
    opening = (
        f"Errors are RMS values of the L2 norm after {TERMS} terms, on {samples:,} samples unless "
        "a row says otherwise."
    )
    parts = [part for section in sections for part in section(results)]
    return "\n\n".join([opening, *parts]) + "\n"


def _table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def _joined(values: Iterable[float]) -> str:
    return " / ".join(f"{value:.2f}" if value % 1 else f"{value:.0f}" for value in values)


def _verdict(holds: bool) -> str:
    return "That holds" if holds else "That does not hold"


def _published(results: Results) -> Iterator[str]:
    runs = results["convergence"].values()
    measured = (
        [run["reports"]["aspi"].rate for run in runs],
        [run["reports"]["raspi"].rate for run in runs],
        [run["aspi_rate_per_solve"] for run in runs],
        [np.flatnonzero(run["nodes"]["aspi"] > 1)[-1] + 1 for run in runs],
        [run["aspi_solves"][-1] for run in runs],
    )
    rows = []
    for (name, paper), ours in zip(_PUBLISHED.items(), measured, strict=True):
        apart = [c for c, p, m in zip(CASES, paper, ours, strict=True) if abs(m / p - 1) > _CLOSE]
        printed = " / ".join(map(str, paper))
        rows.append([name, printed, _joined(ours), ", ".join(apart) or "none"])
    yield "## Published against measured"
    yield _table(["fields a / b / c", "paper", "measured", f"apart by over {_CLOSE:.0%}"], rows)
    aspi, raspi = (
        _joined(run[method].rate for run in results["as_written"].values())
        for method in ("aspi", "raspi")
    )
    yield (
        "These runs start from the mean field's equilibrium and rank in L2. As the paper's text "
        f"reads, with each sample's own equilibrium and the V norm, the rates are {aspi} for ASPI "
        f"and {raspi} for RASPI."
    )


def _methods(results: Results) -> Iterator[str]:
    runs = results["convergence"].values()

    def row(label: str, errors: Iterable[float]) -> list[str]:
        return [label, *(f"{error:.1e}" for error in errors)]

    def of(name: str) -> list[float]:
        return [run["reports"][name].error for run in runs]

    randoms = np.array([of(f"random {seed}") for seed in RANDOM_SEEDS])
    stopped = [run["reports"]["aspi"].errors[run["aspi_solves"] <= TERMS][-1] for run in runs]
    yield "## Methods"
    yield _table(
        ["error", *CASES],
        [
            row(f"`random`, median of {len(randoms)} seeds", np.median(randoms, axis=0)),
            row("`random`, best seed", randoms.min(axis=0)),
            row(f"`aspi`, stopped at {TERMS} solves", stopped),
            *(row(f"`{name}`", of(name)) for name in ("raspi", "aspi+", "raspi+")),
            row("`aspi`, with all its solves", of("aspi")),
            row(f"best {TERMS} Legendre terms of a {REFERENCE_TERMS:,}-term fit", of("best")),
        ],
    )
    beaten = bool(np.all(of("raspi") < randoms.min(axis=0)))
    yield f"The paper finds greedy selection better than random. {_verdict(beaten)} for every seed."


def _time_dependent(results: Results) -> Iterator[str]:
    steady = {case: run["reports"]["raspi"] for case, run in results["convergence"].items()}
    varying = {case: run["raspi"] for case, run in results["time_dependent"].items()}
    yield "## Time-dependent fields"
    yield _table(
        ["RASPI error (rate)", *CASES],
        [
            [name, *(f"{report.error:.1e} ({report.rate:.2f})" for report in reports.values())]
            for name, reports in (("steady", steady), ("time-dependent", varying))
        ],
    )
    slower = [case for case in CASES if varying[case].rate < steady[case].rate]
    yield (
        "The paper finds a lower rate for time-dependent fields. The measured rate is lower for: "
        f"{', '.join(slower) or 'none'}."
    )


def _epsilon(results: Results) -> Iterator[str]:
    runs = results["epsilon"]
    yield "## Dependence on epsilon"
    yield _table(
        [
            "RASPI, field b",
            "epsilon",
            "nx",
            "surrogate error",
            "rate",
            "solver's own error",
            "samples",
        ],
        [
            [
                f"`{scheme}`",
                f"{value:g}",
                run["nx"],
                f"{run['report'].error:.1e}",
                f"{run['report'].rate:.2f}",
                f"{run['discretisation_error']:.1e}",
                f"{run['report'].samples:,}",
            ]
            for scheme, by_value in runs.items()
            for value, run in by_value.items()
        ],
    )
    imex, spectral = (
        _verdict(by_value[min(by_value)]["report"].error < by_value[1.0]["report"].error)
        for by_value in runs.values()
    )
    yield (
        f"The paper finds smaller errors at small epsilon. {imex} with its own scheme. {spectral} "
        "with the spectral scheme, which resolves every mode."
    )


def _mean(results: Results) -> Iterator[str]:
    runs = results["mean"].values()
    solves = results["mean"]["b"]["solves"]
    rows = [
        [name, solves[at], *(f"{run[name][at]:.1e}" for run in runs)]
        for at in (-4, -1)
        for name in ("Monte Carlo", "Sobol", "raspi", "raspi+")
    ]
    rows.append(["the reference itself", "", *(f"{run['reference_error']:.0e}" for run in runs)])
    yield "## Error of the mean"
    yield _table(["method", "solves", *CASES], rows)
    yield f"Sampling errors are RMS values over {len(REPLICATES)} runs."


def _dimension(results: Results) -> Iterator[str]:
    yield "## Dimension"
    yield _table(
        ["modes of field b", "`raspi`", "`raspi+`"],
        [
            [f"{dim:,}", *(f"{report.error:.1e}" for report in reports.values())]
            for dim, reports in results["dimension"].items()
        ],
    )


def _cost(results: Results) -> Iterator[str]:
    runs = results["cost"]
    first = runs[min(runs)]["measured"]
    yield "## Cost of ASPI over RASPI"
    yield _table(
        ["nx", "terms", "solves", "wall time", "paper's model", "with RASPI's own solves"],
        [
            [
                nx,
                run["terms"],
                *(f"{run[name]:.1f}" for name in ("solves", "measured")),
                *(f"{first * run[name]:.1f}" for name in ("paper", "with_own_solves")),
            ]
            for nx, run in runs.items()
        ],
    )
    yield (
        "All are ratios, for `implicit` on field b, and the models are scaled to the first row. "
        "The paper's model leaves out RASPI's own solves, so it grows past the ratio of solves."
    )
