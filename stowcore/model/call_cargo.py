"""The cargo of one call, with what a rule needs to know about that call."""

from __future__ import annotations

from functools import cached_property

import attrs
import numpy as np

from stowcore.model.arrays import Floats, Ints, Mask, column, seal_fields
from stowcore.model.cargo import Cargo
from stowcore.model.container import Position
from stowcore.model.layout import ASHORE
from stowcore.model.voyage import Call, Voyage


@attrs.frozen(eq=False, slots=False, kw_only=True)
class CallCargo(Cargo):
    """Everything that may be aboard on departure: the through cargo and this call's load list."""

    call: Call
    call_index: int = 0
    voyage: Voyage | None = attrs.field(default=None, repr=False)
    """None when a stowage is checked on its own."""
    voyage_index: Ints = attrs.field(factory=lambda: np.zeros(0, dtype=int))
    """Each container's place in `voyage.cargo`."""
    discharge_in: Ints
    """How many calls ahead each container leaves, 1 for the next; all 0 if the rotation is not known."""
    arrival_slot: Ints
    """ASHORE for the containers offered here."""
    is_lifted: Mask
    """Through cargo that the discharge forces off the ship. It may go back anywhere, but it must go back."""
    discharged_slots: Ints = attrs.field(factory=lambda: np.zeros(0, dtype=int))
    arrival_tanks: Floats
    given_blocked: tuple[Position, ...] = attrs.field(default=(), alias="blocked")

    def __attrs_post_init__(self) -> None:
        seal_fields(self)

    @cached_property
    def blocked(self) -> tuple[Position, ...]:
        """The cells that may take no container: those marked so, and those that a break-bulk piece fills."""
        pieces = (piece for box in self.containers if box.position for piece in box.break_bulk)
        return (*self.given_blocked, *(cell for piece in pieces for cell in piece.clear_cells))

    @cached_property
    def is_new(self) -> Mask:
        """Offered at this call."""
        return column(self.arrival_slot == ASHORE, bool)

    @cached_property
    def is_staying(self) -> Mask:
        """Through cargo that need not be touched."""
        return column(~self.is_new & ~self.is_lifted, bool)

    @property
    def has_rotation(self) -> bool:
        return bool(self.discharge_in.all())
