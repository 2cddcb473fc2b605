from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import FULL, Above, CallCargo, Form, NotChecked, Placement, Vessel


@attrs.frozen
class HatchOverstow:
    """Each deck cell that leaves later than something under its cover, and each hold cell newly filled under a cover
    that carries through cargo. It goes with `stack-overstow`, and counts cells where `overstow` counts rehandles.
    """

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        if not cargo.has_rotation:
            yield NotChecked("the order of the ports is not known; give a rotation")
            return
        message = "{container} at {position} is on the cover over {other}, which leaves earlier"
        yield Above(cargo.discharge_in, cargo.discharge_in, message, reach="cover", per_cell=True)
        slots, staying = ship.slots, cargo.arrival_slot[cargo.is_staying]
        shut_in = ~slots.on_deck & np.isin(slots.hatch, slots.hatch[staying[slots.on_deck[staying]]])
        fills_cell = (slots.part == FULL) | np.isin(slots.cell, slots.cell[staying])
        message = "{container} at {position} goes under a cover that carries through cargo"
        yield Placement(cargo.is_new, shut_in * np.where(fills_cell, 1.0, 0.5), message)
