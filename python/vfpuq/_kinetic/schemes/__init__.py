"""The schemes. Each is a `Scheme` in a file of its own, and one entry in the table here."""

from __future__ import annotations

from collections.abc import Callable

from vfpuq._common.arguments import option
from vfpuq._common.errors import Cautions
from vfpuq._common.progress import announced
from vfpuq._kinetic.schemes import spectral
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._kinetic.schemes.upwind import Imex, Implicit
from vfpuq._kinetic.settings import Settings

SCHEMES: dict[str, Callable[[Settings, Cautions], Scheme]] = {
    "spectral": spectral.build,
    "imex": Imex,
    "implicit": Implicit,
}


def build(settings: Settings, cautions: Cautions) -> Scheme:
    make = SCHEMES[option("scheme", settings.scheme, SCHEMES)]
    with announced("building a VFP, which is quicker with a lower nx or a higher tolerance"):
        return make(settings, cautions)
