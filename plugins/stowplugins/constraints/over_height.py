from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import Above, CallCargo, Form, Vessel


@attrs.frozen
class OverHeight:
    """Nothing stands on a container whose cargo rises above its frame.

    Wrong: any container on an open top with 40 cm of over-height.
    Right: that open top last in its stack.
    """

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        if cargo.over_height_m.any():
            message = "{container} at {position} stands on the over-height {other}"
            yield Above(np.ones(len(cargo), dtype=bool), cargo.over_height_m > 0, message, reach="touching")
