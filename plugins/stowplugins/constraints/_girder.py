"""What shear, bending and torsion have in common."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from stowcore import Form, Hull, NotChecked, Vessel


def share_field() -> Any:
    return attrs.field(
        default=1.0, validator=attrs.validators.gt(0), metadata={"help": "The part of each limit that may be used."}
    )


def section_limits(
    ship: Vessel, name: str, share: float, *, even_keel: bool = False, lower: bool = True
) -> Iterator[Form]:
    limits = [getattr(section, name) for section in ship.sections]
    if any(limits):
        low, high = share * np.array([limit or (-np.inf, np.inf) for limit in limits]).T
        message = f"{name} is {{value:.0f}} {{unit}} against a limit of {{limit:.0f}}"
        yield Hull(f"even_keel_{name}" if even_keel else name, message, min=low if lower else -np.inf, max=high)
    if not limits or not all(limits):
        some = f"{limits.count(None)} of {len(limits)} sections lack {name} limits"
        yield NotChecked(some if any(limits) else f"the vessel has no {name} limits")
