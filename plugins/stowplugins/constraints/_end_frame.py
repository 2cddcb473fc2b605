"""The loads in the end frames of one deck stack, as factors on each tier's weight and wind. See docs/lashing.md."""

from __future__ import annotations

import math
from typing import NamedTuple

import attrs
import numpy as np

from stowcore import (
    Floats,
    LashingGear,
)
from stowplugins.constraints._roll import G, Roll

CENTRE_OF_GRAVITY = 0.45
CENTRE_OF_WIND = 0.5
CASTINGS_APART_M = 2.26
WALL_STIFFNESS_KN_MM = (15.7, 3.7)
"""The closed end and the door end. Which way a container faces is not planned, so both are tried."""


class Factors(NamedTuple):
    """[place in the frame, tier of the container]: the kN that a tonne there adds, and that a kN of wind adds."""

    per_tonne: Floats
    per_wind_kn: Floats


@attrs.frozen
class EndFrame:
    """One end of a stack of equally high containers. It bears half of each."""

    roll: Roll
    gear: LashingGear
    base_z: float
    tiers: int
    lashed_tiers: int
    box_height_m: float

    def factors(self) -> dict[str, Factors]:
        """By kind of load, with a row for each tier and end wall."""
        centre_z = self.base_z + (np.arange(self.tiers) + CENTRE_OF_GRAVITY) * self.box_height_m
        across = self.roll.across_m_s2(centre_z)
        inertia, wind = (
            [self._per_kn(centre, stiffness) for stiffness in WALL_STIFFNESS_KN_MM]
            for centre in (CENTRE_OF_GRAVITY, CENTRE_OF_WIND)
        )
        on_corner = np.triu(np.ones((self.tiers, self.tiers))) * G / 4
        weight = {"corner post": np.triu(on_corner, 1), "lift-off": -on_corner * math.cos(self.roll.angle_rad)}
        return {
            load: Factors(
                np.concatenate([wall[load] * across / 2 + weight.get(load, 0.0) for wall in inertia]),
                np.concatenate([wall[load] / 2 for wall in wind]),
            )
            for load in inertia[0]
        }

    def _per_kn(self, centre: float, wall_stiffness: float) -> dict[str, Floats]:
        """[place, tier]: the loads from 1 kN across the frame, at `centre` of that tier's height."""
        place, tier = np.arange(self.tiers)[:, None], np.arange(self.tiers)
        lashed, angle = min(self.lashed_tiers, self.tiers), math.radians(self.gear.rod_angle_deg)
        unlashed_racking = np.where(tier == place, centre, tier > place)
        # The rod gives as far as the walls under its top do together, and that settles its share.
        rod_stiffness = self.gear.rod_stiffness_kn_mm * math.cos(angle) ** 2
        held = unlashed_racking[:lashed].sum(axis=0) / (lashed + wall_stiffness / rod_stiffness)
        relief = held * (place < lashed)
        tiers_of_arm = np.where(tier >= place, tier - place + centre, 0.0) - relief * (lashed - place)
        on_corner = tiers_of_arm * self.box_height_m / CASTINGS_APART_M
        from_above = np.vstack([on_corner[1:], np.zeros(self.tiers)])
        racking = unlashed_racking - relief
        return {
            "racking": np.vstack([racking, -racking[:lashed]]),
            "corner post": from_above + relief * math.tan(angle),
            "lift-off": on_corner,
            "twistlock shear": ((tier >= place) - relief) / 2,
            "rod": held[None, :] / math.cos(angle),
        }


def governing(factors: Factors, limit_kn: float, heaviest_t: float, most_wind_kn: float) -> Factors:
    """Without the places that cannot reach the limit, or that another exceeds whatever the stack holds."""
    per_tonne, per_wind = factors
    rows = np.unique(np.hstack([per_tonne, per_wind]), axis=0)
    most = np.repeat([heaviest_t, most_wind_kn], per_tonne.shape[1])
    is_exceeded = (rows[:, None] <= rows).all(axis=2).sum(axis=1) > 1
    return Factors(*np.hsplit(rows[~is_exceeded & (np.maximum(rows, 0) @ most > limit_kn)], 2))
