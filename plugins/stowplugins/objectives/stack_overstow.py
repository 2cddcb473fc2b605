from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import Above, CallCargo, Form, NotChecked, Vessel


@attrs.frozen
class StackOverstow:
    """Each container above one in its own stack that leaves earlier. `overstow` counts hatch covers as well."""

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        if cargo.has_rotation:
            yield Above(
                cargo.discharge_in,
                cargo.discharge_in,
                "{container} at {position} is over {other}, which leaves earlier",
            )
        else:
            yield NotChecked("the order of the ports is not known; give a rotation")
