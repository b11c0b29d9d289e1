"""The checkpoint as a file: its lock, full disks, damage, and the saved format."""

import errno
import json
import os
import signal
import subprocess
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq
from resumable import LIMITS, METHODS, WEIGHTS, Counted, assert_same, raiser, solution, vfp
from vfpuq._command.cli import main
from vfpuq._files import locking

RECORD = 8 + 2 * 3 + 8 * 3 + 8 * 2 + 4  # bytes, for `Counted` without its operator
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX processes")


def info(path, capsys):
    assert main(["info", str(path)]) == 0
    return capsys.readouterr().out


def split(data):
    magic, line, records = data.split(b"\n", 2)
    assert magic == b"vfpuq checkpoint"
    assert int(line[:8], 16) == zlib.crc32(line[9:])
    return json.loads(line[9:]), records


def joined(header, records):
    text = json.dumps(header).encode()
    return b"vfpuq checkpoint\n%08x %s\n" % (zlib.crc32(text), text) + records


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.ckpt"


SCRIPT = """
import multiprocessing, os, sys, time
from concurrent.futures import ProcessPoolExecutor
import numpy as np
import vfpuq as vq

def solve(z):
    if os.path.exists("run.ckpt") and os.path.getsize("run.ckpt") > 1000:
        open("stalled", "w").close()
        time.sleep(600)
    with open("calls", "ab") as log:
        log.write(z.tobytes())
    return 1 / (2 + np.array({weights}) @ z)

workers = int(sys.argv[1])
pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork")) if workers else None
vq.fit(vq.Model(solve, 3), terms=40, executor=pool, checkpoint="run.ckpt")
"""


@posix
@pytest.mark.parametrize("workers", [0, 2])
def test_a_live_writer_is_refused_and_a_killed_one_resumed(path, workers, capsys):
    command = [sys.executable, "-c", SCRIPT.format(weights=WEIGHTS.tolist()), str(workers)]
    with subprocess.Popen(command, cwd=path.parent, start_new_session=True) as child:
        try:
            deadline = time.monotonic() + 120
            while not path.with_name("stalled").exists():
                assert child.poll() is None and time.monotonic() < deadline
                time.sleep(0.02)
            with pytest.raises(ValueError, match="in use by another running fit"):
                vq.fit(Counted(), terms=40, checkpoint=path)
            assert "solves (aspi+), dim=3, shape=(2,)" in info(path, capsys)
            child.kill()  # its workers live on
            child.wait()
            model = Counted()
            resumed = vq.fit(model, terms=40, checkpoint=path)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
    earlier = set(map(tuple, np.fromfile(path.with_name("calls")).reshape(-1, 3)))
    assert len(earlier) > 10 and len(earlier & set(model.calls)) <= workers
    assert len(resumed) == resumed.solves == 40
    np.testing.assert_allclose(resumed(resumed.nodes), Counted()(resumed.nodes), rtol=1e-14)
    if not workers:
        assert_same(resumed, vq.fit(Counted(), terms=40))


@pytest.mark.parametrize("at", [0, 4])
def test_reading_a_checkpoint_in_use_leaves_it_locked(path, at, capsys):
    def meddle():
        assert f"a checkpoint of {at} solves" in info(path, capsys)
        with pytest.raises(ValueError, match="holds a checkpoint, not a surrogate"):
            vq.load(path)
        os.link(path, alias := path.with_name("alias"))
        for name in path, alias:
            with pytest.raises(ValueError, match="in use"):
                vq.fit(Counted(), terms=8, checkpoint=name)

    result = vq.fit(Counted(at=at, hook=meddle), terms=8, checkpoint=path)
    assert_same(result, vq.fit(Counted(), terms=8, checkpoint=path))


def test_a_file_system_without_locks_is_used_with_a_warning(path, monkeypatch):
    monkeypatch.setattr(locking, "lock", raiser(OSError(errno.ENOLCK, "No locks")))
    with pytest.warns(RuntimeWarning, match="cannot be locked"):
        vq.fit(Counted(), terms=4, checkpoint=path)
    assert len(split(path.read_bytes())[1]) == 4 * RECORD


