from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations_with_replacement

import attrs
import numpy as np

from stowcore import Apart, CallCargo, Form, KeepOut, NotChecked, Spacing, Vessel
from stowplugins.constraints._gaps import if_estimated
from stowplugins.constraints._imdg import regulated, un_digits, unreadable_classes
from stowplugins.constraints._imdg_spacing import TERMS, spacings_on
from stowplugins.constraints._substances import Substance, Unit, substances_in, table_problems


@attrs.frozen
class Hazardous:
    """Dangerous goods are segregated as IMDG tables 7.2.4 and 7.4.3.2 require on a ship with closed holds.

    Subsidiary hazards count, limited quantities are exempt, and open tops and flats are open units. A container whose
    class cannot be understood is not loaded. The Dangerous Goods List is not included: its stowage categories and
    segregation groups apply only to the UN numbers that the line enters under `un`.

    Wrong: class 3 and class 5.1 in neighbouring rows on deck.
    Right: one row between them, or one on deck and one below.
    """

    un: Mapping[str, Substance] = attrs.field(
        factory=dict,
        metadata={
            "help": "The line's table by UN number, each with any of category, subsidiary, groups, away_from, "
            "separated_from, separated_by_hold_from and separated_longitudinally_from."
        },
    )

    def __attrs_post_init__(self) -> None:
        if problems := list(table_problems(self.un)):
            raise ValueError("; ".join(problems))

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        yield from _refuse_unreadable(ship, cargo)
        table = {un_digits(number): substance for number, substance in self.un.items()}
        boxes = {index: box for index, box in enumerate(cargo) if box.dangerous and regulated(box)}
        if not boxes:
            return
        kinds, deck_only = np.full(len(cargo), -1), np.zeros(len(cargo), dtype=bool)
        units: dict[Unit, int] = {}
        for index, box in boxes.items():
            kinds[index] = units.setdefault(Unit.of(box, table), len(units))
            deck_only[index] = any(substance.category in ("C", "D") for substance in substances_in(box, table))
        if deck_only.any():
            yield KeepOut(deck_only, ~ship.slots.on_deck, "{container} at {position} is of a category for deck only")
        for level, spacings in sorted(_spacings_by_level(ship, units).items()):
            yield Apart(kinds, spacings, f'{{container}} at {{position}} must be "{TERMS[level]}" {{other}}')
        if any(un_digits(goods.un_number) not in table for box in boxes.values() for goods in regulated(box)):
            yield NotChecked("segregation is checked by class alone; the Dangerous Goods List is not included")
        if len(boxes) > 1:
            yield from if_estimated(ship)


def _spacings_by_level(ship: Vessel, units: Mapping[Unit, int]) -> dict[int, dict[tuple[int, int], Spacing]]:
    table = spacings_on(ship)
    by_level: dict[int, dict[tuple[int, int], Spacing]] = defaultdict(dict)
    open_first = sorted(units, key=lambda unit: not unit.is_open)
    for one, other in combinations_with_replacement(open_first, 2):
        level = one.level_with(other)
        if spacing := table.get((level, one.is_open + other.is_open)):
            by_level[level][units[one], units[other]] = spacing
    return by_level


def _refuse_unreadable(ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
    unreadable = np.array([bool(box.dangerous and unreadable_classes(box)) for box in cargo], dtype=bool)
    if unreadable.any():
        # Through cargo that was lifted must go back aboard; it is segregated as if it were of every class.
        message = "{container} has an IMDG class that cannot be understood; correct it to one such as 3, 5.1 or 1.4S"
        yield KeepOut(unreadable & ~cargo.is_lifted, np.ones(len(ship.slots), dtype=bool), message)
        texts = sorted({text for box in cargo for text in unreadable_classes(box)})
        yield NotChecked(f"these are not IMDG classes: {', '.join(map(repr, texts))}")
