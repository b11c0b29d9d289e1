"""Sparse polynomials: index sets, bases, evaluation and statistics."""
