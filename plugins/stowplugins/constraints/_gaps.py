"""What the rules about distance have in common."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from stowcore import Apart, Form, Mask, NotChecked, Spacing, Vessel

TOUCHING_M = -0.1
"""Vessel data put neighbouring rows as little as 2.43 m apart, less than a box's width. That is no overlap."""
WIDTH_M = 2.438


def apart(ship: Vessel, these: Mask, those: Mask, spacing: Spacing, message: str) -> Iterator[Form]:
    """Each of `these` keeps `spacing` from each of `those`; a container may be among both."""
    if these.any() and those.any():
        only_these, only_those, both = range(3)
        kinds = np.select([these & those, these, those], [both, only_these, only_those], -1)
        pairs = ((only_these, only_those), (only_these, both), (both, only_those), (both, both))
        yield Apart(kinds, dict.fromkeys(pairs, spacing), message)
        yield from if_estimated(ship)


def if_estimated(ship: Vessel) -> Iterator[Form]:
    if {"x", "y"} & set(ship.estimated):
        yield NotChecked("the distances rest on slot centres that are estimated")
