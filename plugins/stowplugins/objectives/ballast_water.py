from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import CallCargo, Form, Hull, Vessel


@attrs.frozen
class BallastWater:
    """Each tonne of ballast, which is carried at the cost of fuel."""

    free_t: float = attrs.field(default=0.0, metadata={"help": "So much costs nothing."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        if not ship.lacks_for_stability:
            yield Hull("ballast", "{value:.0f} t of ballast is more than {limit:.0f} t", max=self.free_t)
