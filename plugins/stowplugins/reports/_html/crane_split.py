"""The moves in each bay, and which crane takes them."""

from __future__ import annotations

import numpy as np

from stowcore import CallPlan, Ints, crane_groups
from stowplugins.reports._html.columns import Data, whole


def crane_data(call: CallPlan) -> Data:
    ship, moves = call.departure.ship, call.cranes.moves_per_bay
    discharges, loads = (
        np.bincount(ship.slots.bay_index[slots], minlength=len(moves))
        for slots in (call.departure.cargo.discharged_slots, call.departure.slot[call.is_loaded])
    )
    groups = crane_groups(ship)
    together = [np.flatnonzero((groups == group).any(axis=0)) for group in range(len(moves))]
    return {
        "discharges": whole(discharges),
        "loads": whole(loads),
        "restows": whole(moves - discharges - loads),
        "split": [whole(row) for row in split(moves, call.call.cranes)],
        "busiest": whole(max(together, key=lambda bays: moves[bays].sum())),
        "even_share": call.cranes.even_share,
        "ratio": call.cranes.ratio,
    }


def split(moves: Ints, cranes: int) -> Ints:
    """[crane, bay]: equal shares, handed out from the bow. A bay on a boundary is worked by two cranes in turn."""
    by_bay = np.concatenate([[0], moves.cumsum()])
    by_crane = np.rint(np.linspace(0, by_bay[-1], cranes + 1)).astype(int)[:, None]
    shares: Ints = np.maximum(np.minimum(by_crane[1:], by_bay[1:]) - np.maximum(by_crane[:-1], by_bay[:-1]), 0)
    return shares
