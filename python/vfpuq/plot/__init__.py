"""Figures of surrogates and their errors. They need matplotlib, which is imported on first use.

Each function draws on `ax`, or on a new pyplot figure, and returns the axes.
"""

from vfpuq.plot._evolution import evolution, sobol_evolution
from vfpuq.plot._fit import convergence, nodes, sobol
from vfpuq.plot._solution import density, mean, std

__all__ = [
    "convergence",
    "density",
    "evolution",
    "mean",
    "nodes",
    "sobol",
    "sobol_evolution",
    "std",
]
