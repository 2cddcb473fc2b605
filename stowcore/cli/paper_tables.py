"""Tables 1 to 5 of Zeng et al. (2010) for this run: one column a call, one row a stage."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import attrs

from stowcore.cli.results import Figures
from stowcore.cli.terminal import figure, say, table


class _Key(NamedTuple):
    step: str
    label: str
    repeat: int


@attrs.frozen
class _StageTable:
    title: str
    subject: str
    """The rule or the figure. The step of the same name is shown stage by stage."""
    is_count: bool

    def at_stage(self, stage: Figures) -> float | None:
        value: float | None = stage["violations"].get(self.subject, 0) if self.is_count else stage[self.subject]
        return value

    def on_departure(self, call: Figures) -> float | None:
        if self.is_count:
            return sum(violation["rule"] == self.subject for violation in call["violations"])
        return (call["stability"] or {}).get({"trim": "trim_m", "heel": "heel_deg"}[self.subject])

    def text(self, call: Figures, value: float | None) -> str:
        return figure(None if self.subject in call["not_checked"] else value, 0 if self.is_count else 2)


_TABLES = (
    _StageTable("Table 2: stacks over their weight limit", "stack-weight", True),
    _StageTable("Table 3: containers that block the view", "visibility", True),
    _StageTable("Table 4: trim in metres, positive by the stern", "trim", False),
    _StageTable("Table 5: heel in degrees, positive to starboard", "heel", False),
)


def show_paper_tables(summary: Figures) -> None:
    calls = summary["calls"]
    header = ["", *(call["port"] for call in calls)]
    say("\nTable 1: rehandles at each port", bold=True)
    counts = {"Containers unloaded": "discharged", "Containers loaded": "loaded", "Rehandles": "rehandles"}
    table(header, ([label, *(figure(call[key]) for call in calls)] for label, key in counts.items()))
    for layout in _TABLES:
        say(f"\n{layout.title}", bold=True)
        table(header, _rows(layout, calls))


def _rows(layout: _StageTable, calls: list[Figures]) -> Iterator[list[str]]:
    """Another step has a row only if it changed the figure, so that each row follows from the one above."""
    above: list[str] = []
    for title, is_always_shown, values in _states(layout, calls):
        cells = [layout.text(call, value) for call, value in zip(calls, values, strict=True)]
        if is_always_shown or cells != above:
            yield [title, *cells]
        above = cells


def _states(layout: _StageTable, calls: list[Figures]) -> Iterator[tuple[str, bool, list[float | None]]]:
    """The preplan is the end of the first step that places anything."""
    stages = [dict(_numbered(call["stages"])) for call in calls]
    keys = _merged([list(of_call) for of_call in stages])
    placing = (key for key in keys if not key.label and any(key in s and s[key]["moved"] for s in stages))
    preplan = next(placing, None)
    has_stages = any(key.step == layout.subject and key.label for key in keys)
    values: list[float | None] = [None] * len(calls)
    for key in keys[keys.index(preplan) :] if preplan else ():
        values = [layout.at_stage(s[key]) if key in s else last for s, last in zip(stages, values, strict=True)]
        is_own = key.step == layout.subject
        if key == preplan:
            yield "Preplan", True, values
        elif is_own or not key.label:
            yield f"After {key.label or key.step}", is_own and bool(key.label) == has_stages, values
    yield "On departure", True, [layout.on_departure(call) for call in calls]


def _numbered(stages: list[Figures]) -> Iterator[tuple[_Key, Figures]]:
    """A step may run twice."""
    seen: list[tuple[str, str]] = []
    for stage in stages:
        name = (stage["step"], stage["label"])
        yield _Key(*name, seen.count(name)), stage
        seen.append(name)


def _merged(orders: list[list[_Key]]) -> list[_Key]:
    """One order that agrees with each call's, although a call may skip a stage."""
    merged: list[_Key] = []
    for order in orders:
        place = len(merged)
        for key in reversed(order):
            if key not in merged:
                merged.insert(place, key)
            place = merged.index(key)
    return merged
