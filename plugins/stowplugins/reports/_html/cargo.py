"""Every container of the plan, sent once; the calls refer to them by their place in this list."""

from __future__ import annotations

from collections.abc import Iterable

import attrs
import numpy as np

from stowcore import Container, DangerousGoods, Ints, Plan, size_type
from stowplugins.reports._html.columns import Data, coded

_RAW_SEGMENT = "edifact_"
_SIDES = ("height", "port", "starboard", "fore", "aft")


@attrs.frozen
class CargoList:
    containers: tuple[Container, ...]
    _place: dict[str, int]

    @classmethod
    def of(cls, plan: Plan) -> CargoList:
        by_name = {box.name: box for call in plan.calls for box in (*call.discharged, *call.departure.cargo)}
        return cls(tuple(by_name.values()), {name: place for place, name in enumerate(by_name)})

    def places(self, containers: Iterable[Container]) -> Ints:
        return np.array([self._place[box.name] for box in containers], dtype=int)

    def data(self) -> Data:
        boxes = self.containers
        types = coded(box.iso_type for box in boxes)
        types["values"] = [{"code": code, **attrs.asdict(size_type(code))} for code in types["values"]]
        extras = dict.fromkeys(key for box in boxes for key in box.extra if not key.startswith(_RAW_SEGMENT))
        return {
            "name": list(self._place),
            "weight_kg": [round(box.weight_kg) for box in boxes],
            "type": types,
            **{name: coded(getattr(box, name) for box in boxes) for name in ("pol", "pod", "operator", "status")},
            "special": {place: special for place, box in enumerate(boxes) if (special := _special(box))},
            "extra": [[key, coded(box.extra.get(key, "") for box in boxes)] for key in extras],
        }


def _remarks(entry: DangerousGoods) -> list[str]:
    return [f"{key.replace('_', ' ')}: {text}" for key, text in entry.extra.items() if not key.startswith(_RAW_SEGMENT)]


def _special(box: Container) -> Data:
    """What few containers have."""
    special: Data = {}
    if box.reefer_temp_c is not None:
        special["reefer_temp_c"] = box.reefer_temp_c
    if box.dangerous:
        special["dangerous"] = [attrs.asdict(entry) | {"extra": _remarks(entry)} for entry in box.dangerous]
    if box.bundled:
        special["bundled"] = box.bundled
    if box.break_bulk:
        special["break_bulk"] = [piece.reference for piece in box.break_bulk]
    if box.stow:
        special["stow"] = box.stow
    over = (box.over_height_cm, box.over_port_cm, box.over_starboard_cm, box.over_fore_cm, box.over_aft_cm)
    if any(over):
        special["over_cm"] = {side: cm for side, cm in zip(_SIDES, over, strict=True) if cm}
    return special
