"""Sparse polynomial surrogates for kinetic equations with a random field, and any simulator."""

from vfpuq._common.errors import ConvergenceWarning, DiscretisationWarning, ModelError
from vfpuq._fitting.data import fit_data
from vfpuq._fitting.fit import fit
from vfpuq._fitting.study import Study
from vfpuq._inputs.parsing import leja
from vfpuq._kinetic.benchmark import benchmark
from vfpuq._kinetic.field.field import Field
from vfpuq._kinetic.vfp import VFP
from vfpuq._models.function import Model
from vfpuq._polynomials.polynomial import Expansion
from vfpuq._surrogate.load import load
from vfpuq._surrogate.surrogate import Surrogate
from vfpuq._validation.report import Report
from vfpuq._validation.validate import validate

__version__ = "0.1.0"

__all__ = [
    "VFP",
    "ConvergenceWarning",
    "DiscretisationWarning",
    "Expansion",
    "Field",
    "Model",
    "ModelError",
    "Report",
    "Study",
    "Surrogate",
    "benchmark",
    "fit",
    "fit_data",
    "leja",
    "load",
    "validate",
]
