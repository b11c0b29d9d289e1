"""Sparse index sets, against sets of dense tuples."""

import itertools

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import vfpuq as vq
from vfpuq._polynomials.indices import IndexSet, dense, downward_closed, shifted, sparse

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
    terms, chosen, opened = IndexSet([99] * dim), [], []
    nu = (0,) * dim
    for pick in picks:
        terms.add(sparse(np.array(nu)))
        chosen.append(nu)
        opened += [moved(nu, j, 1) for j in terms.children(range(len(chosen) - 1, len(chosen)))[1]]
        assert sorted(opened) == sorted(candidates(chosen, dim))
        nu = opened.pop(pick % len(opened))
        assert terms.admissible(sparse(np.array(nu)))
        below = [mu[::-1] for mu in itertools.product(*(range(k + 1) for k in nu[::-1]))]
        assert [chosen[row] for row in terms.below(sparse(np.array(nu)))] == below[:-1]
    assert downward_closed(terms.indices)
    if len(chosen) > 1:  # asked later, and all at once, the terms still have the same children
        rows, dims = terms.children(range(1, len(chosen)))
        children = [moved(chosen[row], j, 1) for row, j in zip(rows, dims, strict=True)]
        assert sorted(children) == sorted(
            mu for mu in [*chosen, *candidates(chosen, dim)] if sum(mu) > 1
        )


def test_gaps_repeats_and_bad_order_are_not_downward_closed():
    first, second = ((0, 1),), ((1, 1),)
    assert downward_closed([(), first, second, first + second])
    assert not downward_closed([(), first, first + second])
    assert not downward_closed([(), first, first])
    assert not downward_closed([first, ()])


def test_random_draws_anchored_neighbours():
    indices = vq.fit(vq.Model(np.sum, 30), terms=60, method="random").indices
    chosen = [tuple(index) for index in indices]
    for n in range(1, len(chosen)):
        in_use = np.count_nonzero(indices[:n].any(axis=0))
        assert chosen[n] in candidates(chosen[:n], in_use + 1)
