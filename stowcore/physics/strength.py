"""Still-water shear, bending and torsion at each section, summed from the bow."""

from __future__ import annotations

import numpy as np

from stowcore.model.arrays import Floats, sealed
from stowcore.model.vessel import Vessel
from stowcore.physics.weights import Weights

WATERPLANE_STEP_T = 50.0
"""The waterplane's shape is the buoyancy gained from this much less displacement to this much more."""


def buoyancy(ship: Vessel, displacement: float) -> Floats:
    """Of each section, on an even keel."""
    assert ship.hydrostatics
    rows = ship.hydrostatics.displacement
    place = float(np.interp(displacement, rows, range(len(rows))))
    row = min(int(place), len(rows) - 2)
    low, high = np.array([section.buoyancy[row : row + 2] for section in ship.sections]).T
    lift: Floats = low + (place - row) * (high - low)
    return lift


def shear_and_bending(ship: Vessel, weights: Weights, *, even_keel: bool = False) -> tuple[Floats, Floats]:
    """Unless `even_keel`, the buoyancy is tilted along the waterplane until the moments close."""
    x = np.array([section.x for section in ship.sections])
    net = weights.section_tonnes - buoyancy(ship, weights.tonnes)
    if not even_keel:
        plane = buoyancy(ship, weights.tonnes + WATERPLANE_STEP_T) - buoyancy(ship, weights.tonnes - WATERPLANE_STEP_T)
        if plane.sum() > 0:  # beyond the table there is no waterplane to tilt
            tilt = plane * (x - x @ plane / plane.sum())
            net = net - tilt * (net @ x) / (tilt @ x)
    shear = net.cumsum()
    return sealed(shear), sealed(np.concatenate([[0.0], (shear[:-1] * -np.diff(x)).cumsum()]))


def torsion(ship: Vessel, weights: Weights) -> Floats:
    """Heeling moments less the righting moment, which the sections share as they share the buoyancy."""
    lift = buoyancy(ship, weights.tonnes)
    twist: Floats = (weights.section_moment_y - weights.moment_y * lift / max(lift.sum(), 1e-9)).cumsum()
    return sealed(twist)
