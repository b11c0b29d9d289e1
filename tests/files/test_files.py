import errno
import io
import json
import os
import pickle
import stat
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq

FIXTURES = Path(__file__).parents[1] / "fixtures"
LOADERS = {"surrogate": vq.load, "study": vq.Study.load}
both_kinds = pytest.mark.parametrize("kind", LOADERS)
DAMAGED = "damaged or is not a vfpuq file"


class Ramp(stats.rv_continuous):
    def _pdf(self, x):
        return 2 * x


def numbers(loaded):
    """Everything that a user reads from a surrogate or a study."""
    if isinstance(loaded, vq.Study):
        return [loaded.solves, loaded.pending, loaded.ask(3), *numbers(loaded.surrogate())]
    s, z = loaded, loaded.nodes[:3].mean(axis=0)
    return [
        *(s(z), s.gradient(z), s.mean, s.std, *s.sobol(), s.indices, s.nodes, s.history),
        s.failed,
        *(s.names, s.solves, s.method, s.converged, s.error_estimate, s.summary()),
    ]


def members(kind):
    with np.load(FIXTURES / f"{kind}-1.npz", allow_pickle=False) as file:
        return dict(file)


def encoded(meta):
    return np.frombuffer(json.dumps(meta).encode(), np.uint8)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file.npz"


@pytest.fixture
def trials(full):
    return int(os.environ.get("VFPUQ_FUZZ", 250 if full else 60))


@pytest.fixture(scope="module")
def small():
    return vq.fit(vq.Model(np.exp, 2), terms=6)


@pytest.mark.parametrize("shape", [(), (1,), (2, 3)])
@pytest.mark.parametrize("limits", [{"terms": 1}, {"terms": 40}, {"atol": 1e-2}], ids=str)
def test_a_saved_surrogate_gives_the_same_numbers(path, shape, limits):
    inputs = {
        "κ": stats.lognorm(0.3),
        'a "b"\n': stats.truncnorm(0, np.inf),
        "ramp": Ramp(a=0, b=1)(),
        "heavy": stats.t(3),
        "bins": stats.rv_histogram(([1, 3, 2], [0, 1, 2, 3]), density=True)(),
    }
    model = vq.Model(lambda z: np.full(shape, np.log(z[0]) * z[2] + z[1] + z[4] ** 2), inputs)
    surrogate = vq.fit(model, **limits)
    surrogate.save(path)
    loaded = vq.load(path)
    np.testing.assert_equal(numbers(loaded), numbers(surrogate))
    assert loaded.names == tuple(inputs)
    assert vq.validate(loaded, model, samples=20).samples == 20
    loaded.save(path)
    np.testing.assert_equal(numbers(pickle.loads(pickle.dumps(vq.load(path)))), numbers(surrogate))


def test_format_1_gives_the_recorded_numbers():
    recorded = json.loads((FIXTURES / "recorded.json").read_text())["surrogate"]
    surrogate = vq.load(FIXTURES / "surrogate-1.npz")
    assert list(surrogate.names) == recorded["names"]
    assert (len(surrogate), surrogate.solves, surrogate.method) == (40, 40, "aspi+")
    found = {
        "value": surrogate(recorded["point"]),
        "mean": surrogate.mean,
        "std": surrogate.std,
        "total": surrogate.sobol(aggregate=True).total,
        "last_node": surrogate.nodes[-1],
    }
    for name, value in found.items():
        np.testing.assert_allclose(value, recorded[name], rtol=1e-11, err_msg=name)


def test_a_regression_in_format_2_gives_its_polynomial():
    surrogate = vq.load(FIXTURES / "surrogate-2.npz")
    a, b = 0.5, 4.0
    value = 5 + 5**0.5 * (3 * a**2 - 1) / 2 + 3**0.5 * a * (b - 3)
    np.testing.assert_allclose(surrogate([a, b, 0.1]), [value, -2 * value])
    np.testing.assert_allclose(surrogate.variance, [5, 20])
    assert surrogate.nodes.shape == (2, 3) and surrogate.failed.tolist() == [[0.5, 1, 0]]
    assert "1.00e-02 of each output's" in surrogate.summary()
    assert "missing solves  1, at [0, 3, 0]" in surrogate.summary()


