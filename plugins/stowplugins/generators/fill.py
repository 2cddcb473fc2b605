from __future__ import annotations

import attrs
import numpy as np

from stowcore import Workbench


@attrs.frozen
class Fill:
    """Load whatever is still on the quay, each container where the rules make it cheapest.

    Through cargo goes first, then the farthest port, and within a port the 20's, the running reefers and the heavy.
    """

    def run(self, work: Workbench) -> None:
        cargo = work.cargo
        order = np.lexsort(
            (
                -cargo.weight_t,
                ~cargo.needs_plug,
                cargo.is_long,
                -cargo.discharge_in,
                cargo.over_height_m > 0,
                cargo.is_new,
            )
        )
        waiting = order[(work.movable & ~work.stowage.is_aboard)[order]].tolist()
        while waiting:
            left = self._load(work, waiting)
            waiting = left if len(left) < len(waiting) else []

    def _load(self, work: Workbench, waiting: list[int]) -> list[int]:
        """20's go in pairs where they can, which keeps a stack's ends level for the 40's."""
        cargo, stacks = work.cargo, work.rng.permutation(len(work.ship.stacks))
        left, index = [], 0
        while index < len(waiting):
            pair = waiting[index : index + 2]
            are_mates = len(pair) == 2 and not cargo.is_long[pair].any() and np.ptp(cargo.discharge_in[pair]) == 0
            if are_mates and work.move(pair, stacks, in_order=True, cheapest=True) is not None:
                index += 2
                continue
            if work.move(pair[0], stacks, in_order=True, cheapest=True) is None:
                left.append(pair[0])
            index += 1
        return left
