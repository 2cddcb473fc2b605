"""The box ship with given weights in given slots."""

import numpy as np

from stowcore import Call, CallCargo, Container, Position, Stowage
from tests.support.ships import box_ship


def slots_at(ship, positions):
    """From text such as "020182 030184"."""
    found = [ship.slots.find(Position(int(p[:2]), int(p[2:4]), int(p[4:]))) for p in positions.split()]
    return np.array(found, dtype=int)


def loaded(tonnes_by_position, ship=None, tanks=None):
    """Boxes of standard height: a 20' in an odd bay, else a 40'."""
    ship, count = ship or box_ship(), len(tonnes_by_position)
    filling = np.array([(tanks or {}).get(tank.name, 0.0) for tank in ship.tanks])
    cargo = CallCargo(
        [Container(p, "A", "B", "22G1" if int(p[:2]) % 2 else "42G1", 1000 * t) for p, t in tonnes_by_position.items()],
        call=Call("A"),
        discharge_in=np.ones(count, dtype=int),
        arrival_slot=np.full(count, -1),
        is_lifted=np.zeros(count, dtype=bool),
        arrival_tanks=filling,
    )
    return Stowage(ship, cargo, slots_at(ship, " ".join(tonnes_by_position)), filling)
