from __future__ import annotations

import attrs
import numpy as np

from stowcore import Workbench
from stowplugins.adjusters._levers import Moment
from stowplugins.adjusters._limits import TRIM_MARGIN_M, TRIM_WITHIN_M, Band, keep_field, target_field

STAGES = ("swapping within ends", "swapping between ends", "moving")


@attrs.frozen
class Trim:
    """Trim the ship with cargo: swap within each end, swap between the ends, then move containers.

    Only containers of one port and length are swapped, and no change carries the trim past the target. Moves, which
    alter the blocks and the cranes' work, are made only while the trim is outside its limits.
    """

    target: float = target_field()
    keep: tuple[str, ...] = keep_field()

    def run(self, work: Workbench) -> None:
        if (condition := work.stowage.condition) is None:
            for label in STAGES:
                work.stage(label)
            return
        band, slots = Band.of(work, "trim", condition), work.ship.slots
        aim, moment_a_metre = band.nearest(self.target, TRIM_MARGIN_M), 100 * condition.mtc
        moment = Moment(work, slots.x, (condition.trim - aim) * moment_a_metre, TRIM_WITHIN_M * moment_a_metre)
        boxes, is_forward = np.flatnonzero(work.movable & work.stowage.is_aboard), slots.x > condition.lcf
        with work.protecting(*self.keep):
            moment.swap(boxes, lambda slot: is_forward[slot].astype(int))
            work.stage(STAGES[0])
            moment.swap(boxes, np.zeros_like, across=is_forward)
            work.stage(STAGES[1])
            if not band.holds(aim + moment.needed / moment_a_metre):
                moment.move(boxes, np.zeros(len(work.ship.stacks), dtype=int))
            work.stage(STAGES[2])
