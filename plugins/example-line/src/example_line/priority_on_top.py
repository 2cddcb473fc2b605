from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import Above, CallCargo, Form, Placement, Vessel


@attrs.frozen
class PriorityOnTop:
    """Containers with `yes` in the `priority` column come off first: on deck, and under no ordinary cargo.

    Wrong: a priority box under two others, which costs 2.
    Right: on top of a deck stack.
    """

    in_hold: float = attrs.field(default=3.0, metadata={"help": "What a priority container in a hold costs."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        is_urgent = np.char.lower(cargo.extra("priority")) == "yes"
        yield Above(~is_urgent, is_urgent)
        yield Placement(is_urgent, self.in_hold * ~ship.slots.on_deck)
