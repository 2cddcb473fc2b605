from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np
from attrs.validators import ge

from stowcore import (
    CallCargo,
    Cargo,
    Form,
    KeepOut,
    NotChecked,
    Vessel,
)
from stowplugins.constraints._container_selection import (
    containers_field,
    keys_of,
    lacking_columns,
    review_containers,
    select_containers,
)
from stowplugins.constraints._gaps import if_estimated
from stowplugins.constraints._imdg import regulated


@attrs.frozen
class HazardousAccommodation:
    """Dangerous goods stay clear of the accommodation, which the vessel gives as `bridge.span`.

    The Dangerous Goods List, which is not included, says which goods must; `containers` narrows the rule to them.
    Limited quantities are exempt.

    Wrong: a toxic cargo whose end is 2 m from the house front.
    Right: in the far end of that bay.
    """

    distance_m: float = attrs.field(default=3.0, validator=ge(0), metadata={"help": "The gap fore and aft."})
    containers: Mapping[str, Any] = containers_field("A selection among the dangerous goods; all of them if left out.")
    below_deck: bool = attrs.field(default=True, metadata={"help": "Apply it in the holds too."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        yield from lacking_columns(keys_of(self.containers), cargo)
        chosen = select_containers(self.containers, cargo) & np.array([bool(regulated(box)) for box in cargo], bool)
        if not chosen.any():
            return
        if ship.bridge is None or ship.bridge.span is None:
            yield NotChecked("the vessel has no bridge.span")
            return
        slots, (aft_x, fore_x) = ship.slots, ship.bridge.span
        from_centre = np.maximum(slots.x - fore_x, aft_x - slots.x)
        for length in np.unique(cargo.length_m[chosen]):
            near = (from_centre - length / 2 < self.distance_m) & (slots.on_deck | self.below_deck)
            message = f"{{container}} at {{position}} is within {self.distance_m:g} m of the accommodation"
            yield KeepOut(chosen & (cargo.length_m == length), near, message)
        yield from if_estimated(ship)

    def review(self, ship: Vessel, cargo: Cargo) -> Iterator[str]:
        return review_containers(cargo, containers=self.containers)
