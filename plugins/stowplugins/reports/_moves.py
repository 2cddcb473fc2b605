"""A call's lifts, in an order that a crane can work."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stowcore import CallPlan, Container, Position, Vessel, open_hatches

DISCHARGE, RESTOW_OFF, RESTOW_ON, LOAD = "discharge", "restow-off", "restow-on", "load"
COVER_OFF, COVER_ON = "cover-off", "cover-on"


class Lift(NamedTuple):
    kind: str
    box: Container
    position: Position
    other_position: Position | None
    """Of a restow: where it goes to, or where it came from."""
    slot: int


class CoverMove(NamedTuple):
    kind: str
    bay: int
    hatch: int


def moves_of(call: CallPlan) -> Iterator[Lift | CoverMove]:
    """Everything off, bay by bay from the top down; then everything on, from the bottom up.

    All comes off first, so that a restow is on the quay whichever bay it goes back into. A cover stays off between
    the two only if its hold is both discharged and loaded.
    """
    ship = call.departure.ship
    slots, covers = ship.slots, _covers(ship)
    off, on = _lifts(call)
    to_empty, to_fill = (open_hatches(ship, np.array([lift.slot for lift in each], dtype=int)) for each in (off, on))
    bay_index, on_deck, tier, y = (each.tolist() for each in (slots.bay_index, slots.on_deck, slots.tier, slots.y))

    def by_place(lifts: list[Lift], upwards: int) -> dict[tuple[int, bool], list[Lift]]:
        places = defaultdict(list)
        for lift in sorted(lifts, key=lambda lift: (upwards * tier[lift.slot], y[lift.slot], lift.slot)):
            places[bay_index[lift.slot], on_deck[lift.slot]].append(lift)
        return places

    def cover_moves(kind: str, bay: int, moved: list[bool]) -> list[CoverMove]:
        return [CoverMove(kind, ship.bays[bay].number, hatch) for index, hatch in covers[bay] if moved[index]]

    leaving, joining = by_place(off, -1), by_place(on, 1)
    for bay in range(len(ship.bays)):
        yield from leaving[bay, True]
        yield from cover_moves(COVER_OFF, bay, to_empty.tolist())
        yield from leaving[bay, False]
        yield from cover_moves(COVER_ON, bay, (to_empty & ~to_fill).tolist())
    for bay in range(len(ship.bays)):
        yield from cover_moves(COVER_OFF, bay, (to_fill & ~to_empty).tolist())
        yield from joining[bay, False]
        yield from cover_moves(COVER_ON, bay, to_fill.tolist())
        yield from joining[bay, True]


def _covers(ship: Vessel) -> dict[int, list[tuple[int, int]]]:
    """For each bay, its covers' numbers through the ship and as the vessel file has them."""
    named = {
        (index, hatch)
        for index, bay in enumerate(ship.bays)
        for stack in bay.on_deck + bay.below_deck
        for hatch in (stack.hatch, stack.second_hatch)
        if hatch is not None
    }
    covers = defaultdict(list)
    for number, (index, hatch) in enumerate(sorted(named)):
        covers[index].append((number, hatch))
    return covers


def _lifts(call: CallPlan) -> tuple[list[Lift], list[Lift]]:
    cargo, slots = call.departure.cargo, call.departure.ship.slots
    bays, rows, tiers = slots.bay.tolist(), slots.row.tolist(), slots.tier.tolist()

    def position(slot: int) -> Position:
        return Position(bays[slot], rows[slot], tiers[slot])

    before, after = cargo.arrival_slot.tolist(), call.departure.slot.tolist()
    leaving = zip(call.discharged, cargo.discharged_slots.tolist(), strict=True)
    off = [Lift(DISCHARGE, box, position(slot), None, slot) for box, slot in leaving]
    on = [Lift(LOAD, cargo[i], position(after[i]), None, after[i]) for i in np.flatnonzero(call.is_loaded).tolist()]
    is_lifted = call.is_rehandled | (~cargo.is_new & ~call.departure.is_aboard)
    for index in np.flatnonzero(is_lifted).tolist():
        old, new = position(before[index]), call.departure.position(index)
        off.append(Lift(RESTOW_OFF, cargo[index], old, new, before[index]))
        if new:
            on.append(Lift(RESTOW_ON, cargo[index], new, old, after[index]))
    return off, on