@posix
@pytest.mark.parametrize("room", [5, 60, 300, 1000])
def test_a_full_disk_loses_one_solve_at_most(path, room):
    import resource

    first, second = Counted(), Counted()
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, before[1]))
    try:
        with pytest.raises(OSError, match=r"cannot be written.*make room"):
            vq.fit(first, terms=20, checkpoint=path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert_same(vq.fit(second, terms=20, checkpoint=path), vq.fit(Counted(), terms=20))
    assert len(first.calls) + len(second.calls) == 20 + (room > 5)


def test_the_file_only_grows_and_by_one_record_a_solve(path):
    states = []
    model = Counted(function=lambda z: states.append(path.read_bytes()) or solution(z))
    vq.fit(model, terms=30, checkpoint=path)
    assert all(path.read_bytes().startswith(state) for state in states)
    assert set(np.diff([len(state) for state in states[1:]])) == {RECORD}


def test_a_file_cut_anywhere_resumes(path):
    expected = vq.fit(Counted(), terms=4, checkpoint=path)
    data = path.read_bytes()
    for size in range(0, len(data), 3):
        path.write_bytes(data[:size])
        model = Counted()
        assert_same(vq.fit(model, terms=4, checkpoint=path), expected)
        assert len(model.calls) == min(4, -((size - len(data)) // RECORD))
        assert path.read_bytes() == data


@pytest.mark.parametrize("limits", LIMITS, ids=str)
@pytest.mark.parametrize("method", METHODS)
def test_only_damaged_records_are_solved_again(path, method, limits, capsys):
    whole = Counted(method)
    expected = vq.fit(whole, method=method, checkpoint=path, **limits)
    data = bytearray(path.read_bytes())
    size = len(split(data)[1]) // expected.solves
    lost = [0, 2, 11, expected.solves - 1]
    for slot in lost:
        data[len(data) - (expected.solves - slot) * size + slot % size] ^= 0x10
    path.write_bytes(data)
    assert "and 4 damaged" in info(path, capsys)
    for repeats in [whole.calls[slot] for slot in lost], []:
        model = Counted(method)
        assert_same(vq.fit(model, method=method, checkpoint=path, **limits), expected)
        assert model.calls == repeats
    assert path.read_bytes().startswith(data)


def test_any_damage_to_the_header_is_refused_and_the_file_kept(path):
    vq.fit(Counted(), terms=5, checkpoint=path)
    sound = path.read_bytes()
    for position in range(len(sound) - 5 * RECORD):
        data = bytearray(sound)
        data[position] ^= 1
        path.write_bytes(data)
        with pytest.raises(ValueError, match=r"damaged header|other kind of file"):
            vq.fit(Counted(), terms=9, checkpoint=path)
        assert path.read_bytes() == data


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 3, "shape": None}, "newer.*upgrade"),
        ({"format_version": 0}, "damaged header"),
        ({"shape": [10**9, 10**9]}, "damaged header"),
        ({"shape": [-2]}, "damaged header"),
        ({"shape": [1] * 100}, "damaged header"),
        ({"shape": [3]}, "another problem"),
        ({"trace": 1}, "another problem"),
        ({"trace": 2**31}, "damaged header"),
        ({"problem": []}, "damaged header"),
    ],
)
def test_a_header_that_makes_no_sense_is_refused(path, change, message):
    vq.fit(Counted(), terms=5, checkpoint=path)
    header, records = split(path.read_bytes())
    path.write_bytes(data := joined(header | change, records))
    with pytest.raises(ValueError, match=message):
        vq.fit(Counted(), terms=9, checkpoint=path)
    assert path.read_bytes() == data


def rewrite(path, slot, offset, content):
    header, records = split(path.read_bytes())
    record = bytearray(records[slot * RECORD :][: RECORD - 4])
    record[offset : offset + len(content)] = content
    record += zlib.crc32(record).to_bytes(4, "little")
    path.write_bytes(
        joined(header, records[: slot * RECORD] + record + records[(slot + 1) * RECORD :])
    )


