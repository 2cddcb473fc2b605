from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import CallCargo, Form, Hull, Vessel

IS_CODE_FLOOR_M = 0.15


@attrs.frozen
class Gm:
    """GM, after free surface, is at least the vessel's `min_gm`, and never below the IS Code's 0.15 m.

    Wrong: heavy boxes high on deck over light ones in the holds.
    Right: the heavy ones below.
    """

    min: float = attrs.field(default=0.0, metadata={"help": "Metres, if more than the vessel's own minimum."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        least = max(self.min, ship.hull.min_gm or 0.0, IS_CODE_FLOOR_M)
        yield Hull("gm", "GM is {value:.2f} m; it must be at least {limit:.2f} m", min=least)
