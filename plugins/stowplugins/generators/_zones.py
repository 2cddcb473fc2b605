"""The blocks that are filled together, and which to fill next."""

from __future__ import annotations

import numpy as np

from stowcore import FULL, Floats, Ints, Mask, Workbench
from stowplugins.adjusters._tops import Tops
from stowplugins.generators._bay_choice import Bearing, Workload
from stowplugins.generators._kinds import Kinds

LOT_CELLS = 48
"""The choice of zone is made anew after so many cells."""
# Against one cell denied to every other port, for each cell loaded:
STRAIN_PRICE = 0.15
PLUG_PRICE = 3.0
CRANE_PRICE = 3.0
DEMAND_PRICE = 10.0


class Zones:
    """A zone is a hold or a deck under one cover, with its mirror image across the centre line."""

    def __init__(self, work: Workbench, kinds: Kinds, tolerance: float) -> None:
        self._work, self._kinds, stacks = work, kinds, work.ship.stacks
        self._workload, self._bearing = Workload(work, tolerance), Bearing(work)
        place = np.zeros(len(stacks), dtype=int)
        for bay in np.unique(stacks.bay_index):
            in_bay = stacks.bay_index == bay
            covers, cover = np.unique(stacks.hatch[in_bay], return_inverse=True)
            from_port = (np.bincount(cover, stacks.y[in_bay]) / np.bincount(cover)).argsort().argsort()
            place[in_bay] = np.minimum(from_port, len(covers) - 1 - from_port)[cover]
        keys = (stacks.bay_index * len(stacks) + place) * 2 + stacks.on_deck
        _, first_stack, self.of_stack = np.unique(keys, return_index=True, return_inverse=True)
        self._bay, self._on_deck = stacks.bay_index[first_stack], stacks.on_deck[first_stack]
        slots = work.ship.slots
        plugs = np.zeros((slots.shape[0], slots.shape[1] + 1))
        plugs[slots.stack, slots.level] = slots.plugs > 0
        self._plugs_from_level = plugs[:, ::-1].cumsum(axis=1)[:, ::-1]

    def __len__(self) -> int:
        return len(self._bay)

    def _total(self, by_stack: Floats) -> Floats:
        return np.bincount(self.of_stack, by_stack, len(self)).astype(float)

    def _free_plugs(self, tops: Tops) -> Floats:
        plugs: Floats = self._plugs_from_level[np.arange(len(self.of_stack)), tops.level[:, FULL]]
        return np.minimum(plugs, tops.free_cells)

    def choose(self, tops: Tops, waiting: Ints, given_up: Mask) -> tuple[int, int] | None:
        """The zone for the next lot of one port's containers, and how many of them the cranes allow there."""
        cargo, stacks = self._work.cargo, self._work.ship.stacks
        port, needs_plug = int(cargo.discharge_in[waiting[0]]), cargo.needs_plug[waiting]
        fits = np.zeros(len(stacks), dtype=bool)
        if cargo.is_long[waiting].any():
            fits |= tops.has_slot(True)
        if not cargo.is_long[waiting].all():
            fits |= tops.has_slot(False) & ~tops.holds_long
        is_open = fits & tops.suits(port) & self._kinds.open_to(waiting)
        plugs = self._free_plugs(tops) * is_open
        free = plugs if needs_plug.all() else tops.free_cells * is_open
        room = self._total(free)
        if not (usable := (room > 0) & ~given_up).any():
            return None

        room, wanted = np.maximum(room, 1), cargo.teu[waiting].sum() / 2
        stacks_in_block = np.bincount(stacks.block)[stacks.block]
        spoilt = self._total(tops.spoilt_cells(port) / stacks_in_block)
        # What a hold denies to others on its deck, the port's own cargo may use.
        score = spoilt / np.minimum(wanted, np.where(self._on_deck, room, 2 * room))
        score += self._total(tops.slack(port) * free) / room
        plugs_used = np.minimum(self._total(plugs), needs_plug.sum())
        plugs_buried = (self._total(plugs) - plugs_used) / room
        score += PLUG_PRICE * (plugs_buried - plugs_used / max(needs_plug.sum(), 1))
        others = self._work.movable & ~tops.stowage.is_aboard
        others[waiting] = False
        score += DEMAND_PRICE * self._total(self._kinds.demand(np.flatnonzero(others)) * free) / room

        lot = min(wanted, LOT_CELLS) / wanted
        open_cells = tops.free_cells * (tops.nearest <= tops.horizon)
        free_by_bay = np.bincount(stacks.bay_index, open_cells, len(self._work.ship.bays)).astype(float)
        strain = self._bearing.strain(tops.stowage, free_by_bay, lot * cargo.weight_t[waiting].sum())
        crane_room = self._workload.room(tops.stowage, port)[self._bay]
        overload = np.clip(1 - crane_room / min(len(waiting), 8), 0, None)
        score += STRAIN_PRICE * strain[self._bay] + CRANE_PRICE * np.log2(1 + overload)
        zone = int(np.where(usable, score, np.inf).argmin())
        return zone, int(crane_room[zone]) if crane_room[zone] >= 2 else 16

    def sides(self, tops: Tops, zone: int, port: int) -> tuple[Ints, Ints]:
        """The zone's open stacks in the order of filling: from the side that is lighter, and from the other."""
        stacks, stowage = self._work.ship.stacks, tops.stowage
        open_stacks = np.flatnonzero((self.of_stack == zone) & tops.suits(port))
        keys = (abs(stacks.y), self._free_plugs(tops), -tops.level[:, FULL], tops.first_out)
        in_order = open_stacks[np.lexsort([key[open_stacks] for key in keys])]
        in_bay = stowage.is_aboard & (stacks.bay_index[stowage.stack] == self._bay[zone])
        heeling = self._work.cargo.weight_t[in_bay] @ stacks.y[stowage.stack[in_bay]]
        towards_heavy = stacks.y[in_order] * (1 if heeling >= 0 else -1)
        light, heavy = (np.argsort(is_last, kind="stable") for is_last in (towards_heavy > 0, towards_heavy < 0))
        return in_order[light], in_order[heavy]
