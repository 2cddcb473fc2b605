from __future__ import annotations

import math
from collections.abc import Callable

import attrs
import numpy as np

from stowcore import Condition, Ints, Workbench
from stowplugins.adjusters._levers import Moment
from stowplugins.adjusters._limits import LEAST_GM_M, Band, keep_field


@attrs.frozen
class Heel:
    """Bring the ship upright with cargo: swap across each bay, then move containers across it.

    Each bay is balanced on its own, which also keeps torsion low, and no change carries it past balance. What
    through cargo leaves over is made up in the other bays. No container leaves its bay, so the trim stays.
    """

    within: float = attrs.field(
        default=0.02, validator=attrs.validators.gt(0), metadata={"help": "Degrees of heel that count as upright."}
    )
    keep: tuple[str, ...] = keep_field()

    def run(self, work: Workbench) -> None:
        slots, stacks = work.ship.slots, work.ship.stacks
        with work.protecting(*self.keep):
            self._balance(work, lambda moment, boxes: moment.swap(boxes, lambda slot: slots.bay[slot]))
            work.stage("swapping")
            if (condition := work.stowage.condition) and not self._of_ship(work, condition).is_met:
                self._balance(work, lambda moment, boxes: moment.move(boxes, stacks.bay_index))
            work.stage("moving")

    def _balance(self, work: Workbench, change: Callable[[Moment, Ints], None]) -> None:
        stowage, slots = work.stowage, work.ship.slots
        if (before := stowage.condition) is None:
            return
        is_loose, bay = work.movable & stowage.is_aboard, slots.bay_index[stowage.slot]
        heeling = work.cargo.weight_t * slots.y[stowage.slot] * stowage.is_aboard
        start = self._of_ship(work, before)
        # Righting one bay may heel the ship for a while, if another bay offsets it.
        with work.trial(*Band.of(work, "heel", before).rules) as trial:
            for index in np.unique(bay[is_loose]):
                moment = Moment(work, slots.y, -heeling[bay == index].sum(), start.within)
                change(moment, np.flatnonzero(is_loose & (bay == index)))
            whole = self._of_ship(work, work.stowage.condition or before)
            change(whole, np.flatnonzero(is_loose))
            if whole.is_met or abs(whole.needed) <= abs(start.needed):
                trial.keep()
        if not trial.kept:
            change(start, np.flatnonzero(is_loose))

    def _of_ship(self, work: Workbench, condition: Condition) -> Moment:
        band = Band.of(work, "heel", condition)
        within = max(min(self.within, (band.high - band.low) / 2), 1e-4)
        righting = condition.displacement * max(condition.gm, LEAST_GM_M)
        wanted = righting * math.tan(math.radians(band.nearest(0.0, within)))
        return Moment(
            work, work.ship.slots.y, wanted - condition.weights.moment_y, righting * math.tan(math.radians(within))
        )
