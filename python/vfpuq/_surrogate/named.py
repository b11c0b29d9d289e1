"""A surrogate of named outputs: one flat polynomial, whose results are handed out by name."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array
from vfpuq._models.gather import gather
from vfpuq._models.layout import Layout
from vfpuq._polynomials.polynomial import tail_estimate, terms_of
from vfpuq._polynomials.sobol import Groups
from vfpuq._surrogate.dataset import dataset
from vfpuq._surrogate.summary import term_sizes
from vfpuq._surrogate.surrogate import Surrogate, layout_of, record_of


def laid_out(flat: Surrogate, layout: Layout | None, errors: tuple[float, ...] = ()) -> Surrogate:
    """The same polynomial, which knows what its outputs are, and the error of each named one."""
    terms = terms_of(flat)
    record = dataclasses.replace(record_of(flat), layout=layout, errors=errors)
    kind = NamedSurrogate if layout and layout.named else Surrogate
    coefficients = terms.coefficients.reshape(len(flat), *flat.shape)
    return kind(terms.inputs, terms.indices, coefficients, terms.noise, record)


class NamedSurrogate(Surrogate):
    """Each member is that of `Surrogate`, with a dict in place of an array."""

    @cached_property
    def _flat(self) -> Surrogate:
        terms, record = self._terms, dataclasses.replace(self._record, layout=None, errors=())
        return Surrogate(terms.inputs, terms.indices, terms.coefficients, terms.noise, record)

    @cached_property
    def _parts(self) -> dict[str, Surrogate]:
        return {name: self._part(number) for number, name in enumerate(self.outputs)}

    def _part(self, number: int) -> Surrogate:
        terms, whole, layout = self._terms, self._record, layout_of(self)
        part, where = layout.parts[number], layout.slices[number]
        coefficients = terms.coefficients[:, where].reshape(len(self), *part.shape)
        sizes = math.sqrt(part.weight) * term_sizes(terms, coefficients)
        error = whole.errors[number] if whole.errors else tail_estimate(sizes)
        record = dataclasses.replace(
            whole,
            error_estimate=math.nan if math.isnan(whole.error_estimate) else error,
            weight=part.weight,
            sizes=sizes,
            relative=False,
            layout=layout.only(part.name),
            errors=(),
        )
        return Surrogate(terms.inputs, terms.indices, coefficients, terms.noise[where], record)

    def _each(self, result: Callable[[Surrogate], Any]) -> dict[str, Any]:
        return {name: result(part) for name, part in self._parts.items()}

    def __getitem__(self, name: str) -> Surrogate:
        return self._parts[name] if name in self.outputs else super().__getitem__(name)

    @property
    def shape(self) -> Any:
        return layout_of(self).shapes

    def __call__(self, z: ArrayLike) -> Any:
        return layout_of(self).split(self._flat(z))

    def gradient(self, z: ArrayLike) -> Any:
        return layout_of(self).split(self._flat.gradient(z))

    def quantile(self, q: ArrayLike, *, samples: int | None = None, seed: int = 0) -> Any:
        return self._each(lambda part: part.quantile(q, samples=samples, seed=seed))

    def expansion(self) -> Any:
        return self._each(Surrogate.expansion)

    @property
    def mean(self) -> Any:
        return self._each(lambda part: part.mean)

    @property
    def variance(self) -> Any:
        return self._each(lambda part: part.variance)

    @property
    def std(self) -> Any:
        return self._each(lambda part: part.std)

    def sobol(self, aggregate: bool = False, *, groups: Groups | None = None) -> Any:
        return self._each(lambda part: part.sobol(aggregate, groups=groups))

    def transform(self, linear: Callable[[Any], Any]) -> Surrogate:
        layouts: list[Layout] = []

        def of_flat(value: Array) -> Array:
            result = linear(layout_of(self).split(value))
            rows, layout = gather("the result of linear", result, single=True)
            layouts[:] = layouts or [layout]
            return layouts[0].arrange(rows, layout)[0]

        return laid_out(self._flat.transform(of_flat if callable(linear) else linear), layouts[0])

    def to_xarray(self) -> Any:
        parts = layout_of(self).parts
        return dataset([(f"{part.name}_", part, self[part.name].expansion()) for part in parts])
