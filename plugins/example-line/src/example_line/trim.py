import attrs
import numpy as np

from stowcore import Workbench

_CANDIDATES = 50


@attrs.frozen
class Trim:
    """Trim the ship by exchanging containers of one port and type, each with the partner that helps most."""

    target: float = attrs.field(default=0.25, metadata={"help": "Metres by the stern."})
    within: float = attrs.field(default=0.01, metadata={"help": "How near the target is near enough."})

    def run(self, work: Workbench) -> None:
        cargo = work.cargo
        boxes = np.flatnonzero(work.movable & work.stowage.is_aboard)
        iso_type = np.array([box.iso_type for box in cargo])
        for box in boxes[np.argsort(-cargo.weight_t[boxes], kind="stable")]:
            now = work.stowage
            if now.condition is None or abs(error := now.condition.trim - self.target) <= self.within:
                return
            alike = boxes[(cargo.pod[boxes] == cargo.pod[box]) & (iso_type[boxes] == iso_type[box])]
            x = work.ship.slots.x[now.slot]
            forward_moment = (cargo.weight_t[box] - cargo.weight_t[alike]) * (x[alike] - x[box])
            error_after = abs(error - forward_moment / (100 * now.condition.mtc))
            best = np.argsort(error_after, kind="stable")[:_CANDIDATES]
            # The workbench makes the first exchange that no protected rule objects to.
            work.swap(box, alike[best[error_after[best] < abs(error)]])
