"""What is to be minimised, and within which bounds."""
import math
import re
from dataclasses import dataclass
from typing import Callable, Optional

import numpy as np

from ..files import Array
from ..messages import shortened
from .shape import FINE_STATIONS, Shape

CONDITION_KEYS = ("mach", "reynolds", "lift", "weight")


@dataclass
class Condition:
    options: dict[str, float]  # keys of [flow] that replace the case's
    weight: float = 1


def parse_conditions(text: str) -> list[Condition]:
    """The weights are scaled to a sum of 1."""
    if comma := re.search(r"\S*\d,\d+", text):
        raise ValueError(f"optimize.conditions has '{shortened(comma[0])}'; write a number with a decimal point, since "
                         "a comma starts the next condition")
    conditions, marks, keys_before = [], re.findall("[,;]", text), set[str]()
    for number, part in enumerate(re.split("[,;]", text.strip().rstrip(",;")), 1):
        place, values = f"optimize.conditions: condition {number}", {}
        words = re.sub(r"\s*=\s*", "=", part.lower().replace("\u2212", "-")).split()
        if not words and text.strip():
            raise ValueError(f"{place} is empty")
        for word in words:
            key, _, value = word.removeprefix("flow.").partition("=")
            if key not in CONDITION_KEYS:
                raise ValueError(f"{place} has '{shortened(word)}', but takes mach=, reynolds=, lift= and weight=")
            if key in values:
                raise ValueError(f"{place} gives {key} twice; a comma starts the next condition")
            values[key] = float(value) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", value) else math.nan
            if not (math.isfinite(values[key]) and (values[key] > 0 or key == "lift")):
                raise ValueError(f"{place}: {key} is '{shortened(value)}', and must be a number"
                                 + " above 0" * (key != "lift"))
        if number > 1 and marks[number - 2] == "," and keys_before.isdisjoint(values):
            raise ValueError(f"{place} has no key in common with the one before. The keys of one condition have only "
                             "spaces between them; if two conditions are meant, give both the same keys")
        keys_before = set(values)
        weight = values.pop("weight", 1)
        conditions.append(Condition({f"flow.{key}": value for key, value in values.items()}, weight))
    total = sum(condition.weight for condition in conditions)
    return [Condition(condition.options, condition.weight / total) for condition in conditions]


@dataclass
class Design:
    """A point that the optimiser has tried. The lists have an entry for each condition."""

    variables: list[float]
    failure: str = ""  # why it has no forces
    cd: Optional[list[float]] = None
    cl: Optional[list[float]] = None
    cm: Optional[list[float]] = None
    alpha: Optional[list[float]] = None
    cd_slopes: Optional[list[list[float]]] = None  # by the variables, at constant lift; only of an iterate
    cm_slopes: Optional[list[list[float]]] = None
    seconds: float = 0


@dataclass
class Bound:
    """A key of [optimize], with the quantities that it bounds."""

    key: str
    limit: float
    quantity: str  # for messages
    measure: Callable[[Design], tuple[Array, Array]]  # the quantities, and their gradients if the design has those
    unit: float  # a change that matters as much as one of 1 in the other bounds
    margin: float = 0  # by which the optimiser aims inside, so that its iterates meet the bound before it has converged

    @property
    def sign(self) -> int:
        return -1 if ".max-" in self.key else 1

    def slack(self, design: Design) -> Array:
        """In units, and negative where the bound is broken."""
        return self.sign * (self.measure(design)[0] - self.limit) / self.unit

    def slack_gradient(self, design: Design) -> Array:
        return self.sign * self.measure(design)[1] / self.unit

    def violation(self, design: Design) -> float:
        worst = -float(self.slack(design).min())
        return worst if worst > 1e-7 else 0

    def complaint(self, design: Design) -> str:
        worst = self.measure(design)[0][np.argmin(self.slack(design))]
        return f"{self.quantity} is {worst:.5g}, {'below' if self.sign > 0 else 'above'} {self.key} = {self.limit:g}"


def bounds_of(settings: dict[str, str], shape: Shape) -> list[Bound]:
    def moment(design: Design) -> tuple[Array, Array]:
        return np.array(design.cm), np.array(design.cm_slopes)

    def of_shape(measure: Callable[[Array], tuple[Array, Array]],
                 is_ratio: bool) -> Callable[[Design], tuple[Array, Array]]:
        first = measure(np.zeros(shape.size))[0]
        scale = first if is_ratio else np.ones_like(first)

        def of_design(design: Design) -> tuple[Array, Array]:
            values, gradients = measure(np.array(design.variables))
            has_size = scale > 1e-9  # the sides of a cusp may touch
            return values[has_size] / scale[has_size], gradients[has_size] / scale[has_size, None]
        return of_design

    for name in ("cm", "thickness"):
        low, high = f"optimize.min-{name}", f"optimize.max-{name}"
        if float(settings.get(low, "-inf")) > float(settings.get(high, "inf")):
            raise ValueError(f"{low} = {settings[low]} is above {high} = {settings[high]}")
    kinds = {"min-cm": ("cm", moment, 0.1, 3e-4),
             "max-cm": ("cm", moment, 0.1, 3e-4),
             "min-area": ("the ratio of the areas", of_shape(shape.area, True), 1, 1e-6),
             "min-thickness": ("the thickness", of_shape(shape.greatest_thickness, False), 0.1, 1e-4),
             "max-thickness": ("the thickness", of_shape(lambda design: shape.thickness(design, FINE_STATIONS), False),
                               0.1, 1e-4),
             "min-local-thickness": ("the least ratio of the local thicknesses", of_shape(shape.thickness, True), 1, 0)}
    return [Bound(f"optimize.{name}", float(settings[f"optimize.{name}"]), *kind) for name, kind in kinds.items()
            if f"optimize.{name}" in settings]
