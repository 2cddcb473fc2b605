from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import CallCargo, Form, KeepOut, NotChecked, Vessel


@attrs.frozen
class CoolCargo:
    """Cargo that spoils in heat goes below deck, away from the engine room under the bridge.

    Wrong: cocoa on deck, or in the hold next to the bridge.
    Right: cocoa in a hold further away.
    """

    commodities: tuple[str, ...] = attrs.field(
        default=("cocoa", "coffee"), metadata={"help": "Values of the load list's `commodity` column."}
    )
    distance_m: float = attrs.field(default=20.0, metadata={"help": "From the bridge to the container's centre."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        spoils = np.isin(np.char.lower(cargo.extra("commodity")), [name.lower() for name in self.commodities])
        yield KeepOut(spoils, ship.slots.on_deck, "{container} at {position} would stand in the sun")
        if ship.bridge is None:
            yield NotChecked("the vessel has no bridge")
        else:
            is_warm = ~ship.slots.on_deck & (abs(ship.slots.x - ship.bridge.x) < self.distance_m)
            yield KeepOut(spoils, is_warm, "{container} at {position} is too near the engine room")
