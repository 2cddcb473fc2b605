from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import CRANE_WIDTH_M, CallCargo, Form, Sum, Vessel, crane_groups


@attrs.frozen
class CraneMakespan:
    """The moves of the busiest two neighbouring bays at this call. One crane makes them all, so they set the stay."""

    crane_width_m: float = attrs.field(default=CRANE_WIDTH_M, metadata={"help": "Bays nearer than this share a crane."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        groups = crane_groups(ship, self.crane_width_m)[:, ship.slots.bay_index]
        done = groups[:, np.concatenate([cargo.discharged_slots, cargo.arrival_slot[cargo.is_lifted]])]
        start = np.bincount(done[done >= 0], minlength=len(ship.bays))
        message = "one crane has {value:.0f} moves near {position}"
        yield Sum(~cargo.is_staying, groups, message, start=start, max=0, peak=True, unit="moves")
