from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import CallCargo, Form, Hull, Vessel


@attrs.frozen
class Trim:
    """The trim, positive by the stern, stays within a band.

    Wrong: 0.2 m by the bow.
    Right: even keel, or up to 0.5 m by the stern.
    """

    min: float = attrs.field(default=0.0, metadata={"help": "Metres by the stern; negative is by the bow."})
    max: float = attrs.field(default=0.5, metadata={"help": "Metres by the stern."})

    def __attrs_post_init__(self) -> None:
        if self.min > self.max:
            raise ValueError(f"min is {self.min:g}, above max {self.max:g}; lower one or raise the other")

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        yield Hull("trim", "the trim is {value:.3f} m; the limit is {limit:.2f} m", min=self.min, max=self.max)
