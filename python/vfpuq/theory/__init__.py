"""The estimates of Jin, Zhu and Zuazua, with their constants worked out.

The paper is "The Vlasov-Fokker-Planck Equation with High Dimensional Parametric Forcing Term". It
bounds h = (f - F) / sqrt(M), where F is the equilibrium at the same z. The norms are
|h|_V^2 = |h|^2 + |h_x|^2 and |E|_W = sup |E| + sup |E_x|.
"""

from vfpuq.theory._assumptions import Assumption, Assumptions, check
from vfpuq.theory._bound import derivative_bound
from vfpuq.theory._rates import cost_ratio, mode_sizes, predicted_rate, summability

__all__ = [
    "Assumption",
    "Assumptions",
    "check",
    "cost_ratio",
    "derivative_bound",
    "mode_sizes",
    "predicted_rate",
    "summability",
]
