"""Sparse index sets and the frontier, against sets of dense tuples."""

import collections
import itertools

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import vfpuq as vq
from vfpuq._polynomials.indices import Frontier, IndexSet, dense, downward_closed, shifted, sparse

QUICK = settings(max_examples=25, deadline=None, derandomize=True, database=None)


def moved(index, j, by):
    return tuple(degree + by * (i == j) for i, degree in enumerate(index))


def candidates(chosen, dims):
    """Indices outside the set, along the first `dims`, whose backward neighbours are inside."""
    forward = {moved(index, j, 1) for index in chosen for j in range(dims)} - set(chosen)
    return {nu for nu in forward if all(moved(nu, j, -1) in chosen for j in np.flatnonzero(nu))}


@QUICK
@given(st.lists(st.integers(0, 3), min_size=1, max_size=6), st.data())
def test_shifting_agrees_with_dense_addition(degrees, data):
    j = data.draw(st.integers(0, len(degrees) - 1))
    by = data.draw(st.sampled_from([-1, 1] if degrees[j] else [1]))
    result = shifted(sparse(np.array(degrees)), j, by)
    assert result == sparse(np.array(moved(degrees, j, by)))
    assert tuple(dense([result], len(degrees))[0]) == moved(degrees, j, by)


@QUICK
@given(st.integers(1, 5), st.lists(st.integers(0, 1000), max_size=30))
def test_each_candidate_opens_once_and_knows_its_box(dim, picks):
    terms, chosen, opened = IndexSet(dim), [], []
    nu = (0,) * dim
    for pick in picks:
        row = terms.add(sparse(np.array(nu)))
        chosen.append(nu)
        opened += [moved(nu, j, 1) for j in terms.children(row)]
        assert sorted(opened) == sorted(candidates(chosen, dim))
        nu = opened.pop(pick % len(opened))
        assert terms.admissible(sparse(np.array(nu)))
        below = [mu[::-1] for mu in itertools.product(*(range(k + 1) for k in nu[::-1]))]
        assert [chosen[row] for row in terms.box(sparse(np.array(nu)))[:-1]] == below[:-1]
    assert downward_closed(terms.indices)


def test_gaps_repeats_and_bad_order_are_not_downward_closed():
    first, second = ((0, 1),), ((1, 1),)
    assert downward_closed([(), first, second, first + second])
    assert not downward_closed([(), first, first + second])
    assert not downward_closed([(), first, first])
    assert not downward_closed([first, ()])


def test_frontier_gives_the_best_the_oldest_and_nothing_withdrawn():
    terms = IndexSet(3)
    frontier = Frontier(terms)
    frontier.add_group(terms.children(terms.add(())), np.array([5.0, 1.0, 2.0]))
    frontier.set(((0, 1),), -1.0)
    frontier.add_group(terms.children(terms.add(((0, 1),))), np.array([3.0]))
    assert frontier.best() == (3.0, ((0, 2),))
    assert frontier.oldest() == ((2, 1),)
    frontier.set(((1, 1),), 3.0)
    assert frontier.best() == (3.0, ((1, 1),))  # a tie goes to the older
    rng = np.random.default_rng(0)
    counts = collections.Counter(frontier.draw(rng) for _ in range(900))
    assert set(counts) == {((1, 1),), ((2, 1),), ((0, 2),)}
    assert all(250 < count < 350 for count in counts.values())
    for index in counts:
        frontier.set(index, -1.0)
    assert frontier.best()[1] is frontier.oldest() is frontier.draw(rng) is None


def test_random_draws_anchored_neighbours():
    indices = vq.fit(vq.Model(np.sum, 30), terms=60, method="random").indices
    chosen = [tuple(index) for index in indices]
    for n in range(1, len(chosen)):
        in_use = np.count_nonzero(indices[:n].any(axis=0))
        assert chosen[n] in candidates(chosen[:n], in_use + 1)
