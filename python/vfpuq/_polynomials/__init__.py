"""Sparse polynomials: index sets, bases, the growing interpolant and its statistics."""
