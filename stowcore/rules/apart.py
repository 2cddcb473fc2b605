"""The form for kinds of container that keep their distance."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

import attrs
import numpy as np

from stowcore.model.arrays import Ints, Mask
from stowcore.model.size_type import WIDTH_M
from stowcore.physics.stowage import Stowage
from stowcore.rules.forms import INF, Form, as_ints
from stowcore.rules.violation import ReadOnly

NEVER = 1000
"""More bulkheads or tiers than any ship has."""
SIDES = ("anywhere", "above", "port", "starboard", "ahead", "astern")


@attrs.frozen
class Distance:
    """Two containers are far enough apart if they are so either fore and aft or athwartships.

    Gaps are between their nearest faces, so a negative one means an overlap.
    """

    along_m: float = INF
    across_m: float = INF
    or_bulkheads: int = NEVER
    """So many bulkheads between them are enough, whatever the gap."""
    and_bulkheads: int = 0
    """`along_m` counts only with so many bulkheads between them,"""
    clear_of_bulkhead_m: float = 0.0
    """and each this far from the bulkhead that faces the other."""
    or_tiers: int = NEVER
    """Being so many tiers apart is enough."""
    side: Literal["anywhere", "above", "port", "starboard", "ahead", "astern"] = attrs.field(
        default="anywhere", validator=attrs.validators.in_(SIDES)
    )
    """It binds only where the second of the pair lies to this side of the first."""


@attrs.frozen
class Spacing:
    """The distance to keep when both are on deck, both in holds, or one in each; None is no restriction."""

    on_deck: Distance | None = None
    below_deck: Distance | None = None
    across_deck: Distance | None = None


@attrs.frozen(eq=False)
class Apart(Form):
    """Counts each pair of containers that is nearer than `spacings[kind of one, kind of the other]` allows."""

    kinds: Ints = attrs.field(converter=as_ints, metadata={"one_a": "container"})
    """Numbered from 0; -1 is free of the rule."""
    spacings: Mapping[tuple[int, int], Spacing] = attrs.field(converter=ReadOnly)
    """One order of each pair is enough."""
    message: str = "{container} at {position} is too near {other}"


def too_near(stowage: Stowage, first: Ints, second: Ints, spacing: Spacing) -> Mask:
    """[first, second]: whether those two containers break `spacing`."""
    slots, length = stowage.ship.slots, stowage.cargo.length_m
    a, b = stowage.slot[first][:, None], stowage.slot[second][None, :]
    half_a, half_b = length[first][:, None] / 2, length[second][None, :] / 2
    ahead, to_starboard, up = slots.x[b] - slots.x[a], slots.y[b] - slots.y[a], slots.tier[b] - slots.tier[a]
    bulkheads = np.abs(slots.hold[b] - slots.hold[a])
    room_ahead, room_astern = slots.fore_bulkhead_x - slots.x, slots.x - slots.aft_bulkhead_x
    from_bulkhead = np.minimum(
        np.where(ahead > 0, room_ahead[a], room_astern[a]) - half_a,
        np.where(ahead > 0, room_astern[b], room_ahead[b]) - half_b,
    )
    sides = dict(zip(SIDES, (True, up > 0, to_starboard < 0, to_starboard > 0, ahead > 0, ahead < 0), strict=True))
    on_deck = slots.on_deck[a].astype(int) + slots.on_deck[b]
    near = np.zeros(on_deck.shape, dtype=bool)
    for count, distance in enumerate((spacing.below_deck, spacing.across_deck, spacing.on_deck)):
        if distance:
            along = (np.abs(ahead) - half_a - half_b >= distance.along_m) & (bulkheads >= distance.and_bulkheads)
            if distance.clear_of_bulkhead_m:
                along &= from_bulkhead >= distance.clear_of_bulkhead_m
            far = along | (np.abs(to_starboard) - WIDTH_M >= distance.across_m) | (bulkheads >= distance.or_bulkheads)
            near |= (on_deck == count) & sides[distance.side] & ~far & (np.abs(up) < 2 * distance.or_tiers)
    near &= first[:, None] != second
    return near
