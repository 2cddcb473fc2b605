from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import CallCargo, Form, Hull, Vessel


@attrs.frozen
class Heel:
    """The ship lies upright, within a small angle either way.

    Wrong: one degree to port.
    Right: 0.3 degrees to either side.
    """

    max: float = attrs.field(default=0.5, validator=attrs.validators.ge(0), metadata={"help": "Degrees."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        yield Hull("heel", "the heel is {value:.2f} degrees; the limit is {limit:.2f}", min=-self.max, max=self.max)
