"""How the ship floats on departure, beside the limits that it was judged by."""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import CallPlan, Ceiling, Condition, Floats, Hull, sight_line
from stowplugins.reports._html.columns import Data, number, numbers

_GIRDER = {"shear": "t", "bending": "t·m", "torsion": "t·m"}
_ROUNDING = 1e-6


@attrs.frozen
class Figure:
    value: float
    low: float
    high: float
    is_beyond: bool


def figures(call: CallPlan) -> dict[str, Figure]:
    """Nothing, if the vessel cannot be floated. Rules are known by the figure they bound, not by name."""
    condition = call.departure.condition
    if condition is None:
        return {}
    found = {}
    for name, bounded in (("draft", "draft_at"), ("trim", "trim"), ("heel", "heel"), ("gm", "gm")):
        judged = [form.read(condition) for form in _hull_limits(call) if form.figure == bounded]
        value, low, high = np.array(judged).reshape(-1, 3).T
        is_beyond = bool(((value < low - _ROUNDING) | (value > high + _ROUNDING)).any())
        # A least draft holds at one place, such as the propeller, and is no bound on the deepest.
        least = -np.inf if name == "draft" else low.max(initial=-np.inf)
        found[name] = Figure(getattr(condition, name), float(least), float(high.min(initial=np.inf)), is_beyond)
    return found


def afloat_data(call: CallPlan) -> Data | None:
    ship, condition = call.departure.ship, call.departure.condition
    if condition is None:
        return None
    assert ship.hull.lpp
    return {
        "in_table": condition.in_table,
        **{name: number(getattr(condition, name), 6) for name in ("displacement", "kg", "lcg", "tcg")},
        "draft_fore": number(condition.draft_at(ship.hull.lpp / 2), 6),
        "draft_aft": number(condition.draft_at(-ship.hull.lpp / 2), 6),
        "figures": {
            name: {key: number(getattr(figure, key), 6) for key in ("value", "low", "high")}
            | {"beyond": figure.is_beyond}
            for name, figure in figures(call).items()
        },
        "sea_in_view": _sea_in_view(call, condition),
        "girder": [] if ship.lacks_for_strength else list(_girder(call, condition)),
    }


def _hull_limits(call: CallPlan) -> Iterator[Hull]:
    for rule in call.rules:
        if rule.severity in ("hard", "warn"):
            yield from (form for form in rule.forms if isinstance(form, Hull))


def _sea_in_view(call: CallPlan, condition: Condition) -> Data | None:
    """Where the line of sight meets the sea: where the ruleset puts it, or else where SOLAS does."""
    line = sight_line(call.departure.ship)
    if line is None:
        return None
    ceilings = (form for rule in call.rules if rule.severity != "cost" for form in rule.forms)
    ruled = [float(np.max(form.at_x)) for form in ceilings if isinstance(form, Ceiling) and form.floats]
    x = min((x for x in ruled if x > line.eye_x), default=line.sea_x)
    return {"x": number(x, 2), "z": number(condition.draft_at(x), 3)}


def _girder(call: CallPlan, condition: Condition) -> Iterator[Data]:
    sections = call.departure.ship.sections
    for name, unit in _GIRDER.items():
        forms = [form for form in _hull_limits(call) if form.figure in (name, f"even_keel_{name}")]
        value: Floats
        if forms:
            judged = [form.read(condition) for form in forms if form.figure == forms[0].figure]
            value = judged[0][0]
            low, high = np.max([low for _, low, _ in judged], axis=0), np.min([high for *_, high in judged], axis=0)
        else:
            value = getattr(condition, name)
            low, high = np.array([getattr(section, name) or (-np.inf, np.inf) for section in sections]).T
        if name != "torsion" or np.isfinite([low, high]).any():
            columns = {"value": numbers(value, 1), "low": numbers(low, 1), "high": numbers(high, 1)}
            yield {"name": name, "unit": unit, **columns}
