"""The search for nx="auto": from a grid that holds everything down to one that holds the output."""

from __future__ import annotations

import math

import numpy as np

from vfpuq._kinetic import start
from vfpuq._kinetic.field.fourier import Counts, Spectrum, Waves, union
from vfpuq._kinetic.schemes.hermite import MOMENT_DEGREES
from vfpuq._kinetic.schemes.matrix_free.trials import Trial, Trials, spectral_tails

MOST_AUTO_NX, _LEAST_AUTO_NX = {1: 2**14, 2: 256}, {1: 16, 2: 8}  # along an axis, by dimension
FINER = 1.5  # the grid that confirms another
_FAINT = 0.01  # of the tolerance, for one wave of the start
_ROOM = 1.2  # near its own last wavenumber, a grid understates the spectrum's tail


def holding_all(trials: Trials) -> Counts:
    """A grid that holds the whole field and start, so that no mode hides from the search."""
    settings, dims = trials.settings, trials.settings.dims
    most = MOST_AUTO_NX[dims] // 2
    points = trials.probes if settings.uncertain.parameters else trials.probes[:1]
    # On a plane, a grid for every wave above rounding would be far too dear.
    share = _FAINT * settings.tolerance if dims > 1 else 0.0
    starts = [start.waves_of(settings.at(z), Waves((most,) * dims), share) for z in points]
    # A rough profile has no last wavenumber, but shows itself on any grid.
    tops = union([trials.tables.waves, *starts]).tops
    return tuple(rounded(3 * top if top < most else most / 4, dims) for top in tops)


def least(trials: Trials, reference: Trial) -> Counts:
    """The least grid that would hold the output, read from its spectrum on a larger one."""
    dims = trials.settings.dims
    most = MOST_AUTO_NX[dims]
    # The field takes each wavenumber up to its own highest further, across any gap.
    reach = [top * (top < most // 2) for top in trials.tables.waves.tops]
    while True:
        counts, aim = np.array(reference.counts), reference.aim
        enough = [rounded(2 * (tail > aim).sum(), dims) for tail in spectral_tails(reference)]
        wanted = np.maximum(np.add(enough, 2 * np.array(reach)), np.multiply(_ROOM, enough))
        short = (wanted > counts) & (counts < most)
        if not short.any() or trials.exhausted or reference.hopeless:
            return _seeing_start(trials, tuple(map(min, enough, reference.counts)), reference)
        grown = np.where(short, np.maximum(wanted, FINER * counts), counts)
        finer = tuple(rounded(n, dims) for n in grown)
        reference = trials.on_same_steps(reference, finer, reference.space.hermite)


def rounded(nx: float, dims: int) -> int:
    """The next nx with at most four significant bits, which FFTs handle well."""
    unit = max(8, 2 ** (int(max(nx, 1)).bit_length() - 4))
    return min(max(unit * math.ceil(nx / unit), _LEAST_AUTO_NX[dims]), MOST_AUTO_NX[dims])


def _seeing_start(trials: Trials, counts: Counts, reference: Trial) -> Counts:
    """A grid on which the start is not lost between the samples, as a narrow one may be."""
    settings, z = trials.settings, trials.probes[0]

    def moments(counts: Counts) -> Spectrum:
        rows = trials.starts(counts).of(z).rows(MOMENT_DEGREES)
        return Spectrum(settings.on(counts).grid.waves, rows)

    bound = reference.aim * reference.space.starts.of(z).size
    while start.has_functions(settings) and counts != reference.counts:
        waves, c = moments(counts)
        if np.abs(c - moments(reference.counts).resized(waves).c).max() <= bound:
            break
        finer = (rounded(FINER * n, settings.dims) for n in counts)
        counts = tuple(map(min, finer, reference.counts))
    return counts
