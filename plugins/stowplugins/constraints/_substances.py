"""The line's own extract from the Dangerous Goods List, and a container's hazards in the light of it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Literal

import attrs

from stowcore import Container, suggest
from stowplugins.constraints._imdg import (
    Hazard,
    hazards_of,
    level_between,
    read_class,
    read_subsidiary,
    regulated,
    un_digits,
)


@attrs.frozen
class Substance:
    """One UN number. The four lists of what it must avoid name classes or segregation groups."""

    category: Literal["A", "B", "C", "D", "E"] | None = None
    subsidiary: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    away_from: tuple[str, ...] = ()
    separated_from: tuple[str, ...] = ()
    separated_by_hold_from: tuple[str, ...] = ()
    separated_longitudinally_from: tuple[str, ...] = ()

    @property
    def avoids(self) -> list[tuple[str, int]]:
        lists = (self.away_from, self.separated_from, self.separated_by_hold_from, self.separated_longitudinally_from)
        return [(name, level) for level, names in enumerate(lists, 1) for name in names]


def table_problems(table: Mapping[str, Substance]) -> Iterator[str]:
    groups = {group for substance in table.values() for group in substance.groups}
    seen: dict[str, str] = {}
    for number, substance in table.items():
        digits = un_digits(number)
        if not (digits.isdecimal() and len(digits) == 4):
            yield f"un.{number} is not a UN number; write four digits, such as 1830"
        elif seen.setdefault(digits, number) != number:
            yield f"un.{number} is the same as un.{seen[digits]}; keep one"
        for text in substance.subsidiary:
            if not read_class(text):
                yield f"un.{number}: subsidiary {text!r} is not an IMDG class, such as 3 or 6.1"
        for name, _ in substance.avoids:
            if name not in groups and not read_class(name):
                yield f"un.{number}: {name!r} is neither a class nor in any entry's groups; {suggest(name, groups)}"


@attrs.frozen
class Unit:
    """All that segregation needs to know of a container."""

    is_open: bool
    hazards: frozenset[Hazard]
    groups: frozenset[str]
    avoids: frozenset[tuple[str, int]]

    @classmethod
    def of(cls, box: Container, table: Mapping[str, Substance]) -> Unit:
        listed = substances_in(box, table)
        added = (read_subsidiary(text) for substance in listed for text in substance.subsidiary)
        return cls(
            box.size.kind in ("open-top", "flat"),
            frozenset().union(*map(hazards_of, regulated(box)), *added),
            frozenset(group for substance in listed for group in substance.groups),
            frozenset(pair for substance in listed for pair in substance.avoids),
        )

    def level_with(self, other: Unit) -> int:
        by_class = (level_between(mine, theirs) for mine in self.hazards for theirs in other.hazards)
        return max(0, *by_class, self._demands_of(other), other._demands_of(self))

    def _demands_of(self, other: Unit) -> int:
        divisions = {hazard.division for hazard in other.hazards}
        return max(
            (
                level
                for name, level in self.avoids
                if name in other.groups or divisions & {hazard.division for hazard in read_class(name)}
            ),
            default=0,
        )


def substances_in(box: Container, table: Mapping[str, Substance]) -> list[Substance]:
    return [table[number] for goods in regulated(box) if (number := un_digits(goods.un_number)) in table]
