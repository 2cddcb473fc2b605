"""A loaded ship."""

from __future__ import annotations

from functools import cached_property

import attrs
import numpy as np

from stowcore.model.arrays import Floats, Ints, Mask, column, sealed
from stowcore.model.call_cargo import CallCargo
from stowcore.model.container import Container, Position
from stowcore.model.vessel import Vessel
from stowcore.physics.condition import Condition
from stowcore.physics.rehandles import rehandled
from stowcore.physics.stacking import Stacking, stack_up
from stowcore.physics.weights import CENTRE_OF_BOX, Weights


def _slots(values: Ints) -> Ints:
    return column(values, int)


def _tonnes(values: Floats) -> Floats:
    return column(values, float)


@attrs.frozen(eq=False, slots=False)
class Stowage:
    """Where each container of a call is, and what each tank holds."""

    ship: Vessel = attrs.field(repr=False)
    cargo: CallCargo = attrs.field(repr=False)
    slot: Ints = attrs.field(converter=_slots)
    """For each container, an index into `ship.slots`, or ASHORE."""
    tanks: Floats = attrs.field(converter=_tonnes)
    """Tonnes in each of `ship.tanks`."""

    @cached_property
    def is_aboard(self) -> Mask:
        return sealed(self.slot >= 0)

    @cached_property
    def stack(self) -> Ints:
        """For each container, an index into `ship.stacks`, or ASHORE."""
        return sealed(np.where(self.is_aboard, self.ship.slots.stack[self.slot], self.slot))

    @cached_property
    def _stacking(self) -> Stacking:
        return stack_up(self.ship, self.cargo, self.slot)

    @cached_property
    def floor_z(self) -> Floats:
        """NaN for containers ashore."""
        return self._stacking.floor_z

    @cached_property
    def top_z(self) -> Floats:
        """The highest point of each container, over-height included."""
        return sealed(self.floor_z + self.cargo.height_m + self.cargo.over_height_m)

    @property
    def below(self) -> Ints:
        """[container, end]: the nearest container under that end, or -1."""
        return self._stacking.below

    @cached_property
    def is_on_top(self) -> Mask:
        """Aboard, with nothing above it in its stack."""
        on_top = self.is_aboard.copy()
        on_top[self.below[self.below >= 0]] = False
        return sealed(on_top)

    @cached_property
    def is_rehandled(self) -> Mask:
        """Through cargo that must be lifted to get from the arrival to this stowage."""
        return sealed(rehandled(self.ship, self.cargo.arrival_slot, self.slot, self.cargo.discharged_slots))

    @property
    def ballast_t(self) -> float:
        return float(sum(t for tank, t in zip(self.ship.tanks, self.tanks, strict=True) if tank.contents == "ballast"))

    @cached_property
    def cargo_weights(self) -> Weights:
        aboard = self.is_aboard
        centre_z = self.floor_z + CENTRE_OF_BOX * self.cargo.height_m
        return Weights.in_slots(self.ship, self.slot[aboard], self.cargo.weight_t[aboard], centre_z[aboard])

    @cached_property
    def condition(self) -> Condition | None:
        """None if the vessel lacks the data to be floated."""
        if self.ship.lacks_for_stability:
            return None
        return Condition(self.ship, Weights.of_ship(self.ship, self.tanks) + self.cargo_weights)

    def position(self, container: int) -> Position | None:
        return self.ship.slots.position(int(self.slot[container])) if self.slot[container] >= 0 else None

    def containers(self) -> tuple[Container, ...]:
        """Everything aboard, each with its position, in the order of the slots."""
        aboard = np.flatnonzero(self.is_aboard)
        order = aboard[np.argsort(self.slot[aboard], kind="stable")]
        return tuple(attrs.evolve(self.cargo[index], position=self.position(index)) for index in order.tolist())
