"""Bayesian regression in the orthonormal basis, on any points."""
