"""`vfpuq reproduce`: the experiments of S. Jin, Y. Zhu and E. Zuazua, "The Vlasov-Fokker-Planck
Equation with High Dimensional Parametric Forcing Term", and the ones that it leaves open."""

from __future__ import annotations

import time
from collections.abc import Iterator
from pathlib import Path

from vfpuq._command.output import NO_MATPLOTLIB, can_draw, write_json
from vfpuq._command.reproduce import experiments, figures, tables
from vfpuq._common.arguments import integer


def reproduce(out: Path, samples: int) -> Iterator[str]:
    """Yields the lines to print as the work goes on."""
    samples = integer("samples", samples)
    out.mkdir(parents=True, exist_ok=True)
    results = {}
    for name, experiment in experiments.ALL.items():
        start = time.perf_counter()
        results[name] = experiment(samples)
        yield f"{name:<16}{time.perf_counter() - start:6.1f} s"
    write_json(out / "results.json", {"samples": samples} | results)
    text = tables.render(results, samples)
    (out / "table.md").write_text(text)
    yield f"\n{text}"
    if can_draw():
        figures.draw(results, out)
    yield f"wrote {out}: results.json, table.md; " + ("figures" if can_draw() else NO_MATPLOTLIB)
