"""What a step asks of an annealing search."""

from __future__ import annotations

from collections.abc import Mapping

import attrs


@attrs.frozen
class Annealing:
    """A search that cools from `hottest` to `coldest`, both in units of cost."""

    proposals: int
    """For each thread, unless `seconds` is given."""
    hottest: float = attrs.field(validator=attrs.validators.gt(0))
    coldest: float = attrs.field(validator=attrs.validators.gt(0))
    seconds: float | None = None
    threads: int = attrs.field(default=1, validator=attrs.validators.gt(0))
    moves: Mapping[str, float] = attrs.field(factory=dict)
    """Changes to how often each kind of proposal is made: swap, shift, load, land, tops, lots, blocks, tanks."""
    same_port_swaps: float = 0.8
    ignored: tuple[str, ...] = ()
    """Unprotected hard rules that it need not try to meet."""
    must_finish: bool = False
    """Go on even if the user has asked for a plan now."""

    def temperature(self, progress: float) -> float:
        return float(self.hottest * (self.coldest / self.hottest) ** progress)
