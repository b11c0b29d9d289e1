"""`load`: the surrogate in a file."""

from __future__ import annotations

import numpy as np

from vfpuq._common.arguments import finite_array
from vfpuq._files import npz
from vfpuq._polynomials.polynomial import terms_of
from vfpuq._surrogate import storage
from vfpuq._surrogate.named import laid_out
from vfpuq._surrogate.surrogate import Surrogate, record_of


def load(path: npz.PathLike) -> Surrogate:
    """Read a file written by `Surrogate.save`. The model is not needed.

    Parameters
    ----------
    path : str or path-like
        The file.

    Returns
    -------
    Surrogate
        The surrogate as it was saved.

    Raises
    ------
    ValueError
        If the file is damaged, of another kind, or from a newer format.

    Examples
    --------
    >>> import tempfile
    >>> import vfpuq as vq
    >>> model = vq.Model(lambda z: 1 + z[0] + 2 * z[1], 2)
    >>> surrogate = vq.fit(model, terms=6)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     surrogate.save(f"{folder}/surrogate.npz")
    ...     len(vq.load(f"{folder}/surrogate.npz"))
    6
    """
    with npz.reading(path, "surrogate") as file:
        surrogate = Surrogate(*storage.read(file))
        with np.errstate(all="ignore"):
            finite_array(
                "its value at the first node", surrogate(terms_of(surrogate).inputs.centre)
            )
        record = record_of(surrogate)
        return laid_out(surrogate, record.layout, record.errors)
