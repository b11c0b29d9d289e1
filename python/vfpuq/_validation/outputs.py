"""Pairs a surrogate's outputs with a model's, by name and by label."""

from __future__ import annotations

from vfpuq._common.arguments import Array
from vfpuq._models.layout import Layout, Mismatch
from vfpuq._polynomials.polynomial import Polynomial
from vfpuq._surrogate.surrogate import Surrogate, layout_of


def each_output(surrogate: Polynomial) -> list[Polynomial]:
    """The surrogate of each named output, or else the surrogate itself."""
    if isinstance(surrogate, Surrogate) and surrogate.outputs:
        return [surrogate[name] for name in surrogate.outputs]
    return [surrogate]


def require_names(surrogates: list[Polynomial], layout: Layout) -> None:
    """Refuse one array in place of several named outputs, even if it has their shapes."""
    names = list(dict.fromkeys(layout_of(surrogate).parts[0].name for surrogate in surrogates))
    if len(names) > 1 and all(names) and not layout.named:
        raise ValueError(
            f"model returns one array, but surrogate has the outputs {names}; pass the model that "
            "was fitted, or surrogate[name]"
        )


def comparable(surrogate: Polynomial, values: Array, layout: Layout) -> Array:
    """What the surrogate of one output should give, out of a model's values in this layout."""
    own = layout_of(surrogate)
    name = own.parts[0].name
    if name in layout.names:
        values, layout = layout.split(values)[name], layout.only(name)
    elif name and layout.named:
        raise ValueError(f"model has {layout}, but not {name!r}; pass the model that was fitted")
    try:
        return own.arrange(values, layout)
    except Mismatch as error:
        raise ValueError(
            f"model has {error.found.replace('shape', 'output shape', 1)}, but surrogate has "
            f"{error.expected.removeprefix('shape ')}; for a transformed surrogate, pass "
            "lambda z: linear(model(z))"
        ) from None
