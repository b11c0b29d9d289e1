"""`aspi+`: takes the largest predicted size, brings in new inputs, and now and then explores.

Predictions say nothing where the model vanishes on the first nodes. A step that explores therefore
takes the oldest candidate, which reaches every index in the end, or else a promising one: next to
a term that matters, or low on an input's own axis.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from vfpuq._common.arguments import Ints
from vfpuq._fitting.frontier import WITHDRAWN
from vfpuq._fitting.pairs import PairFrontier, PairRanking
from vfpuq._fitting.prediction import Predicted
from vfpuq._fitting.rules import Context, coarse
from vfpuq._polynomials.indices import MultiIndex

_EXPLORE_EVERY = 8  # steps; a model that needs no exploring loses at most this share of its solves
_EXPLORE_EVERY_IF_LAGGING = 2
_OLDEST_EVERY = 3  # exploring steps; the promising candidates pay off more often
_AXIS_DEGREE = 4  # how far along its own axis an input is tried: sin(pi z) is zero up to degree 2
# The next input is expected to be as large as any earlier one, faded by the inputs between them.
# With n - 1 active inputs between, the factor is n^-power. That is steep, so the latest inputs
# decide, yet one that is small by chance does not end the search.
_ACTIVE_POWER = 5.0
# With n inputs of no effect between, it is (1 + n / run)^-power. A few of those say little about
# the next input, and a long run of them suggests that the rest have no effect either.
_INERT_RUN, _INERT_POWER = 4, 3
_LATEST = 128  # inputs that are tried first; the earlier ones have almost always faded too far
_UNSORTED_JUMP = 8  # an input this many times larger than the three before shows they are unsorted


class AspiPlus(Predicted):
    lists_all_pairs = False  # as a rule must whose scores are not those of `_pair_scores`

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.frontier = pairs = PairFrontier(self.terms, self.lists_all_pairs)
        self.ranking: PairRanking = PairRanking(pairs, self._pair_scores)
        self._promising = PairRanking(pairs, np.maximum)  # 1 for a promising candidate, else 0
        self._opened: set[int] = set()  # the inputs that need not be brought in any more
        self._next_input = 0  # like those, a place in `varying`
        self._next_input_score = np.inf  # until some input has shown an effect
        self._asked_inputs: set[int] = set()
        self._decay = 1.0  # of that score, for each input whose result is not yet known

    def choose(self, step: int, lagging: bool) -> int | None:
        if (first := self._unordered_input()) is not None:
            return first
        new = self._next_input if self._next_input < len(self.varying) else None
        if new is not None and self._next_input_score == np.inf:
            return new if step % _EXPLORE_EVERY else _either(self.ranking.oldest(), new)
        best = self.ranking.best()
        score = WITHDRAWN if best is None else self.ranking.score(best)
        period = 1 if score <= 0 else _EXPLORE_EVERY_IF_LAGGING if lagging else _EXPLORE_EVERY
        turn, exploiting = divmod(step, period)
        if exploiting:
            unknown = len(self._asked_inputs) - len(self._first_rows)
            expected = self._next_input_score * self._decay**unknown
            return new if new is not None and expected >= score else best
        # Where predictions fail, so may the guess for the next input: it gets every other turn.
        if new is not None and (lagging or score <= 0) and turn % 2:
            return new
        return _either(
            self._promising.best() if turn % _OLDEST_EVERY else self.ranking.oldest(), new
        )

    def offer(self, step: int, lagging: bool) -> MultiIndex | None:
        if len(self.frontier):
            return super().offer(step, lagging)
        # The first terms of the inputs can be solved alongside the constant.
        place = _either(self._unordered_input(), self._next_input) or 0
        return ((self.varying[place], 1),) if place < len(self.varying) else None

    def _unordered_input(self) -> int | None:
        return next((place for place in self.unordered if place not in self._opened), None)

    def withdraw(self, index: MultiIndex) -> None:
        if len(index) == 1 and index[0][1] == 1:
            self._asked_inputs.add(index[0][0])
            self._open([self.place[index[0][0]]])
        if (number := self.frontier.number(index)) is not None:
            self.ranking.withdraw(number)
            self._promising.withdraw(number)

    def _open(self, places: list[int]) -> None:
        self._opened.update(places)
        while self._next_input in self._opened:
            self._next_input += 1

    def _extend(self, rows: range) -> Ints:
        numbers = super()._extend(rows)
        if rows.start:
            self._mark_promising(numbers)
        self.ranking.update(self._sizes)
        self._promising.update(self._matters)
        return numbers

    def _observe(self, rows: range) -> None:
        super()._observe(rows)
        first_rows: Sequence[int] = self._first_rows
        if self.unordered:  # those say nothing of the next input
            places = (self.place[self.terms.indices[row][0][0]] for row in first_rows)
            first_rows = [
                r for r, n in zip(first_rows, places, strict=True) if n not in self.unordered
            ]
        if first_rows and first_rows[-1] in rows:
            self._next_input_score = self._guess_next_input(first_rows)
            # One batch may bring in many inputs. Expect them to fall off as the latest half did.
            latest = self._sizes[first_rows[len(first_rows) // 2 :]]
            if len(rows) > 1 and latest.any():
                fall = min(1.0, self._next_input_score / latest.max())
                self._decay = float(coarse(fall ** (1 / len(latest))))

    def _revise(self) -> None:
        if self._all_stale:
            self._mark_promising(self._promising.offered())
            self._promising.update(self._matters, afresh=True)
        super()._revise()
        self.ranking.update(self._sizes, afresh=True)

    def _guess_next_input(self, first_rows: Sequence[int]) -> float:
        """The size to expect of the next input's first term, from those of the inputs before it."""
        sizes = self._sizes[np.asarray(first_rows)][::-1]  # the latest first
        if not sizes.any():
            return np.inf
        for latest in sizes[:_LATEST], sizes:
            active, inert = np.maximum(np.cumsum(latest > 0), 1), np.cumsum(latest == 0)
            fade = active**-_ACTIVE_POWER * (1 + inert / _INERT_RUN) ** -_INERT_POWER
            guess = (latest * fade).max()
            if len(latest) == len(sizes) or guess >= fade[-1] * sizes.max():
                break
        felt = sizes[sizes > 0]
        if np.any(felt[:-3] > _UNSORTED_JUMP * np.max([felt[1:-2], felt[2:-1], felt[3:]], axis=0)):
            # The order then means little, so expect the average, and less if many are inert.
            guess = max(guess, sizes.mean() * (len(felt) / len(sizes)) ** 2)
        return float(coarse(guess))

    def _mark_promising(self, numbers: Ints) -> None:
        if not len(numbers):
            return
        children = self.children(numbers)
        dims, degrees, *_ = children.factors
        next_to_one = self._matters[children.rows] | self._matters[children.others].any(axis=0)
        low_on_axis = (dims == children.dims).all(axis=0) & (degrees[0] < _AXIS_DEGREE)
        self._promising.set(numbers, next_to_one | low_on_axis)


def _either(number: int | None, otherwise: int | None) -> int | None:
    return otherwise if number is None else number
