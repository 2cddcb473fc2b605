"""Limits that belong to a port."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import attrs
import numpy as np
from attrs.validators import gt, optional

from stowcore import (
    Call,
    CallCargo,
    Cargo,
    Ceiling,
    Form,
    NotChecked,
    Vessel,
)


def next_call(cargo: CallCargo) -> Call | None:
    """The ship arrives there as she leaves here, so its limits bind this departure too."""
    if cargo.voyage:
        return cargo.voyage.calls[(cargo.call_index + 1) % len(cargo.voyage.calls)]
    return next((Call(port) for port in cargo.pod[cargo.discharge_in == 1].tolist()), None)


@attrs.frozen
class HeightByPort:
    """The parameters of a rule about height above the water."""

    ports: Mapping[str, float] = attrs.field(
        factory=dict, metadata={"help": "Metres above the water by port, on arrival and on departure: { DEHAM = 52 }."}
    )
    max_m: float | None = attrs.field(
        default=None, validator=optional(gt(0)), metadata={"help": "A limit on every departure that the rule is for."}
    )

    def __attrs_post_init__(self) -> None:
        if self.max_m is None and not self.ports:
            raise ValueError("it sets no limit; add ports = { DEHAM = 52 }, for example, or max_m")
        if wrong := [port for port, metres in self.ports.items() if metres <= 0]:
            raise ValueError(f"the limit for {', '.join(wrong)} must be above zero")

    def limit_m(self, cargo: CallCargo) -> float | None:
        """A stowage checked at no known port is held to the lowest limit."""
        leg = [call.port.upper() for call in (cargo.call, next_call(cargo)) if call]
        limits = [metres for port, metres in self.ports.items() if port.upper() in leg or not leg[0].strip("?")]
        return min([*limits, self.max_m] if self.max_m else limits, default=None)

    def review(self, ship: Vessel, cargo: Cargo) -> Iterator[str]:
        served = {port.upper() for port in (*cargo.pol.tolist(), *cargo.pod.tolist())}
        if self.ports and not served & {port.upper() for port in self.ports}:
            yield f"no cargo is from or for any of its ports, {', '.join(self.ports)}"


def deck_cargo_within(ship: Vessel, height_m: float, limit_name: str) -> Iterator[Form]:
    """No deck container rises more than `height_m` above the water abreast of it."""
    slots = ship.slots
    message = (
        f"{{container}} at {{position}} reaches {{value:.2f}} m above the keel; {limit_name} allows {{limit:.2f}} m"
    )
    yield Ceiling(np.where(slots.on_deck, height_m, np.inf), message, rise=slots.on_deck, at_x=slots.x)
    if ship.lacks_for_stability:
        yield NotChecked(ship.lacks_for_stability)
