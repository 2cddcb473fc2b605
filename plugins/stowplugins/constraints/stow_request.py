from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import CallCargo, Form, KeepOut, Vessel


@attrs.frozen
class StowRequest:
    """A container asked for on deck or under deck goes there.

    Wrong: a box with `stow = deck` in a hold.
    Right: that box on a hatch cover.
    """

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        if (wants_deck := cargo.stow == "deck").any():
            yield KeepOut(wants_deck, ~ship.slots.on_deck, "{container} at {position} must go on deck")
        if (wants_hold := cargo.stow == "under").any():
            yield KeepOut(wants_hold, ship.slots.on_deck, "{container} at {position} must go under deck")
