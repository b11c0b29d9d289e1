"""Runs a fit's loop to its end, with workers and perhaps a checkpoint."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from vfpuq._common.errors import ModelError
from vfpuq._execution.workers import Workers
from vfpuq._fitting.campaign import Campaign
from vfpuq._fitting.checkpoint import Checkpoint
from vfpuq._fitting.greedy import Key
from vfpuq._fitting.patience import Patience
from vfpuq._fitting.room import Room
from vfpuq._models.failures import ShapeError
from vfpuq._models.protocol import Simulator, Solution


@dataclass
class Driver:
    """Moves solves from the workers to the checkpoint, and from there to the loop."""

    simulator: Simulator
    loop: Campaign
    pool: Workers
    room: Room
    show: Callable[[], object]
    skip: bool  # go on after any failed solve, and not only after one at a remote node?
    journal: Checkpoint | None = None
    skipped: ModelError | None = None  # the latest failure that did not stop the fit
    patience: Patience = field(default_factory=Patience)

    def resume(self, journal: Checkpoint) -> None:
        """Tell the loop its history. Solves after a damaged one wait until they are asked for."""
        self.journal = journal
        for key in journal.history:
            if self.loop.finished:
                break
            self._recall(key, journal[key])

    def run(self, batch: int) -> None:
        """Keep the workers busy. At the end, solves in flight are kept unless they are overdue."""
        failures: list[ModelError] = []
        while True:
            if not failures:
                self._fill(batch)
            if not len(self.pool):
                break
            if not (failures or self.loop.finished):
                self.patience.report_overdue()
            elif self.patience.exhausted(failures[0] if failures else None):
                break
            for keys, outcome in self.pool.wait():
                self.patience.end(keys)
                lost = isinstance(outcome, ModelError) and outcome.point is None  # a worker died
                try:
                    solutions = self._keep(keys, outcome)
                except ModelError as error:
                    fatal = failures or lost or isinstance(error, ShapeError)
                    if fatal or not self._go_round(keys, error):
                        failures.append(error)
                    continue
                for key, solution in zip(keys, solutions, strict=True):
                    self.loop.tell(key, solution)
                self.show()
        if failures:
            raise failures[0]
        if self.skipped and not self.loop.has_result:
            raise self.skipped

    @property
    def out_of_room(self) -> bool:
        return self.loop.solves >= self.room.solves and not self.loop.finished

    def verify(self) -> None:
        """Spend one solve on the output's shape, if the model has changed and has not yet run."""
        if self.journal and self.journal.other_code and self.simulator.shape is None:
            self.pool.submit(None, self.loop.point(())[None])
            while len(self.pool):
                for _, outcome in self.pool.wait():
                    if not isinstance(outcome, ModelError):
                        self.journal.arrange(outcome[0].value, outcome[1])

    def salvage(self) -> None:
        """Write the solves that have ended, without the loop, which may have stopped mid-step."""
        with suppress(Exception):  # it must not hide the error that brought us here
            for keys, outcome in self.pool.ended():
                with suppress(ModelError):
                    self._keep(keys, outcome)

    def _fill(self, batch: int) -> None:
        """Give each idle worker up to `batch` points, and recall those that the journal holds."""
        loop, pool, journal = self.loop, self.pool, self.journal or ()
        while len(pool) < pool.capacity():
            keys: list[Key] = []
            count = min(batch, loop.backlog(pool.capacity()))
            if (spare := self.room.solves - loop.solves - len(loop.pending)) <= 0:
                return
            count = min(count, spare)
            while len(keys) < count and (key := loop.peek()) is not None and key not in journal:
                loop.reserve(key)
                keys.append(key)
            if keys:
                self._submit(keys)
            elif key is not None and self.journal:
                self._recall(key, self.journal[key])
            else:
                return

    def _submit(self, keys: list[Key]) -> None:
        points = self.loop.points(keys)
        self.patience.start(tuple(keys), points[0].copy())
        self.pool.submit(tuple(keys), points)

    def may_skip(self, key: Key) -> bool:
        return self.skip or self.loop.is_remote(key)

    def _go_round(self, keys: tuple[Key, ...], error: ModelError) -> bool:
        """Count the failure of one solve and send off the rest of its job, if that is allowed."""
        points = self.loop.points(list(keys))
        guilty = np.flatnonzero((points == error.point).all(axis=1))
        if not (len(guilty) and self.may_skip(keys[guilty[0]])):
            return False
        key, self.skipped = keys[guilty[0]], error
        if self.journal:
            self.journal.append(key, None)
        self._recall(key, None)
        if others := [other for other in keys if other != key]:
            self._submit(others)
        return True

    def _keep(self, keys: tuple[Key, ...], outcome: Any) -> list[Solution]:
        """The solutions in a job's outcome, checked and written to the journal."""
        if isinstance(outcome, ModelError):
            outcome.point = self.loop.point(keys[0]) if outcome.point is None else outcome.point
            raise outcome
        (values, traces), layout = outcome
        if layout is not self.simulator.layout:  # another process may have met another order first
            values = self.simulator.conform(values, layout, self.loop.point(keys[0]))
            layout = self.simulator.layout_of(values)
        if self.journal:
            values = self.journal.arrange(values, layout)
        if self.loop.layout is None:
            self.loop.adopt(layout)
        solutions = [Solution(values[row, ...], traces[row]) for row in range(len(keys))]
        if self.journal:
            for key, solution in zip(keys, solutions, strict=True):
                self.journal.append(key, solution)
        return solutions

    def _recall(self, key: Key, solution: Solution | None) -> None:
        self.loop.tell(key, solution)
        self.show()
