"""Which containers must be lifted although they stay aboard."""

from __future__ import annotations

import numpy as np

from stowcore.model.arrays import Ints, Mask
from stowcore.model.vessel import Vessel
from stowcore.physics.stacking import by_level


def open_hatches(ship: Vessel, worked_slots: Ints) -> Mask:
    """For each cover, whether it must come off to work those slots."""
    stacks = ship.stacks
    worked = ship.slots.stack[worked_slots]
    in_hold = worked[~stacks.on_deck[worked]]
    is_open = np.zeros(stacks.hatch_count, dtype=bool)
    is_open[stacks.hatch[in_hold]] = is_open[stacks.second_hatch[in_hold]] = True
    return is_open


def lifted(ship: Vessel, slot: Ints, leaving: Mask, filled_slots: Ints) -> Mask:
    """Of the containers in `slot`, those `leaving` theirs, those above them, and those on an opened cover."""
    stacks = ship.stacks
    is_lifted = leaving & (slot >= 0)
    is_open = open_hatches(ship, np.concatenate([slot[is_lifted], filled_slots]))
    on_open_cover = stacks.on_deck & (is_open[stacks.hatch] | is_open[stacks.second_hatch])
    disturbed = np.stack([on_open_cover, on_open_cover], axis=1)
    layers = by_level(ship, slot)
    for ends in zip(layers, layers, strict=True):
        for _, end, boxes, in_stacks in ends:
            is_lifted[boxes] |= disturbed[in_stacks, end]
        for _, end, boxes, in_stacks in ends:
            disturbed[in_stacks, end] |= is_lifted[boxes]
    return is_lifted


def rehandled(ship: Vessel, arrival_slot: Ints, departure_slot: Ints, discharged_slots: Ints) -> Mask:
    """Through cargo that is moved, above a lifted container, or on a cover whose hold is worked."""
    changed = arrival_slot != departure_slot
    slot = np.concatenate([arrival_slot, discharged_slots])
    leaving = np.concatenate([changed, np.ones(len(discharged_slots), dtype=bool)])
    is_lifted = lifted(ship, slot, leaving, departure_slot[changed & (departure_slot >= 0)])
    return is_lifted[: len(arrival_slot)] & (departure_slot >= 0)


def rehandles_to_come(ship: Vessel, slot: Ints, discharge_in: Ints) -> int:
    """What discharging alone will cost from here on. A container once lifted is taken to go back out of the way."""
    slot, count = slot.copy(), 0
    for call in np.unique(discharge_in[slot >= 0]).tolist():
        is_lifted = lifted(ship, slot, discharge_in == call, np.zeros(0, dtype=int))
        count += int((is_lifted & (discharge_in != call)).sum())
        slot[is_lifted] = -1
    return count
