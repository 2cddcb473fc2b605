"""What is where at one moment, and what each stack then bears."""

from __future__ import annotations

import numpy as np

from stowcore import AFT, FORE, FULL, CallCargo, CallPlan, Ints, Stowage
from stowplugins.reports._html.columns import Data, numbers, whole


def arrival_of(call: CallPlan) -> Stowage:
    cargo = call.departure.cargo
    through = np.flatnonzero(~cargo.is_new)
    slot = np.concatenate([cargo.arrival_slot[through], cargo.discharged_slots])
    aboard = CallCargo(
        (*(cargo[box] for box in through.tolist()), *call.discharged),
        call=cargo.call,
        discharge_in=np.zeros_like(slot),
        arrival_slot=slot,
        is_lifted=np.zeros(len(slot), dtype=bool),
        arrival_tanks=cargo.arrival_tanks,
    )
    return Stowage(call.departure.ship, aboard, slot, cargo.arrival_tanks)


def stowed_data(stowage: Stowage, places: Ints) -> Data:
    """The loads are those that the stack's limits apply to, and zero where a limit does not apply."""
    ship, aboard = stowage.ship, stowage.is_aboard
    where = (stowage.stack[aboard], ship.slots.part[stowage.slot[aboard]])
    tonnes, count, height = np.zeros((3, len(ship.stacks), 3))
    np.add.at(tonnes, where, stowage.cargo.weight_t[aboard])
    np.add.at(count, where, 1)
    np.maximum.at(height, where, stowage.top_z[aboard] - ship.stacks.base_z[where[0]])
    has_twenty, has_forty = count[:, :FULL].any(axis=1), count[:, FULL] > 0
    return {
        "boxes": whole(places[aboard]),
        "slots": whole(stowage.slot[aboard]),
        "load_40": numbers(has_forty * (tonnes[:, FULL] + tonnes[:, :FULL].sum(axis=1) / 2), 4),
        "load_20": [numbers(has_twenty * (tonnes[:, end] + tonnes[:, FULL] / 2), 4) for end in (FORE, AFT)],
        "height": [numbers(height[:, [end, FULL]].max(axis=1), 3) for end in (FORE, AFT)],
    }


def profile_data(stowage: Stowage, places: Ints) -> Data:
    """For the side view: in each bay the stack that reaches highest on deck, and the tallest in the hold."""
    stacks, aboard = stowage.ship.stacks, np.flatnonzero(stowage.is_aboard)
    stack = stowage.stack[aboard]
    reach = stowage.top_z[aboard] - np.where(stacks.on_deck, 0.0, stacks.base_z)[stack]
    highest_first = stack[np.argsort(-reach, kind="stable")]
    _, first = np.unique((2 * stacks.bay_index + stacks.on_deck)[highest_first], return_index=True)
    shown = aboard[np.isin(stack, highest_first[first])]
    return {
        "boxes": whole(places[shown]),
        "slots": whole(stowage.slot[shown]),
        "x": numbers(stowage.ship.slots.x[stowage.slot[shown]], 2),
        "floor_z": numbers(stowage.floor_z[shown], 2),
    }
