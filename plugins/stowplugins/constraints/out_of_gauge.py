from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import attrs
import numpy as np

from stowcore import (
    Apart,
    CallCargo,
    Custom,
    Distance,
    Floats,
    Form,
    Ints,
    KeepOut,
    Mask,
    Spacing,
    Stowage,
    Vessel,
    Violation,
)
from stowplugins.constraints._gaps import TOUCHING_M, WIDTH_M, if_estimated

FLOOR_M = 0.25
"""The cargo on a flat starts at least this far above its corner castings."""


class Overhang(NamedTuple):
    port_m: float
    starboard_m: float
    fore_m: float
    aft_m: float


@attrs.frozen
class OutOfGauge:
    """Cargo that overhangs its container's sides or ends has the neighbouring slots to itself.

    With those empty, so are the slots above them. In a hold, over-width needs a cell beside it to reach into, and
    over-length cannot pass the cell guides. `over-height` keeps the slot above clear.

    Wrong: a flat with 30 cm over to port, and a box in the next row to port at its tier.
    Right: that row ends one tier lower.
    """

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        each = [(box.over_port_cm, box.over_starboard_cm, box.over_fore_cm, box.over_aft_cm) for box in cargo]
        reach = np.array(each, dtype=float).reshape(-1, 4) / 100
        if not reach.any():
            return
        shapes, kinds = np.unique(reach, axis=0, return_inverse=True)
        pairs = {(a, b): (Overhang(*shapes[a]), Overhang(*shapes[b])) for a, b in np.ndindex(len(shapes), len(shapes))}
        for room, where in ((_room_abreast, "side"), (_room_ahead, "end")):
            gaps = {pair: gap for pair, overhangs in pairs.items() if (gap := room(*overhangs))}
            if gaps:
                message = f"{{container}} at {{position}} and {{other}} have no room for the cargo over the {where}"
                yield Apart(kinds.ravel(), {pair: Spacing(gap, gap) for pair, gap in gaps.items()}, message)
        yield from _in_holds(ship, reach > 0)
        if reach[:, :2].any():
            yield Custom(partial(_clashes_between_tiers, reach), "bay")
        yield from if_estimated(ship)


def _room_abreast(port: Overhang, starboard: Overhang) -> Distance | None:
    across = port.starboard_m + starboard.port_m
    along = max(port.fore_m + starboard.aft_m, port.aft_m + starboard.fore_m)
    return Distance(along or TOUCHING_M, across, or_tiers=1, side="starboard") if across else None


def _room_ahead(astern: Overhang, ahead: Overhang) -> Distance | None:
    along = astern.fore_m + ahead.aft_m
    return Distance(along, TOUCHING_M, or_tiers=1, side="ahead") if along else None


def _in_holds(ship: Vessel, overhangs: Mask) -> Iterator[Form]:
    slots, stacks = ship.slots, ship.stacks
    below = ~slots.on_deck
    if (is_over_long := overhangs[:, 2] | overhangs[:, 3]).any():
        yield KeepOut(is_over_long, below, "{container} is over-length, and cannot pass the cell guides at {position}")
    cells = set(zip(slots.stack.tolist(), slots.tier.tolist(), strict=True))
    for is_over_wide, step in ((overhangs[:, 0], -1), (overhangs[:, 1], 1)):
        if is_over_wide.any():
            beside = np.clip(slots.stack + step, 0, len(stacks) - 1)
            adjoins = (beside != slots.stack) & (stacks.bay_index[beside] == slots.bay_index)
            adjoins &= np.abs(stacks.y[beside] - slots.y) < 1.5 * WIDTH_M
            adjoins &= [cell in cells for cell in zip(beside.tolist(), slots.tier.tolist(), strict=True)]
            yield KeepOut(
                is_over_wide, below & ~adjoins, "{container} is over-width, and {position} is at a hold's side"
            )


def _clashes_between_tiers(reach: Floats, stowage: Stowage, boxes: Ints) -> Iterator[Violation]:
    """High cubes can lift a neighbour of a lower tier into the overhang, which tier numbers do not show."""
    slots, cargo, slot = stowage.ship.slots, stowage.cargo, stowage.slot
    for box in boxes[reach[boxes, :2].any(axis=1)]:
        own, others = slot[box], slot[boxes]
        to_starboard = slots.y[others] - slots.y[own]
        overhang = np.where(to_starboard > 0, reach[box, 1], reach[box, 0])
        clashes = (
            (slots.stack[others] != slots.stack[own])
            & (slots.tier[others] != slots.tier[own])
            & (slots.on_deck[others] == slots.on_deck[own])
            & (overhang > np.maximum(np.abs(to_starboard) - WIDTH_M, 0))
            & (np.abs(slots.x[others] - slots.x[own]) < (cargo.length_m[boxes] + cargo.length_m[box]) / 2 + TOUCHING_M)
            & (stowage.top_z[boxes] > stowage.floor_z[box] + FLOOR_M)
            & (stowage.floor_z[boxes] < stowage.top_z[box])
        )
        for other in boxes[clashes]:
            message = f"{cargo[other].name} reaches into the overhang of {cargo[box].name} at {stowage.position(box)}"
            yield Violation(message, (box, other))
