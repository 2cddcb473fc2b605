from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np
from attrs.validators import ge

from stowcore import (
    CallCargo,
    Cargo,
    DangerousGoods,
    Distance,
    Form,
    Spacing,
    Vessel,
)
from stowplugins.constraints._container_selection import (
    containers_field,
    keys_of,
    lacking_columns,
    review_containers,
    select_containers,
)
from stowplugins.constraints._gaps import TOUCHING_M, apart
from stowplugins.constraints._imdg import Hazard, hazards_of, regulated

LOW_FLASHPOINT_C = 23.0


@attrs.frozen
class HazardousReefers:
    """Flammable goods stay clear of running reefers, which could ignite them. A deck or a bulkhead is enough.

    They are class 2.1, and class 3 unless its flashpoint is given as 23 C or more. Limited quantities are exempt.

    Wrong: class 2.1 on top of a running reefer, or in the next row.
    Right: a row between them.
    """

    distance_m: float = attrs.field(default=2.4, validator=ge(0), metadata={"help": "The gap in either direction."})
    containers: Mapping[str, Any] = containers_field(
        "A selection among the dangerous goods, in place of the flammable ones."
    )

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        yield from lacking_columns(keys_of(self.containers), cargo)
        counts = [any(self.containers or _is_flammable(goods) for goods in regulated(box)) for box in cargo]
        gap = Distance(self.distance_m or TOUCHING_M, self.distance_m or TOUCHING_M)
        yield from apart(
            ship,
            select_containers(self.containers, cargo) & np.array(counts, dtype=bool),
            cargo.needs_plug,
            Spacing(gap, attrs.evolve(gap, or_bulkheads=1)),
            "{container} at {position} is too near the running reefer {other}",
        )

    def review(self, ship: Vessel, cargo: Cargo) -> Iterator[str]:
        return review_containers(cargo, containers=self.containers)


def _is_flammable(goods: DangerousGoods) -> bool:
    flashes = goods.flashpoint_c is None or goods.flashpoint_c < LOW_FLASHPOINT_C
    return Hazard("2.1") in hazards_of(goods) or (flashes and Hazard("3") in hazards_of(goods))