@pytest.mark.parametrize(
    "change",
    [
        {"points": np.zeros((0, 3))},
        {"points": np.zeros(3)},
        {"failed": np.full((1, 3), np.nan)},
        {"missing": np.full((1, 3), 2.0)},
        {"degrees": np.array([[0, 0, 1], [1, 0, 2]])},
        {"degrees": np.array([[1, 0, 2], [2, 0, 2]])},
    ],
)
def test_an_inconsistent_regression_is_refused(path, change):
    with np.load(FIXTURES / "surrogate-2.npz") as file:
        np.savez(path, **dict(file) | change)
    with pytest.raises(ValueError, match=DAMAGED):
        vq.load(path)


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_failed_save_leaves_the_old_file(path, small, monkeypatch, error):
    def fail(_):
        raise error

    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(error)):
        small.save(path)
    assert path.read_bytes() == b"old" and list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_save_uses_the_exact_name_and_keeps_links_and_modes(tmp_path, small):
    target, link = tmp_path / "bare", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    small.save(str(link))
    assert link.is_symlink() and stat.S_IMODE(target.stat().st_mode) == 0o600
    assert len(vq.load(target)) == 6


def test_save_does_not_replace_solves(path, small):
    vq.fit(vq.Model(np.exp, 2), terms=3, checkpoint=path)
    for content, saver in (
        (path.read_bytes(), vq.Study(2)),
        (path.read_bytes(), small),
        (
            (FIXTURES / "study-1.npz").read_bytes(),
            small,
        ),
    ):
        path.write_bytes(content)
        with pytest.raises(ValueError, match="choose another path"):
            saver.save(path)
        assert path.read_bytes() == content


def test_bad_paths(tmp_path, small):
    with pytest.raises(FileNotFoundError, match="create it first"):
        small.save(tmp_path / "no" / "file")
    with pytest.raises(ValueError, match="is a folder"):
        small.save(tmp_path)
    with pytest.raises(TypeError, match="path must be a file name"):
        small.save(3)
    with pytest.raises(FileNotFoundError):
        vq.load(tmp_path / "missing")


def test_the_wrong_kind_names_the_right_call():
    with pytest.raises(ValueError, match=r"holds a study.*Study\.load"):
        vq.load(FIXTURES / "study-1.npz")
    with pytest.raises(ValueError, match=r"holds a surrogate.*vfpuq\.load"):
        vq.Study.load(FIXTURES / "surrogate-1.npz")
    with pytest.raises(ValueError, match=r"holds a checkpoint.*checkpoint=path"):
        vq.load(FIXTURES / "checkpoint-1.ckpt")


@both_kinds
def test_foreign_cut_and_newer_files(path, kind):
    data = (FIXTURES / f"{kind}-1.npz").read_bytes()
    other = io.BytesIO()
    np.savez(other, x=np.ones(3))
    cuts = [data[:size] for size in [*range(0, len(data), 997), len(data) - 1]]
    for content in b"a,b\n", other.getvalue(), pickle.dumps([1]), *cuts:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=DAMAGED):
            LOADERS[kind](path)
    np.savez(path, format_version=3)
    with pytest.raises(ValueError, match=r"format version 3.*upgrade"):
        LOADERS[kind](path)


@both_kinds
def test_other_byte_orders_layouts_and_compression_load(path, kind):
    arrays = {k: a.astype(a.dtype.newbyteorder(), order="F") for k, a in members(kind).items()}
    np.savez_compressed(path, **arrays)
    load = LOADERS[kind]
    np.testing.assert_equal(numbers(load(path)), numbers(load(FIXTURES / f"{kind}-1.npz")))


@both_kinds
@pytest.mark.parametrize("shape", [(10**12,), (10**12, 0), (0, 10**12), (-1, -1), (2**62, 4)])
def test_absurd_sizes_are_refused(path, kind, shape):
    for name, array in members(kind).items():
        np.savez(path, **{k: a for k, a in members(kind).items() if k != name})
        with zipfile.ZipFile(path, "a") as archive, archive.open(f"{name}.npy", "w") as member:
            header = {"descr": array.dtype.str, "fortran_order": False, "shape": shape}
            np.lib.format.write_array_header_1_0(member, header)
        with pytest.raises(ValueError, match=DAMAGED):
            LOADERS[kind](path)


def test_a_member_that_inflates_beyond_reason_is_refused(path):
    np.savez_compressed(path, **members("surrogate") | {"meta": np.zeros(2**25, np.uint8)})
    with pytest.raises(ValueError, match=r"meta claims \d+ bytes"):
        vq.load(path)


