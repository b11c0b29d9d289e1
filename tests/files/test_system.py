"""What the operating system does to saves, locks and limits."""

import os
import stat
import sys

import numpy as np
import pytest

import vfpuq as vq
from vfpuq._common import cgroups, memory, thread_limits
from vfpuq._files import atomic, locking

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork, fcntl or resource")


@posix
@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_a_save_removes_what_killed_ones_left_but_not_a_live_one(tmp_path):
    path, study = tmp_path / "study", vq.Study(2)
    for _ in range(3):
        if not (child := os.fork()):
            os.fsync = lambda _: os.kill(os.getpid(), 9)
            study.save(path)
        os.waitpid(child, 0)
        assert len(list(tmp_path.glob(".*.tmp"))) == 1
    with atomic.replacing(path) as file:
        file.write(b"the last to finish")
        file.flush()
        study.save(path)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"the last to finish"


@posix
def test_the_folder_is_synced_once_it_holds_the_name(tmp_path, monkeypatch):
    def fsync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            synced.append(sorted(os.listdir(descriptor)))

    synced = []
    monkeypatch.setattr(os, "fsync", fsync)
    vq.fit(vq.Model(sum, 1), terms=1, checkpoint=tmp_path / "a").save(tmp_path / "b")
    assert synced == [["a"], ["a", "b"]]


@posix
def test_other_systems_lock_without_the_layout_of_linux(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.delattr("fcntl.fcntl")
    with locking.open_locked(tmp_path / "run"), pytest.raises(ValueError, match="in use"):
        locking.open_locked(tmp_path / "run").__enter__()


def test_a_study_of_many_inputs_loads_after_compression(tmp_path):
    study, path = vq.Study(5000), tmp_path / "study.npz"
    points = study.ask(450)
    study.save(path)
    with np.load(path) as file:
        members = dict(file)
    np.savez_compressed(path, **members)
    assert points.nbytes > max(100 * path.stat().st_size, 2**24)
    np.testing.assert_array_equal(vq.Study.load(path).pending, points)


VERSION_2 = {
    "own": "0::/slurm/job/step",
    "slurm/job/step/memory.max": "max",
    "slurm/job/memory.max": "1000",
    "slurm/memory.max": "9000",
    "other/memory.max": "1",
    "slurm/job/step/cpu.max": "max 100000",
    "slurm/cpu.max": "150000 100000",
}
VERSION_1 = {
    "own": "4:memory:/job/step\n3:cpu,cpuacct:/job\n2:cpuset:/other\n1:name=systemd:/",
    "memory/job/step/memory.limit_in_bytes": str(2**63 - 4096),
    "memory/job/memory.limit_in_bytes": "1000",
    "cpu,cpuacct/cpu.cfs_quota_us": "-1",
    "cpu,cpuacct/cpu.cfs_period_us": "100000",
    "cpu,cpuacct/job/cpu.cfs_quota_us": "75000",
    "cpu,cpuacct/job/cpu.cfs_period_us": "50000",
}
CONTAINER = {"own": "0::/not/mounted", "memory.max": "1000", "cpu.max": "3 2"}


@pytest.mark.parametrize("files", [VERSION_2, VERSION_1, CONTAINER])
def test_the_least_limit_of_the_groups_above_us_binds(files, tmp_path, monkeypatch):
    monkeypatch.setattr(cgroups, "_MEMBERSHIP", tmp_path / "own")
    monkeypatch.setattr(cgroups, "_MOUNT", tmp_path)
    monkeypatch.setattr(thread_limits, "_quota", cgroups.cpu_quota)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(64), raising=False)
    assert thread_limits.cores() == 64 and memory.memory_limit() > 2**20
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert (thread_limits.cores(), memory.memory_limit()) == (2, 1000)


@posix
def test_a_limit_on_the_address_space_binds(monkeypatch):
    monkeypatch.setattr("resource.getrlimit", lambda _: (2**28, -1))
    with pytest.raises(ValueError, match=r"there are 0\.25 GiB"):
        memory.fits_in_memory("this", 2**26, "ask for less")
