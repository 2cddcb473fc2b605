"""How evenly a call's moves can be shared between its cranes."""

from __future__ import annotations

import attrs
import numpy as np

from stowcore.model.arrays import Ints
from stowcore.model.vessel import Vessel

CRANE_WIDTH_M = 20.0
"""Two cranes cannot work bays whose centres are nearer than this."""


def crane_groups(ship: Vessel, width_m: float = CRANE_WIDTH_M) -> Ints:
    """[2, bay]: the groups of bays that only one crane can work at a time, or -1.

    Group i is bay i with, if it is near enough, the bay behind it.
    """
    index = np.arange(len(ship.bays))
    near_the_one_ahead = np.concatenate([[False], -np.diff([bay.x for bay in ship.bays]) < width_m])
    return np.stack([index, np.where(near_the_one_ahead, index - 1, -1)])


@attrs.frozen(eq=False)
class CraneWork:
    moves_per_bay: Ints
    """A rehandle is two moves."""
    even_share: float
    """Moves per crane, if all were equally busy."""
    longest: float
    """Moves of the busiest two neighbouring bays, and at least the even share."""

    @property
    def ratio(self) -> float:
        return self.longest / self.even_share if self.even_share else 1.0

    @classmethod
    def of(cls, ship: Vessel, worked_slots: Ints, cranes: int) -> CraneWork:
        moves = np.bincount(ship.slots.bay_index[worked_slots], minlength=len(ship.bays))
        groups = crane_groups(ship)
        busiest = np.bincount(groups[groups >= 0], np.stack([moves, moves])[groups >= 0]).max()
        share = len(worked_slots) / cranes
        return cls(moves, share, max(float(busiest), share))
