from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import CallCargo, Constant, Distinct, Form, Vessel


@attrs.frozen
class FreeStacks:
    """A reward for each empty stack, which can take any cargo at a later call."""

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        yield Distinct(np.zeros(len(cargo), dtype=int), ship.slots.stack, "the stack under {position} is in use")
        yield Constant(-len(ship.stacks))
