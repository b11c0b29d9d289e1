"""The protocol between the fitting code and solvers, and the wrapper for a plain function."""
