"""A rule plugin, and a rule as it applies to one call."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Protocol

import attrs
import numpy as np

from stowcore.errors import InputError, blame
from stowcore.model.call_cargo import CallCargo
from stowcore.model.cargo import Cargo
from stowcore.model.vessel import Vessel
from stowcore.rules.forms import Ceiling, Distinct, Form, NotChecked, Stay, Sum
from stowcore.rules.hull import Hull
from stowcore.rules.violation import Severity


class Rule(Protocol):
    """A constraint or an objective: an attrs class whose fields are its parameters and whose docstring is its help.

    It may also have `review(ship, cargo)`, which sees the whole voyage's cargo once and yields warnings as text.
    """

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterable[Form]: ...


@attrs.frozen(eq=False)
class ActiveRule:
    """A rule's forms for one call, with the name, severity and weight that the ruleset gave it."""

    name: str
    forms: tuple[Form, ...]
    severity: Severity = "hard"
    weight: float = 1.0
    plugin: Rule | None = None
    """The plugin's instance, with its parameters."""

    @property
    def is_about_hull(self) -> bool:
        return any(isinstance(form, Hull) for form in self.forms)


@contextmanager
def speaking_for(rule: ActiveRule) -> Iterator[None]:
    """Whatever goes wrong inside, in the input or in the plugin, is reported under the rule's name."""
    try:
        with blame(f"rule {rule.name!r}"):
            yield
    except InputError as error:
        raise InputError(*(f"rule {rule.name!r}: {problem}" for problem in error.problems)) from None


def review(rule: ActiveRule, ship: Vessel, cargo: Cargo) -> list[str]:
    """The rule's warnings about a whole voyage's cargo."""
    with speaking_for(rule):
        warnings = rule.plugin.review(ship, cargo) if hasattr(rule.plugin, "review") else ()  # type: ignore[union-attr]
        return [f"rule {rule.name!r}: {text}" for text in warnings]


def activate(rule: ActiveRule, ship: Vessel, cargo: CallCargo) -> ActiveRule:
    """Ask the rule's plugin for its forms, and verify them: the compiled evaluator trusts every index."""
    with speaking_for(rule):
        forms = rule.plugin.describe(ship, cargo) if rule.plugin else rule.forms
        return attrs.evolve(rule, forms=tuple(_verified(form, ship, cargo) for form in forms))


def _verified(form: Form, ship: Vessel, cargo: CallCargo) -> Form:
    if not isinstance(form, Form) or type(form).__module__.rpartition(".")[0] != __package__ or type(form) is Form:
        raise TypeError(f"describe() must yield stowcore's forms, not {type(form).__name__}")
    if isinstance(form, Hull) or (isinstance(form, Ceiling) and form.floats):
        by_section = isinstance(form, Hull) and form.by_section
        if lack := ship.lacks_for_strength if by_section else ship.lacks_for_stability:
            return NotChecked(lack)
    _verify_lengths(form, {"container": len(cargo), "slot": len(ship.slots)})
    if isinstance(form, Sum):
        np.broadcast_to(form.factors, np.atleast_2d(form.groups).shape)
        np.broadcast_to(form.values, (len(np.atleast_2d(form.groups)), len(cargo)))
        np.broadcast_to(form.start, form.shape)
        if not (np.isfinite(form.values).all() and np.isfinite(form.factors).all()):
            raise ValueError("a Sum's values and factors must be finite")
    elif isinstance(form, Stay) and form.home.max(initial=0) >= len(ship.slots):
        raise ValueError("a Stay names a slot that the ship does not have")
    elif isinstance(form, Distinct):
        np.broadcast_to(form.cost, form.shape[1])
    elif isinstance(form, Hull) and form.by_section:
        for bound in (form.min, form.max):
            np.broadcast_to(bound, len(ship.sections))
    elif isinstance(form, Ceiling):
        column = ship.slots.stack * 3 + ship.slots.part
        for values in np.broadcast_arrays(form.max_z, form.rise, form.at_x, column)[:3]:
            by_column = np.zeros(3 * len(ship.stacks))
            by_column[column] = values
            if (by_column[column] != values).any():
                raise ValueError("a Ceiling must be the same for all tiers of a stack")
    return form


def _verify_lengths(form: Form, counts: dict[str, int]) -> None:
    for field in attrs.fields(type(form)):
        what, values = field.metadata.get("one_a"), getattr(form, field.name)
        if what and values is not None:
            shape = np.shape(values)
            has_rows = len(shape) == 2 and (
                field.name == "groups" or (isinstance(form, Sum) and field.name == "values")
            )
            is_default = shape == () and field.default not in (attrs.NOTHING, None)
            if shape[has_rows:] != (counts[what],) and not is_default:
                name = f"{type(form).__name__}.{field.name}"
                raise ValueError(f"{name} has shape {shape}; it needs one entry a {what}, {counts[what]} in all")
