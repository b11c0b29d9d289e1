"""The error of a surrogate at random points."""
