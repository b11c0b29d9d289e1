"""Pairs of inputs that are ranked without being listed, against listing them all."""

import numpy as np
import pytest

import vfpuq as vq
from vfpuq._fitting import pairs

WEIGHTS = np.random.default_rng(0).uniform(0.1, 1, 14)
FUNCTIONS = {
    "equal": lambda z: np.exp(z.mean(axis=1)),
    "unsorted": lambda z: np.exp(z @ WEIGHTS),
    "additive": lambda z: np.sin(z + 0.3) @ WEIGHTS,
    "mostly inert": lambda z: np.exp(z[:, 1] + z[:, 9] - z[:, 12]),
}


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("batch", [None, 8])
def test_the_same_terms_are_chosen(name, batch, monkeypatch):
    model = vq.Model(FUNCTIONS[name], len(WEIGHTS), vectorized=True)
    expected = vq.fit(model, terms=150, batch=batch).indices
    monkeypatch.setattr(pairs, "_LISTED", 2)
    np.testing.assert_array_equal(vq.fit(model, terms=150, batch=batch).indices, expected)


def test_an_interaction_of_inputs_without_effects_of_their_own_is_found(monkeypatch):
    monkeypatch.setattr(pairs, "_LISTED", 2)
    surrogate = vq.fit(vq.Model(lambda z: z[0] + z[4] * z[5], 6), terms=80)
    assert surrogate.std**2 == pytest.approx(1 / 3 + 1 / 9)
