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
        yield KeepOut(cargo.stow == "deck", ~ship.slots.on_deck, "{container} at {position} must go on deck")
        yield KeepOut(cargo.stow == "under", ship.slots.on_deck, "{container} at {position} must go under deck")
