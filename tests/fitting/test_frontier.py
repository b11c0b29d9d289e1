"""Rankings of the candidates, against sorting."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from vfpuq._fitting.frontier import Frontier, Ranking
from vfpuq._polynomials.indices import IndexSet


def opened(dim, indices):
    terms = IndexSet([99] * dim)
    for index in indices:
        terms.add(index)
    frontier = Frontier(terms)
    frontier.extend(range(1))
    frontier.extend(range(1, len(indices)))
    return frontier


def test_an_index_and_its_number_lead_to_each_other():
    terms = [(), ((2, 1),), ((0, 1),)]
    expected = [((0, 1),), ((1, 1),), ((2, 1),), ((2, 2),), ((0, 2),), ((0, 1), (2, 1))]
    assert list(map(opened(3, terms).index, range(6))) == expected
    assert list(map(opened(3, terms).number, expected)) == list(range(6))
    assert opened(3, terms).number(((1, 2),)) is opened(3, terms).number(()) is None


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 10**6), st.sampled_from([1, 3, 1000]), st.integers(1, 900))
def test_a_ranking_agrees_with_a_stable_sort(seed, levels, withdrawn):
    rng = np.random.default_rng(seed)
    frontier = opened(40, [(), *(((j, 1),) for j in range(40))])
    scores = rng.integers(levels, size=len(frontier)).astype(float)
    ranking = Ranking(frontier)
    for numbers in np.array_split(np.arange(len(frontier)), 3):
        ranking.set(numbers, scores[numbers])
    gone = rng.permutation(len(frontier))[:withdrawn].tolist()
    for number in gone:
        ranking.withdraw(number)
    left = sorted(set(range(len(frontier))) - set(gone), key=lambda n: (-scores[n], n))
    assert ranking.offered().tolist() == sorted(left)
    assert ranking.best() == (left[0] if left else None)
    assert ranking.oldest() == min(left, key=lambda n: frontier.rows[n], default=None)
    for count in 1, 2, 4, 50, 2000:
        assert ranking.top(count).tolist() == sorted(left[:count])
