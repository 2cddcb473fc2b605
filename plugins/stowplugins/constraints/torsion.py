from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import CallCargo, Form, Vessel
from stowplugins.constraints._girder import section_limits, share_field


@attrs.frozen
class Torsion:
    """The still-water twisting moment at each section is within the vessel's limits, where it gives any.

    Wrong: the fore body heavy to port and the aft body heavy to starboard, with the ship upright.
    Right: each bay balanced on its own.
    """

    share: float = share_field()

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        return section_limits(ship, "torsion", self.share)
