"""Wrote tests/fixtures/0.1.0. It is kept to show how: those files are never written again.

With commit 1b287da installed, run `python -m release.record FOLDER` in tests/.
"""

import json
import sys
from pathlib import Path

import numpy as np

import vfpuq as vq
from release import interface, problems
from release.problems import MIXED, Simulator, advance, numbers, sample


def finished(surrogate, model):
    """The numbers of a finished fit, and its RMS error at each sampled entry of the output."""
    rng = np.random.default_rng(0)
    laws = MIXED.values() if isinstance(model, vq.Model) else [MIXED["uniform"]] * model.dim
    z = np.transpose([law.rvs(200, random_state=rng) for law in laws])
    errors = np.sqrt(np.mean((surrogate(z) - model(z)) ** 2, axis=0))
    return numbers(surrogate) | {"errors": sample(errors)}


def amid_checks(points, surrogate):
    """The number of solves that ends with the third check point."""
    nodes = surrogate.nodes.tolist()
    return [n for n, point in enumerate(points, 1) if point not in nodes][2]


def write_study(path, keywords, told):
    whole = vq.Study(MIXED, **keywords)
    points = advance(whole)
    told = told or amid_checks(points, whole.surrogate())
    study = vq.Study(MIXED, **keywords)
    advance(study, lambda: study.solves == told)
    assert len(study.ask(3)) > 1
    study.save(path)
    saved = {"points": points[:told], "pending": study.pending.tolist()}
    saved["saved"] = numbers(study.surrogate())
    advance(study)
    return saved | {"end": finished(study.surrogate(), vq.Model(problems.response, MIXED))}


def write_vfp_checkpoint(path, make, keywords, solves):
    """A checkpoint holds no limit, so a shorter fit leaves what an interrupted one would."""
    saved = vq.fit(make(), **keywords | {"terms": solves}, checkpoint=path)
    data = path.read_bytes()
    path.unlink()
    end = vq.fit(make(), **keywords, checkpoint=path)
    assert path.read_bytes().startswith(data)
    path.write_bytes(data)
    return {"saved": numbers(saved), "end": finished(end, make())}


def write_model_checkpoint(path, settings, keywords, solves):
    whole = Simulator()
    end = vq.fit(vq.Model(whole, MIXED, **settings), **keywords)
    failing = Simulator(solves or amid_checks(whole.points, end))
    try:
        vq.fit(vq.Model(failing, MIXED, **settings), **keywords, checkpoint=path)
    except vq.ModelError as error:
        saved = {"points": failing.points, "saved": numbers(error.surrogate)}
    return saved | {"end": finished(end, vq.Model(problems.response, MIXED))}


def main(folder):
    recorded = {}
    for name, (make, keywords) in problems.SURROGATES.items():
        surrogate = vq.fit(make(), **keywords)
        surrogate.save(folder / f"surrogate-{name}.npz")
        recorded[f"surrogate-{name}.npz"] = numbers(surrogate)
    for pattern, cases, write in [
        ("study-{}.npz", problems.STUDIES, write_study),
        ("vfp-{}.ckpt", problems.VFP_CHECKPOINTS, write_vfp_checkpoint),
        ("model-{}.ckpt", problems.MODEL_CHECKPOINTS, write_model_checkpoint),
    ]:
        for name, case in cases.items():
            recorded[pattern.format(name)] = write(folder / pattern.format(name), *case)
    (folder / "numbers.json").write_text(one_per_line(recorded) + "\n")
    library, command = map(
        one_per_line, (interface.describe_library(), interface.describe_command())
    )
    (folder / "interface.json").write_text(f'{{"library": {library},\n"command": {command}}}\n')


def one_per_line(table):
    return "{\n" + ",\n".join(f'"{key}": {json.dumps(table[key])}' for key in table) + "\n}"


if __name__ == "__main__":
    main(Path(sys.argv[1]))
