"""The line from the bridge to the sea ahead, which no deck cargo may cross (SOLAS V/22)."""

from __future__ import annotations

import attrs

from stowcore.model.arrays import Floats
from stowcore.model.vessel import Vessel
from stowcore.physics.condition import Condition


@attrs.frozen
class SightLine:
    eye_x: float
    eye_z: float
    sea_x: float
    """Where the sea must come into view."""

    def fall(self, x: Floats) -> Floats:
        """The part of its way down to the sea that the line has come at `x`."""
        return (x - self.eye_x) / (self.sea_x - self.eye_x)

    def z_at(self, x: Floats, condition: Condition) -> Floats:
        """Its height above the keel. The trimmed waterline, carried on ahead of the bow, is the sea."""
        return self.eye_z + self.fall(x) * (condition.draft_at(self.sea_x) - self.eye_z)


def sight_line(ship: Vessel, ship_lengths: float = 2.0, most_m: float = 500.0) -> SightLine | None:
    """None if the vessel lacks the eye's position, its length or its bow."""
    hull, bridge = ship.hull, ship.bridge
    if bridge is None or bridge.eye_z is None or hull.loa is None or hull.bow_x is None:
        return None
    return SightLine(bridge.x, bridge.eye_z, hull.bow_x + min(ship_lengths * hull.loa, most_m))
