from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import (
    Apart,
    CallCargo,
    Distance,
    Form,
    Spacing,
    Vessel,
    size_type,
)
from stowplugins.constraints._gaps import TOUCHING_M, if_estimated

_OVERHANG_M = (size_type("L5G1").length_m - size_type("42G1").length_m) / 2


@attrs.frozen
class FortyFive:
    """The ends of a 45', which overhang a 40' bay by 76 cm, do not meet a container in the next bay.

    `slot-fit` keeps 45's to the slots that the vessel lists under `tiers_45`.

    Wrong: 45's end to end at one tier, in bays 13.2 m apart.
    Right: a 45' and a 40', or 45's in different rows.
    """

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        is_45 = cargo.length_ft == 45
        if not is_45.any():
            return
        yield from if_estimated(ship)
        half = np.array([size_type("22G1" if bay.number % 2 else "42G1").length_m / 2 for bay in ship.bays])
        least_gap = (-np.diff([bay.x for bay in ship.bays]) - half[:-1] - half[1:]).min(initial=np.inf)
        if least_gap < 2 * _OVERHANG_M and "x" not in ship.estimated:
            clear = Distance(0.0, TOUCHING_M, or_tiers=1)
            pairs = [(1, 1), (1, 0)] if least_gap < _OVERHANG_M else [(1, 1)]
            message = "the 45' {container} at {position} meets {other} in the next bay"
            yield Apart(is_45, dict.fromkeys(pairs, Spacing(clear, clear)), message)
