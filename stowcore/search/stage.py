"""The record of what a step changed."""

from __future__ import annotations

from collections.abc import Mapping

import attrs


@attrs.frozen
class Stage:
    """The state after a step, or after one stage of it."""

    step: str
    label: str
    """Empty for the step as a whole."""
    moved: int
    """Containers whose slot changed since the stage before; for a whole step, since the step before."""
    ashore: int
    violations: Mapping[str, int]
    """How many, for each hard rule that has any."""
    cost: float
    ballast_t: float
    trim: float | None
    heel: float | None
    gm: float | None
