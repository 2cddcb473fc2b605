from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import CallCargo, Distinct, Form, Vessel


@attrs.frozen
class FreePlugs:
    """Each cell with a plug that holds a container which needs none."""

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        cells = np.where(ship.slots.plugs > 0, ship.slots.cell, -1)
        yield Distinct(np.where(cargo.needs_plug, -1, 0), cells, "{container} takes up the plug at {position}")
