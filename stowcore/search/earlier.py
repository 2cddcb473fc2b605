"""What a step knows of the plan that this one starts from."""

from __future__ import annotations

import attrs

from stowcore.model.arrays import Floats, Ints, Mask


@attrs.frozen(eq=False)
class Earlier:
    slot: Ints
    """Where each of the call's containers stood on departure; ASHORE if it was not aboard."""
    is_restowed: Mask
    """Through cargo that was lifted at this call. It is movable again."""
    tanks: Floats
    filled_later: tuple[Ints, ...]
    """The slots that were loaded at the next call, at the one after, and so on."""
