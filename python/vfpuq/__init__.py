"""Sparse polynomial surrogates for kinetic equations with a random field, and any simulator."""

import importlib as _importlib
import typing as _typing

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

if _typing.TYPE_CHECKING:
    from vfpuq import plot as plot
    from vfpuq import theory as theory
else:

    def __getattr__(name: str) -> object:
        """`vfpuq.plot` and `vfpuq.theory` are imported on first use."""
        if name in ("plot", "theory"):
            return _importlib.import_module(f"vfpuq.{name}")
        raise AttributeError(f"module 'vfpuq' has no attribute {name!r}")