@pytest.mark.parametrize(("offset", "content"), [(8, b"\xff\xff"), (14, np.float64(0.3).tobytes())])
def test_a_record_off_its_node_is_refused(path, offset, content):
    vq.fit(Counted(), terms=5, checkpoint=path)
    rewrite(path, 2, offset, content)
    with pytest.raises(ValueError, match="not a node"):
        vq.fit(Counted(), terms=5, checkpoint=path)


def test_a_check_point_that_is_no_longer_drawn_is_replaced(path):
    whole, model = Counted(), Counted()
    expected = vq.fit(whole, rtol=1e-3, checkpoint=path)
    rewrite(path, expected.solves - 2, 14, np.float64(0.3).tobytes())
    assert_same(vq.fit(model, rtol=1e-3, checkpoint=path), expected)
    assert model.calls == [whole.calls[-2]]


@pytest.mark.parametrize("content", [b"x,y\n1,2\n", b"vfpuq checkpoint\nmy notes", bytes(99), None])
def test_other_files_are_left_alone(path, content):
    if content is None:
        vq.fit(Counted(), terms=3).save(path)
    else:
        path.write_bytes(content)
    before, model = path.read_bytes(), Counted()
    with pytest.raises(ValueError, match="choose another path"):
        vq.fit(model, terms=3, checkpoint=path)
    assert path.read_bytes() == before and not model.calls


def test_bad_paths_are_refused_before_any_solve(tmp_path):
    model = Counted()
    for name, kind in (
        (tmp_path / "no" / "file", OSError),
        (tmp_path, ValueError),
        (True, TypeError),
    ):
        with pytest.raises(kind, match=r"^checkpoint"):
            vq.fit(model, terms=3, checkpoint=name)
    assert not model.calls


def test_format_1_resumes(path):
    data = (Path(__file__).parents[1] / "fixtures" / "checkpoint-1.ckpt").read_bytes()
    path.write_bytes(data)
    inputs = {"a": stats.uniform(-1, 2), "b": stats.norm(0, 0.2), "c": stats.beta(2, 3)}
    model = Counted("raspi+", inputs=inputs)
    assert model.shape == (2,)  # learnt here, since another Python's bytecode counts as other code
    model.calls.clear()
    kept = vq.fit(model, terms=12, checkpoint=path)
    assert not model.calls
    recorded = json.loads((Path(__file__).parents[1] / "fixtures" / "recorded.json").read_text())
    np.testing.assert_allclose(kept.mean, recorded["checkpoint"]["mean"], rtol=1e-12)
    assert kept.indices.tolist() == recorded["checkpoint"]["indices"]
    assert vq.fit(model, rtol=1e-7, checkpoint=path).converged
    assert not set(model.calls) & set(map(tuple, kept.nodes))
    assert path.read_bytes().startswith(data)


@pytest.mark.filterwarnings("ignore::vfpuq.DiscretisationWarning")
@pytest.mark.parametrize("settings", [{"scheme": "imex"}, {"scheme": "spectral", "hermite": 6}])
def test_format_1_resumes_a_vfp(path, settings):
    """It pins the fingerprints and the layout of the traces, which are part of the format."""
    data = (Path(__file__).parents[1] / "fixtures" / f"{settings['scheme']}-1.ckpt").read_bytes()
    path.write_bytes(data)
    field = {"transient_mean": lambda t, x: t * np.cos(x)}
    model = vfp(field=field, nx=4, nv=8, **settings)
    resumed = vq.fit(model, terms=10, checkpoint=path)
    np.testing.assert_allclose(resumed(resumed.nodes), model(resumed.nodes), atol=1e-13)
    vq.fit(model, terms=1, checkpoint=(fresh := path.with_name("fresh")))
    new = np.frombuffer(split(fresh.read_bytes())[1][12:-4], "<f8")
    np.testing.assert_allclose(np.frombuffer(split(data)[1], "<f8", len(new), 12), new, atol=1e-13)
