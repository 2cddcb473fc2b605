"""Tables 1 to 5 of Zeng et al. (2010) for this run: one column a call, one row a stage."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import attrs

from stowcore.cli.results import Figures
from stowcore.cli.terminal import figure, say, table

_PREPLAN, _DEPARTURE = "Preplan", "On departure"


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
    stages = [dict(_numbered(call["stages"])) for call in calls]
    keys = _merged([list(of_call) for of_call in stages])
    in_stages = {step for step, label, _ in keys if label}
    rows: list[tuple[str, bool, list[float | None]]] = []
    for key in keys:
        step, label, _ = key
        if label and step != layout.subject:
            continue
        before = rows[-1][2] if rows else [None] * len(calls)
        values = [layout.at_stage(s[key]) if key in s else last for s, last in zip(stages, before, strict=True)]
        is_own = step == layout.subject and (bool(label) or step not in in_stages)
        rows.append((f"After {label or step}", is_own, values))
    loaded = next((i for i, key in enumerate(k for k in keys if not k[1] or k[0] == layout.subject) if any(
        key in s and s[key]["moved"] for s in stages)), 0)  # fmt: skip
    rows = [(_PREPLAN, True, rows[loaded][2]), *rows[loaded + 1 :]] if rows else []
    rows.append((_DEPARTURE, True, [layout.on_departure(call) for call in calls]))
    text: Callable[[float | None], str] = lambda value: figure(value, 0 if layout.is_count else 2)  # noqa: E731
    shown: list[str] = []
    for title, is_own, values in rows:
        cells = [
            "-" if layout.subject in call["not_checked"] and layout.is_count else text(value)
            for call, value in zip(calls, values, strict=True)
        ]
        if is_own or cells != shown:
            yield [title, *cells]
        shown = cells


def _numbered(stages: list[Figures]) -> Iterator[tuple[tuple[str, str, int], Figures]]:
    """A step may run twice."""
    seen: list[tuple[str, str]] = []
    for stage in stages:
        name = (stage["step"], stage["label"])
        yield (*name, seen.count(name)), stage
        seen.append(name)


def _merged(orders: list[list[tuple[str, str, int]]]) -> list[tuple[str, str, int]]:
    """One order that agrees with each call's, although a call may skip a stage."""
    merged: list[tuple[str, str, int]] = []
    for order in orders:
        place = len(merged)
        for key in reversed(order):
            if key not in merged:
                merged.insert(place, key)
            place = merged.index(key)
    return merged
