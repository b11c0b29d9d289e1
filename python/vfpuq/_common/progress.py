"""Progress bars, shown by default only where a person can see them."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from vfpuq._common.arguments import shown
from vfpuq._common.errors import ignoring

_DELAY = 0.5  # seconds before a bar that was not asked for appears, so that quick work shows none
_QUIET_SECONDS = 3  # after which work of unknown length is announced


@contextmanager
def progress_bar(
    progress: bool | None, label: str, total: int | None, unit: str
) -> Iterator[Callable[[int], object]]:
    """Yields a function to call with the amount of work done so far."""
    if progress not in (None, True, False):
        raise TypeError(f"progress must be True, False or None, got {shown(progress)}")
    watched = "ipykernel" in sys.modules or getattr(sys.stderr, "isatty", bool)()
    if not (watched if progress is None else progress):
        yield lambda done: None
        return
    with ignoring():  # a notebook without widgets gets the text bar
        from tqdm.auto import tqdm
    with tqdm(desc=label, total=total, unit=f" {unit}s", delay=0 if progress else _DELAY) as bar:
        yield lambda done: bar.update(done - bar.n)


@contextmanager
def announced(work: str) -> Iterator[None]:
    """Says on standard error what is going on, if it takes long, and again ever more seldom."""
    done = threading.Event()

    def speak() -> None:
        waited, seconds = 0, _QUIET_SECONDS
        while not done.wait(seconds - waited):
            print(f"vfpuq: {seconds} s into {work}", file=sys.stderr, flush=True)
            waited, seconds = seconds, 3 * seconds

    speaker = threading.Thread(target=speak, daemon=True)
    speaker.start()
    try:
        yield
    finally:
        done.set()
        speaker.join()
