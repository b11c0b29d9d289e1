"""What the greedy loop costs per term, in `imex` solves, at 1,000 terms of field b on one thread.

    python benchmarks/loop.py [folder that holds release 0.1.0's vfpuq]

Without a folder, the release's costs are those recorded for it.
"""

import functools
import json
import os
import subprocess
import sys

import numpy as np

import vfpuq as vq
from harness import best_times, report

TERMS = 1000
RECORDED = {"aspi+": 70, "raspi+": 240}
LEAST_GAIN = {"aspi+": 3, "raspi+": 4}


def measure() -> dict[str, dict[str, float]]:
    """Each method's cost per term without its solve, and its errors."""
    model = vq.benchmark("b")
    points = np.random.default_rng(0).uniform(-1, 1, (TERMS, model.dim))
    fit = functools.partial(vq.fit, progress=False)
    fits = [functools.partial(fit, model, terms=TERMS, method=method) for method in RECORDED]
    solves, *times = best_times(lambda: model(points), *fits, repeats=5)
    costs = {method: time / solves - 1 for method, time in zip(RECORDED, times, strict=True)}
    errors = {}
    for case in "abc":
        model = vq.benchmark(case)
        exact = model(points)
        for method in RECORDED:
            for terms in 100, TERMS:
                gaps = fit(model, terms=terms, method=method)(points) - exact
                errors[f"{method}, field {case}, {terms} terms"] = float(np.linalg.norm(gaps))
    return {"costs": costs, "errors": errors}


def measured_with(**environment: str) -> dict[str, dict[str, float]]:
    environment = os.environ | environment | {"OMP_NUM_THREADS": "1"}
    command = [sys.executable, __file__, "--measure"]
    return json.loads(subprocess.check_output(command, env=environment))


def main() -> None:
    ours = measured_with()
    theirs = measured_with(PYTHONPATH=sys.argv[1]) if sys.argv[1:] else {"costs": RECORDED}
    for method, cost in ours["costs"].items():
        before = theirs["costs"][method]
        detail = f"{cost:.1f} solves per term against {before:.0f}"
        report(f"the release's loop over ours, {method}", before / cost, detail, LEAST_GAIN[method])
    for name, error in theirs.get("errors", {}).items():
        report(f"error over the release's, {name}", ours["errors"][name] / error, "", most=1.1)


if __name__ == "__main__":
    if sys.argv[1:] == ["--measure"]:
        print(json.dumps(measure()))
    else:
        main()
