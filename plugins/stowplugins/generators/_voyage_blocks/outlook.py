"""What the rules' forms say of the rest of the voyage. It is worked out once, at the first call."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from stowcore import (
    ASHORE,
    FULL,
    Above,
    Ashore,
    CallCargo,
    Ceiling,
    Floats,
    Form,
    Hull,
    Ints,
    Mask,
    Placement,
    Sum,
    Vessel,
    Voyage,
    Workbench,
)
from stowplugins.generators._voyage_blocks.legs import Leg

_MOST_RESOURCES = 12


@attrs.frozen(eq=False)
class Resource:
    """Something of which each block has only so much: plugs, a zone's slots, the weight that its stacks bear."""

    use: Floats
    """By container of the voyage."""
    supply: Floats
    """By block."""
    allowed: Mask | None = None
    """The slots that it consists of, if it does."""

    @property
    def sorts_cargo(self) -> bool:
        """Only some containers need it, so they make lots of their own."""
        return self.allowed is not None and not self.use.all()


@attrs.frozen(eq=False)
class Outlook:
    """Unlike the rest of the planner, this counts calls from the voyage's first."""

    voyage: Voyage
    legs: tuple[Leg, ...]
    resources: tuple[Resource, ...]
    ashore_cost: Floats
    rehandle_cost: float
    ballast_cost: float
    ceilings: tuple[Ceiling, ...]

    @classmethod
    def of(cls, work: Workbench) -> Outlook:
        voyage, ship = work.cargo.voyage, work.ship
        assert voyage
        everything = np.arange(len(voyage.cargo))
        rules = work.foresee(_offered(voyage, work.cargo.call_index, everything))
        hard = [form for rule in rules if rule.severity == "hard" for form in rule.forms]
        costs = [(rule.weight, form) for rule in rules if rule.severity == "cost" for form in rule.forms]
        count = min(voyage.calls_to_plan or len(voyage.calls), len(voyage.calls))
        legs = tuple(Leg.of(voyage, n, work.foresee(_offered(voyage, n, everything[:0]))) for n in range(count))
        covers_cost = [weight for weight, form in costs if isinstance(form, Above) and "cover" in form.reach]
        ashore_cost = [weight * form.values for weight, form in costs if isinstance(form, Ashore)]
        return cls(
            voyage,
            legs,
            tuple(_resources(ship, voyage, hard))[:_MOST_RESOURCES],
            np.sum(ashore_cost, axis=0) if ashore_cost else np.full(len(everything), 1000.0),
            sum(covers_cost) or 100.0,
            sum(weight for weight, form in costs if isinstance(form, Hull) and form.figure == "ballast") or 0.2,
            tuple(form for form in hard if isinstance(form, Ceiling)),
        )

    def least_waterline(self, ceiling: Ceiling, first_leg: int, last_leg: int) -> float:
        """The lowest that the water will stand, where the ceiling reads it, on those legs; the last is excluded."""
        at_x = float(np.broadcast_to(ceiling.at_x, ceiling.max_z.shape)[np.isfinite(ceiling.max_z)].max(initial=0))
        return min(leg.waterline(at_x) for leg in self.legs[first_leg:last_leg])

    def headroom(self, first_leg: int, last_leg: int) -> Floats:
        """How high each stack may be built with cargo that is aboard on those legs."""
        ship = self.voyage.vessel
        top_z = np.full(len(ship.stacks), np.inf)
        for form in self.ceilings:
            lift = form.rise * self.least_waterline(form, first_leg, last_leg) if form.floats else 0.0
            np.minimum.at(top_z, ship.slots.stack, form.max_z + lift)
        headroom: Floats = top_z - ship.stacks.base_z
        return headroom


def _offered(voyage: Voyage, index: int, members: Ints) -> CallCargo:
    """Those containers, as if all were offered at that call."""
    return CallCargo(
        tuple(voyage.cargo[member] for member in members.tolist()),
        call=voyage.calls[index],
        call_index=index,
        voyage=voyage,
        voyage_index=members,
        discharge_in=np.maximum(voyage.discharged_at[members] - index, 1),
        arrival_slot=np.full(len(members), ASHORE),
        is_lifted=np.zeros(len(members), dtype=bool),
        arrival_tanks=np.zeros(len(voyage.vessel.tanks)),
        blocked=voyage.blocked,
    )


def teu_in_blocks(ship: Vessel, usable: Mask) -> Floats:
    """What each block holds in those slots, as 20's or as 40's, whichever is more in each cell."""
    slots = ship.slots
    as_long = np.bincount(slots.cell, 2 * (usable & (slots.part == FULL)))
    per_cell = np.maximum(as_long, np.bincount(slots.cell, usable & (slots.part != FULL)))
    block = np.zeros(len(per_cell), dtype=int)
    block[slots.cell] = slots.block
    return np.bincount(block, per_cell, 2 * ship.stacks.hatch_count).astype(float)


def _resources(ship: Vessel, voyage: Voyage, hard: Sequence[Form]) -> Iterator[Resource]:
    cargo, slots = voyage.cargo, ship.slots
    for form in hard:
        if (
            isinstance(form, Placement)
            and form.on_top is None
            and (form.containers > 0).any()
            and (form.slots > 0).any()
        ):
            barred = form.containers > 0
            yield Resource((barred * cargo.teu).astype(float), teu_in_blocks(ship, form.slots <= 0), form.slots <= 0)
    for form in hard:
        if isinstance(form, Sum) and form.kinds is None and np.ndim(form.values) == 1 and form.groups.ndim == 1:
            factors, counted = np.broadcast_to(form.factors, len(slots)), form.groups >= 0
            if form.values.min(initial=0) < 0 or factors.min() < 0 or not counted.any() or not form.values.any():
                continue
            # A group's limit is shared out evenly over its slots, and a block with an uncounted slot has no limit.
            limit = np.broadcast_to(np.subtract(form.max, form.start), form.shape)[0]
            share = np.where(
                counted,
                (limit / np.maximum(np.bincount(form.groups[counted], minlength=len(limit)), 1))[form.groups],
                np.inf,
            )
            supply = np.bincount(slots.block, share, 2 * ship.stacks.hatch_count)
            long_factor, short_factor = (
                factors[counted & part].mean() if (counted & part).any() else 0.0
                for part in (slots.part == FULL, slots.part != FULL)
            )
            use = form.values * np.where(cargo.is_long, long_factor, short_factor)
            if np.isfinite(supply).any() and use.any():
                per_teu = use.sum() / cargo.teu[use > 0].sum()
                yield Resource(use / per_teu, supply / per_teu)
