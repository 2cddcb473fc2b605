from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Literal

import attrs
import numpy as np
from attrs.validators import ge, gt

from stowcore import (
    AFT,
    FORE,
    FULL,
    CallCargo,
    Floats,
    Form,
    LashingGear,
    Mask,
    NotChecked,
    Sum,
    Vessel,
    size_type,
)
from stowplugins.constraints._end_frame import EndFrame, Factors, governing
from stowplugins.constraints._roll import Roll, design_gm

FITTING_SHARE = 0.85
"""The part of a fitting's safe working load that may be used."""
CASTING_TENSION_KN = 250.0
ROOM_TO_LASH_M = 0.5


@attrs.frozen
class Lashing:
    """Racking, corner-post load, lift-off and the loads in rods and twistlocks stay within limits in each deck stack.

    The forces are those of roll and wind at the vessel's `lashing.design_gm`, or the call's `lashing_gm`; `max-gm`
    holds the ship to it. This is a planning aid, and the Cargo Securing Manual governs. See docs/lashing.md.

    Wrong: 30 t in the fifth tier of an outboard stack, over empties.
    Right: the 30 t at the bottom.
    """

    racking_kn: float = attrs.field(default=150.0, validator=gt(0), metadata={"help": "The limit for an end wall."})
    corner_post_kn: float = attrs.field(default=848.0, validator=gt(0), metadata={"help": "The limit in compression."})
    wind_kn_m2: float = attrs.field(default=1.0, validator=ge(0), metadata={"help": "On a container's side."})
    wind_on: Literal["outboard", "all"] = attrs.field(
        default="outboard", metadata={"help": "The stacks that the wind reaches; all, for a deck with gaps in it."}
    )

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        gm = design_gm(ship, cargo.call)
        if not (ship.lashing and gm and (roll := Roll.of(ship, gm))):
            lack = "lacks its lpp, beam, depth or block_coefficient" if ship.lashing else "has no lashing table"
            yield NotChecked(f"the vessel {lack}")
            return
        if "z" in ship.estimated:
            yield NotChecked("the vessel's slot centres are estimated in z")
        elif len(cargo):
            for bears, boxes, when, is_lashed in _frames(ship, cargo):
                frames = _end_frames(ship, cargo, ship.lashing, roll, bears, is_lashed)
                yield from self._sums(ship, cargo, ship.lashing, frames, bears, boxes, when)

    def _limits_kn(self, gear: LashingGear) -> dict[str, float]:
        return {
            "racking": self.racking_kn,
            "corner post": self.corner_post_kn,
            "lift-off": min(CASTING_TENSION_KN, FITTING_SHARE * gear.twistlock_tension_kn),
            "twistlock shear": FITTING_SHARE * gear.twistlock_shear_kn,
            "rod": FITTING_SHARE * gear.rod_kn,
        }

    def _sums(
        self,
        ship: Vessel,
        cargo: CallCargo,
        gear: LashingGear,
        frames: Mapping[int, EndFrame],
        bears: Mask,
        boxes: Mask,
        when: Mask | None,
    ) -> Iterator[Form]:
        slots = ship.slots
        tonnes = boxes * cargo.weight_t
        wind_kn = boxes * self.wind_kn_m2 * cargo.length_m * (cargo.height_m + cargo.over_height_m)
        is_exposed = (ship.stacks.outboard | (self.wind_on == "all"))[slots.stack]
        factors = {frame: frame.factors() for frame in set(frames.values())}
        for load, limit in self._limits_kn(gear).items():
            kept = {frame: governing(own[load], limit, tonnes.max(), wind_kn.max()) for frame, own in factors.items()}
            per_tonne, per_wind = _by_slot(ship, {stack: kept[frame] for stack, frame in frames.items()}) * bears
            if places := len(per_tonne):
                end = np.where(slots.part == AFT, places, 0) if when is None else 0
                groups = 2 * places * slots.stack + end + np.arange(places)[:, None]
                shares = np.concatenate([per_tonne, per_wind * is_exposed])
                yield Sum(
                    np.repeat([tonnes, wind_kn], places, axis=0),
                    np.where(shares != 0, np.tile(groups, (2, 1)), -1),
                    f"the {load} load in the stack under {{position}} is {{value:.0f}} kN; it may be {{limit:.0f}} kN",
                    factors=shares,
                    max=limit,
                    when=when,
                    unit="kN",
                )


def _frames(ship: Vessel, cargo: CallCargo) -> Iterator[tuple[Mask, Mask, Mask | None, bool]]:
    """Each family of end frames: the slots and containers it bears, when it counts, and whether rods can reach it."""
    slots, every, is_short = ship.slots, np.ones(len(cargo), dtype=bool), ~cargo.is_long
    yield slots.on_deck & (slots.part != AFT), every, None, True
    if is_short.any():
        # With no 20' in it, a stack's aft frame repeats its fore one.
        yield slots.on_deck & (slots.part != FORE), every, is_short, True
        gap = 2 * np.array([bay.end_offset for bay in ship.bays]) - size_type("22G1").length_m
        is_tight = (gap < ROOM_TO_LASH_M) & np.array([bay.number % 2 == 0 for bay in ship.bays])
        yield slots.on_deck & (slots.part != FULL) & is_tight[slots.bay_index], is_short, None, False


def _end_frames(
    ship: Vessel, cargo: CallCargo, gear: LashingGear, roll: Roll, bears: Mask, is_lashed: bool
) -> dict[int, EndFrame]:
    """By stack. The tallest container of the whole voyage sets the tier height, so it is the same at every call."""
    stacks, height = ship.stacks, float((cargo.voyage.cargo if cargo.voyage else cargo).height_m.max())
    lashed = [is_lashed * (gear.lashed_tiers if bay.lashed_tiers is None else bay.lashed_tiers) for bay in ship.bays]
    return {
        stack: EndFrame(roll, gear, stacks.base_z[stack], stacks.levels[stack], lashed[stacks.bay_index[stack]], height)
        for stack in np.unique(ship.slots.stack[bears]).tolist()
    }


def _by_slot(ship: Vessel, by_stack: Mapping[int, Factors]) -> Floats:
    """[weight or wind, place, slot]."""
    places = max((len(factors.per_tonne) for factors in by_stack.values()), default=0)
    table = np.zeros((2, places, *ship.slots.shape))
    for stack, factors in by_stack.items():
        count, tiers = factors.per_tonne.shape
        table[:, :count, stack, :tiers] = factors
    return table[:, :, ship.slots.stack, ship.slots.level]
