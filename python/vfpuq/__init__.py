"""Sparse polynomial surrogates for kinetic equations with a random field, and any simulator."""

from ._benchmark import benchmark
from ._errors import ConvergenceWarning, DiscretisationWarning, ModelError
from ._field import Field
from ._fit import fit
from ._inputs import leja
from ._model import Model
from ._polynomial import Expansion
from ._study import Study
from ._surrogate import Surrogate, load
from ._validate import Report, validate
from ._vfp import VFP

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
    "leja",
    "load",
    "validate",
]
