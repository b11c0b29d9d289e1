"""Makes sure that a worker runs the same version of the user's modules as the caller does.

A pickle only names a module's functions, and a worker that outlives an edit keeps the old ones.
Python does not record which text a module was loaded from, so each process notes the file's
checksum when it first sees the module. That is certain if the file is older than the last moment at
which the module was known to be absent. A worker in doubt also compares code and constants.
"""

from __future__ import annotations

import os
import re
import site
import sys
import sysconfig
import time
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from vfpuq._execution.fingerprint import fingerprints

_LIBRARIES = tuple(
    os.path.join(folder, "")
    for folder in (
        sysconfig.get_path("stdlib"),
        *site.getsitepackages(),
        site.getusersitepackages(),
        str(Path(__file__).parents[1]),
    )
)


class Version(NamedTuple):
    checksum: int  # of the file, when the module was first seen
    contents: dict[str, int]


@dataclass
class _Module:
    namespace: dict[str, Any]
    spec: object  # a reload makes a new one
    source: bytes
    certain: bool
    contents: dict[str, int] | None = None  # taken once, before solves can change a module's state

    def version(self) -> Version:
        if self.contents is None:
            self.contents = fingerprints(self.namespace)
        return Version(zlib.crc32(self.source), self.contents)

    def edited(self) -> bool:
        with suppress(OSError):
            return Path(self.namespace["__file__"]).read_bytes() != self.source
        return False


def _process_start() -> float:
    """When this process began, or zero where the system does not tell."""
    if sys.platform == "linux":
        with suppress(OSError, ValueError, IndexError):
            ticks = int(Path("/proc/self/stat").read_text().rpartition(")")[2].split()[19])
            age = time.clock_gettime(time.CLOCK_BOOTTIME) - ticks / os.sysconf("SC_CLK_TCK")
            return time.time() - age
    return 0.0


_seen: dict[str, _Module] = {}
_STARTED = _process_start()  # a fork inherits this, along with the modules
_looked = _STARTED


def _look() -> dict[str, _Module]:
    """The user's own modules in this process: those outside the installed libraries."""
    global _looked
    before, now, found = _looked, time.time(), {}
    for name, module in sys.modules.copy().items():
        if not issubclass(type(module), ModuleType) or name in ("__main__", "__mp_main__"):
            continue
        namespace = object.__getattribute__(module, "__dict__")  # does not wake a lazy module
        file, spec = namespace.get("__file__"), namespace.get("__spec__")
        if not (isinstance(file, str) and file.endswith(".py")) or file.startswith(_LIBRARIES):
            continue
        with suppress(OSError):
            if name not in _seen or _seen[name].spec is not spec:
                source = Path(file).read_bytes()
                status = os.stat(file)
                certain = max(status.st_mtime, status.st_ctime) < before
                _seen[name] = _Module(namespace, spec, source, certain)
            found[name] = _seen[name]
    _looked = now
    return found


def _reached(model: bytes) -> Iterator[tuple[str, _Module]]:
    """The modules that a pickle mentions, those that their sources mention, and so on."""
    others, texts = _look(), [model]
    for text in texts:
        for name in list(others):
            word = name.rpartition(".")[2].encode()
            # In a pickle, the byte before a name is its length, which may look like a letter.
            if word in text and re.search(re.escape(word) + rb"\b", text):
                texts.append(others[name].source)
                yield name, others.pop(name)


def used_by(model: bytes) -> dict[str, Version]:
    """The caller's versions of the modules that a pickled model may use."""
    return {name: module.version() for name, module in _reached(model)}


class Audit:
    """Holds a worker's modules against the caller's versions."""

    def __init__(self, model: bytes, theirs: dict[str, Version]) -> None:
        self._model, self._theirs = model, theirs
        self._loaded = 0  # modules, at the last check

    def check(self) -> None:
        loaded = len(sys.modules)
        for name, module in _reached(self._model):
            if self._differs(module, self._theirs.get(name)):
                raise ValueError(
                    f"a worker holds another version of the module {name!r} "
                    f"({module.namespace['__file__']}) than this program; after an edit, restart "
                    "the workers (client.restart() for Dask, or a new pool), and this program too "
                    "if it imported the module before the edit"
                )
        self._loaded = loaded

    def after_imports(self) -> None:
        if len(sys.modules) != self._loaded:
            self.check()

    @staticmethod
    def _differs(module: _Module, theirs: Version | None) -> bool:
        ours = module.version()
        if theirs is None:  # only workers import it, so the file is all there is to go by
            return module.edited() or (_STARTED > 0 and not module.certain)
        if ours.checksum != theirs.checksum:
            return True
        return not module.certain and any(
            theirs.contents.get(name, value) != value for name, value in ours.contents.items()
        )
