from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import STANDARD_HEIGHT_M, CallCargo, Constant, Form, Placement, Vessel


@attrs.frozen
class LowCentre:
    """The vertical moment of ship and cargo in tonne-metres, with each container at the middle of its tier."""

    tier_m: float = attrs.field(default=STANDARD_HEIGHT_M, metadata={"help": "The height of a tier."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        slots = ship.slots
        yield Placement(cargo.weight_t, ship.stacks.base_z[slots.stack] + (slots.level + 0.5) * self.tier_m)
        yield Constant(sum(section.lightship * section.lightship_z for section in ship.sections))
