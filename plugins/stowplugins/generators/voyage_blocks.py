from __future__ import annotations

from collections.abc import Callable
from typing import Any

import attrs

from stowcore import Workbench

_POSITIVE = attrs.validators.gt(0)


def _field(default: Any, words: str) -> Any:
    return attrs.field(default=default, validator=_POSITIVE, metadata={"help": words})


@attrs.frozen
class VoyageBlocks:
    """Allot the blocks to ports over the whole loop, so that early cargo leaves room, cranes and stability for later
    calls; then load this call's cargo in its blocks.

    It takes the hull's limits, the ceilings, the keep-outs, the limits on sums and the prices from the forms of the
    active rules. It plans again at each call from what is really aboard, and leaves guides that hold later steps to
    its plan. What does not fit its block stays on the quay for the next step.
    """

    effort: int = _field(1500, "Proposals for each lot and thread at the first call, when there is no time limit.")
    time_share: float = _field(0.2, "The part of the time limit that it takes at the first call.")
    later_share: float = _field(0.12, "What it spends at each later call, as a part of what it would on a first.")
    lot_teu: float = _field(16.0, "The size of the lots in which it moves cargo between blocks.")
    overflow: float = _field(0.6, "What a TEU too many in a block counts for on each leg, in rehandles.")
    crane_move: float = _field(0.08, "What a move beyond a crane's even share counts for, in rehandles.")
    port_in_block: float = _field(0.8, "What each different port in a block counts for, in rehandles.")

    def prepare(self, tell: Callable[[str], None]) -> None:
        from stowplugins.generators._voyage_blocks.pattern import load_search  # it brings in numba

        load_search(tell)

    def run(self, work: Workbench) -> None:
        from stowplugins.generators._voyage_blocks.planner import plan_and_load

        if work.cargo.voyage and (work.movable & ~work.stowage.is_aboard).any():
            plan_and_load(self, work)
