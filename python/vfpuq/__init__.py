"""Sparse polynomial surrogates for kinetic equations with a random field, and any simulator."""