@both_kinds
def test_damaged_bytes_give_an_error_or_the_same_numbers(path, kind, trials):
    rng = np.random.default_rng(0)
    sound = (FIXTURES / f"{kind}-1.npz").read_bytes()
    expected = numbers(LOADERS[kind](FIXTURES / f"{kind}-1.npz"))
    headers = [i for i in range(len(sound)) if sound.startswith((b"PK", b"\x93NUMPY"), i)]
    for _ in range(trials):
        data = bytearray(sound)
        at = rng.choice([rng.integers(len(data)), rng.choice(headers) + rng.integers(70)])
        size = rng.choice([1, 1, 2, 4, 8])
        fill = [rng.bytes(size), b"\xff" * size, bytes(size), b"", b"9" * 2 * size]
        data[at : at + size] = fill[rng.integers(len(fill))]
        path.write_bytes(data)
        try:
            loaded = LOADERS[kind](path)
        except ValueError as error:
            assert str(path) in str(error)
        else:
            np.testing.assert_equal(numbers(loaded), expected)


ODD = [None, True, -1, 0, 10**30, 10**400, 1e308, 5e-324, np.nan, "", "inf", [], [[]], {}, 0.5, 3]


def mutate_json(node, rng):
    key = list(node)[rng.integers(len(node))] if isinstance(node, dict) else rng.integers(len(node))
    if isinstance(node[key], dict | list) and node[key] and rng.random() < 0.9:
        mutate_json(node[key], rng)
    elif rng.random() < 0.15:
        del node[key]
    else:
        node[key] = ODD[rng.integers(len(ODD))]


def mutate_array(array, rng):
    if array.dtype.kind in "if" and rng.random() < 0.5:
        odd = [-2, -1, 0, 1, 7, 999, 2**62] if array.dtype.kind == "i" else [np.nan, np.inf, 1e308]
        array.flat[rng.integers(array.size)] = rng.choice(odd)
        return array
    rows = np.atleast_1d(array)
    shapes = [rows[1:], rows[:0], rows[::-1], rows[None], rows.T, rows.flat[0], np.r_[rows, rows]]
    changes = [*shapes, array.astype(object), array.astype(str), np.zeros(array.shape, complex)]
    return changes[rng.integers(len(changes))]


@both_kinds
@pytest.mark.filterwarnings("ignore::vfpuq.ConvergenceWarning")
def test_altered_contents_give_an_error_or_a_sound_object(path, kind, trials):
    rng = np.random.default_rng(1)
    for _ in range(trials):
        arrays = members(kind)
        if rng.random() < 0.6:
            meta = json.loads(arrays["meta"].tobytes())
            mutate_json(meta["inputs"] if rng.random() < 0.7 else meta, rng)
            arrays["meta"] = encoded(meta)
        else:
            name = rng.choice(list(arrays))
            arrays[name] = mutate_array(arrays[name], rng)
        np.savez(path, **arrays)
        try:
            loaded = LOADERS[kind](path)
        except ValueError as error:
            assert str(path) in str(error)
            continue
        # An edit may describe another polynomial, which must then survive its own file.
        surrogate = loaded.surrogate() if kind == "study" else loaded
        with np.errstate(all="ignore"):
            surrogate.save(again := path.with_name("again"))
            centre = surrogate.nodes[0]
            assert np.isfinite(surrogate(centre)).all()
            np.testing.assert_array_equal(vq.load(again)(centre), surrogate(centre))


@pytest.mark.parametrize(
    ("kind", "name", "change"),
    [
        ("surrogate", "surpluses", lambda a: a[:-1]),
        ("surrogate", "surpluses", lambda a: a[:, :1]),
        ("surrogate", "surpluses", lambda a: a * np.nan),
        ("surrogate", "degrees", lambda a: a[1:]),
        ("surrogate", "degrees", lambda a: a + np.array([0, 0, 1])),
        ("surrogate", "degrees", lambda a: a + np.array([0, 1, 0])),
        ("surrogate", "sizes", lambda a: a[1:]),
        ("study", "points", lambda a: a[::-1]),
        ("study", "points", lambda a: a + np.inf),
        ("study", "values", lambda a: np.r_[a, a]),
        ("study", "checks", lambda a: np.r_[99, a[1:]]),
        ("study", "checks", lambda a: a * 0),
    ],
)
def test_contents_that_disagree_are_refused(path, kind, name, change):
    arrays = members(kind)
    np.savez(path, **arrays | {name: change(arrays[name])})
    with pytest.raises(ValueError, match=DAMAGED):
        LOADERS[kind](path)
