"""The vessel, as the page draws it."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from stowcore import Floats, Vessel
from stowplugins.reports._html.columns import Data, number, numbers, whole

_ROOM_FOR_A_CENTRE_ROW_M = 4.6


def ship_data(ship: Vessel) -> Data:
    stacks, slots, hull = ship.stacks, ship.slots, ship.hull
    return {
        "name": ship.name,
        "hull": {name: number(getattr(hull, name), 2) for name in ("lpp", "loa", "bow_x")},
        "bridge": ship.bridge and {"x": ship.bridge.x, "eye_z": ship.bridge.eye_z},
        "estimated": ship.estimated,
        "lacks_for_stability": ship.lacks_for_stability,
        "lacks_for_strength": ship.lacks_for_strength,
        "bays": [{"number": bay.number, "x": bay.x, "hold": bay.hold} for bay in ship.bays],
        "section_x": [section.x for section in ship.sections],
        "tanks": [{"name": tank.name, "contents": tank.contents, "capacity": tank.capacity} for tank in ship.tanks],
        "stacks": {
            "column": numbers(stack_columns(ship), 1),
            **{name: whole(getattr(stacks, name)) for name in ("bay_index", "row", "on_deck", "hatch", "second_hatch")},
            **{
                name: numbers(getattr(stacks, name), 4)
                for name in ("base_z", "max_height", "max_weight_20", "max_weight_40")
            },
        },
        "slots": {name: whole(getattr(slots, name)) for name in ("stack", "tier", "part", "plugs", "takes_45")},
    }


def stack_columns(ship: Vessel) -> Floats:
    """Where each stack is drawn, in cells to starboard of the centre line."""
    stacks = ship.stacks
    columns, side_by_side = np.zeros(len(stacks)), 2 * stacks.bay_index + stacks.on_deck
    for group in np.unique(side_by_side):
        here = side_by_side == group
        columns[here] = _columns(stacks.row[here].tolist(), stacks.y[here].tolist())
    return columns


def _columns(rows: list[int], y: list[float]) -> list[float]:
    """By ISO 9711, so that missing rows leave their gap; by `y` alone if the ship numbers its rows another way."""
    y_of = dict(zip(rows, y, strict=True))
    has_centre = 0 in y_of or (1 in y_of and 2 in y_of and y_of[1] - y_of[2] > _ROOM_FOR_A_CENTRE_ROW_M)
    inward = 0.0 if has_centre else 0.5
    columns = [(row + 1) // 2 - inward if row % 2 else inward - row // 2 for row in rows]
    if all(port <= starboard for port, starboard in pairwise(columns)):
        return columns
    return [place - (len(rows) - 1) / 2 for place in range(len(rows))]
