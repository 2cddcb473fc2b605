"""What stands on what, and how high."""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore.model.arrays import Floats, Ints, sealed
from stowcore.model.cargo import Cargo
from stowcore.model.layout import AFT, FORE
from stowcore.model.size_type import STANDARD_HEIGHT_M
from stowcore.model.vessel import Vessel


@attrs.frozen(eq=False)
class Stacking:
    """One entry a container; NaN or -1 for those ashore."""

    floor_z: Floats
    below: Ints
    """[container, end]: the nearest container under that end, or -1."""
    below_z: Floats
    """[container, end]: the height of what is under that end; NaN for the end that a 20' does not cover."""
    gap: Ints
    """[container, end]: empty tiers under that end; negative if it shares its slot with another."""


def by_level(ship: Vessel, slot: Ints) -> Iterator[tuple[int, int, Ints, Ints]]:
    """From the bottom up: a level, an end, the containers that cover that end there, and their stacks."""
    aboard = np.flatnonzero(slot >= 0)
    level, part, stack = (values[slot[aboard]] for values in (ship.slots.level, ship.slots.part, ship.slots.stack))
    for height in np.unique(level).tolist():
        for end, other_end in ((FORE, AFT), (AFT, FORE)):
            here = (level == height) & (part != other_end)
            yield height, end, aboard[here], stack[here]


def stack_up(ship: Vessel, cargo: Cargo, slot: Ints) -> Stacking:
    """An empty tier under a container counts as one of standard height."""
    next_level = ship.slots.floor_level.copy()
    top_z = ship.stacks.base_z[:, None] + next_level * STANDARD_HEIGHT_M
    top = np.full(next_level.shape, -1)
    floor_z, below_z = np.full(len(cargo), np.nan), np.full((len(cargo), 2), np.nan)
    below, gap = np.full((len(cargo), 2), -1), np.zeros((len(cargo), 2), dtype=int)
    layers = by_level(ship, slot)
    for ends in zip(layers, layers, strict=True):
        for level, end, boxes, stacks in ends:
            below[boxes, end], gap[boxes, end] = top[stacks, end], level - next_level[stacks, end]
            below_z[boxes, end] = top_z[stacks, end] + gap[boxes, end] * STANDARD_HEIGHT_M
            floor_z[boxes] = np.fmax(floor_z[boxes], below_z[boxes, end])
        for level, end, boxes, stacks in ends:
            top[stacks, end], next_level[stacks, end] = boxes, level + 1
            top_z[stacks, end] = floor_z[boxes] + cargo.height_m[boxes]
            gap[boxes[top[stacks, end] != boxes], end] = -1
    return Stacking(sealed(floor_z), sealed(below), below_z, gap)
