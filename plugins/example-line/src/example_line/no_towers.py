from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import CallCargo, Custom, Form, Ints, Stowage, Vessel, Violation


@attrs.frozen
class NoTowers:
    """No deck stack stands far above the higher of its neighbours, with the wind on both its sides.

    Wrong: five tiers between two empty rows.
    Right: five tiers beside two.
    """

    most_tiers: int = attrs.field(default=3, metadata={"help": "How many tiers may stand free."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        yield Custom(self.check, scope="bay")

    def check(self, stowage: Stowage, containers: Ints) -> Iterator[Violation]:
        slots, stacks = stowage.ship.slots, stowage.ship.stacks
        on_deck = containers[slots.on_deck[stowage.slot[containers]]]
        if not len(on_deck):
            return
        tiers = np.zeros(len(stacks), dtype=int)
        np.maximum.at(tiers, stowage.stack[on_deck], slots.level[stowage.slot[on_deck]] + 1)
        across = np.flatnonzero(stacks.on_deck & (stacks.bay == stacks.bay[stowage.stack[on_deck[0]]]))
        skyline = np.pad(tiers[across], 1)
        standing_free = skyline[1:-1] - np.maximum(skyline[:-2], skyline[2:])
        for stack, free in zip(across, standing_free.tolist(), strict=True):
            if free > self.most_tiers:
                top = on_deck[stowage.stack[on_deck] == stack][-1]
                message = f"the stack under {stowage.position(top)} stands {free} tiers above its neighbours"
                yield Violation(message, [top], value=free, limit=self.most_tiers, unit="tiers")
