from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import CallCargo, Form, Placement, Vessel


@attrs.frozen
class FarBelow:
    """A reward for each container below deck, greater the later it leaves: one more than its calls to go."""

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        yield Placement(-1.0 - cargo.discharge_in, ~ship.slots.on_deck)
