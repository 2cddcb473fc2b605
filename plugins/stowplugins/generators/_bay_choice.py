"""What speaks for one bay over another: the cranes' workload, and where the hull can bear the cargo."""

from __future__ import annotations

import numpy as np

from stowcore import Condition, Floats, Hull, Ints, Stowage, Weights, Workbench, crane_groups

TRIM_SCALE_M = 3.0
"""This much trim counts like a strength limit that is just reached."""
LEAST_CRANE_MOVES = 12
"""A crane's share that is not worth splitting."""


class Workload:
    """Moves by neighbouring bays, at this call and at each container's port of discharge."""

    def __init__(self, work: Workbench, tolerance: float) -> None:
        self._cargo, self._slots, self._tolerance = work.cargo, work.ship.slots, tolerance
        own, ahead = crane_groups(work.ship)
        self._in_group = (own[:, None] == own) | (own[:, None] == ahead)

    def room(self, stowage: Stowage, port: int) -> Floats:
        """How many more containers for that port each bay takes before a crane has more than its share."""
        cargo, voyage = self._cargo, self._cargo.voyage
        loaded = stowage.slot[stowage.is_aboard & ~cargo.is_staying]
        here = np.concatenate([cargo.discharged_slots, cargo.arrival_slot[cargo.is_lifted], loaded])
        moves_here = len(cargo.discharged_slots) + cargo.is_new.sum() + 2 * cargo.is_lifted.sum()
        moves_there, cranes_there = int((cargo.discharge_in == port).sum()), cargo.call.cranes
        if voyage:
            call = (cargo.call_index + port) % len(voyage.calls)
            moves_there = int(
                (voyage.loaded_at == call).sum() + (voyage.discharged_at % len(voyage.calls) == call).sum()
            )
            cranes_there = voyage.calls[call].cranes
        there = stowage.slot[stowage.is_aboard & (cargo.discharge_in == port)]
        room: Floats = np.minimum(
            self._room(here, moves_here / cargo.call.cranes), self._room(there, moves_there / cranes_there)
        )
        return room

    def _room(self, worked_slots: Ints, share: float) -> Floats:
        moves = self._in_group @ np.bincount(self._slots.bay_index[worked_slots], minlength=len(self._in_group))
        busiest: Floats = (self._in_group * moves[:, None]).max(axis=0).astype(float)
        return max((1 + self._tolerance) * share, LEAST_CRANE_MOVES) - busiest


class Bearing:
    """Trim and the use of each strength limit, as linear functions of the tonnes in each bay."""

    def __init__(self, work: Workbench) -> None:
        self._ship, self._cargo = work.ship, work.cargo
        forms = [form for rule in work.rules for form in rule.forms if isinstance(form, Hull)]
        self._girder = [form for form in forms if form.by_section and form.figure != "torsion"]
        self._tanks = work.stowage.tanks
        self._slopes: Floats | None = None
        if not work.ship.lacks_for_stability:
            self._linearise()

    def _linearise(self) -> None:
        ship, slots = self._ship, self._ship.slots
        cells = np.bincount(ship.stacks.bay_index, ship.stacks.levels, len(ship.bays))
        self._about = self._cargo.weight_t.sum() * cells / cells.sum()
        bays, first_slots = np.unique(slots.bay_index, return_index=True)
        empty = Weights.of_ship(ship, self._tanks)

        def use(tonnes: Floats) -> Floats:
            cargo = Weights.in_slots(ship, first_slots, tonnes[bays], np.zeros(len(bays)))
            moment_x = float(tonnes @ [bay.x for bay in ship.bays])
            level = Weights(cargo.tonnes, moment_x, 0.0, 0.0, cargo.section_tonnes, 0 * cargo.section_tonnes)
            condition = Condition(ship, empty + level)
            shares = [1 + form.overshoot(condition).ravel() / 100 for form in self._girder]
            figures: Floats = np.concatenate([[condition.trim / TRIM_SCALE_M], *shares])
            return np.where(np.isfinite(figures), figures, 0.0)

        self._use = use(self._about)
        # A tonne is taken from the ship at large for each tonne added, so that the displacement stays.
        shifts = np.eye(len(cells)) - cells / cells.sum()
        self._slopes = np.column_stack([use(self._about + shift) - self._use for shift in shifts])

    def strain(self, stowage: Stowage, free_cells: Floats, lot_t: float) -> Floats:
        """For each bay, how much worse than the best it is for the next lot. The rest is taken to spread evenly."""
        bays = len(self._ship.bays)
        if self._slopes is None or not free_cells.any():
            return np.zeros(bays)
        weight_t, aboard = self._cargo.weight_t, stowage.is_aboard
        tonnes = np.bincount(self._ship.slots.bay_index[stowage.slot[aboard]], weight_t[aboard], bays)
        tonnes = tonnes + max(weight_t[~aboard].sum() - lot_t, 0.0) * free_cells / free_cells.sum()
        use = (self._use + self._slopes @ (tonnes - self._about))[:, None] + lot_t * self._slopes
        penalty = use[0] ** 2 + (np.maximum(use[1:], 0) ** 6).sum(axis=0) ** (1 / 3)
        strain: Floats = (penalty - penalty.min()) * self._about.sum() / max(lot_t, 1.0)
        return strain
