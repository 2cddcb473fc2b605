from __future__ import annotations

import attrs
import numpy as np

from stowcore import Workbench


@attrs.frozen
class Block:
    """Stow port by port, the farthest first, in blocks that are not overstowed."""

    def run(self, work: Workbench) -> None:
        cargo, stacks = work.cargo, work.ship.stacks
        outward = np.lexsort((abs(stacks.y), abs(stacks.x), stacks.on_deck))
        is_special = cargo.needs_plug | cargo.is_dangerous
        order = np.lexsort((~is_special, cargo.is_long, -cargo.discharge_in, cargo.over_height_m > 0, cargo.is_new))
        waiting = order[(work.movable & ~work.stowage.is_aboard)[order]].tolist()
        with work.protecting("overstow"):
            waiting = [box for box in waiting if work.move(box, outward, in_order=True) is None]
        for box in waiting:
            work.move(box, outward, in_order=True, cheapest=True)
