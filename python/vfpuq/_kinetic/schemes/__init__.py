"""The schemes. Each is a `Scheme` in a file of its own, and one entry in the table here."""

from __future__ import annotations

from collections.abc import Callable

from vfpuq._common.arguments import option
from vfpuq._common.errors import Cautions
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._kinetic.schemes.dense import Dense
from vfpuq._kinetic.schemes.upwind import Imex, Implicit
from vfpuq._kinetic.settings import Settings

SCHEMES: dict[str, Callable[[Settings, Cautions], Scheme]] = {
    "spectral": Dense,
    "imex": Imex,
    "implicit": Implicit,
}


def build(settings: Settings, cautions: Cautions) -> Scheme:
    return SCHEMES[option("scheme", settings.scheme, SCHEMES)](settings, cautions)
