from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import Ints, Workbench
from stowplugins.generators._loading import load, loading_order


@attrs.frozen
class Fill:
    """Load whatever is still on the quay, farthest port first, each container where the rules make it cheapest."""

    effort: int = attrs.field(
        default=200_000,
        validator=attrs.validators.gt(0),
        metadata={"help": "The stacks that it prices in all. With much cargo, each container sees a sample of them."},
    )

    def run(self, work: Workbench) -> None:
        waiting, stacks = loading_order(work).tolist(), work.rng.permutation(len(work.ship.stacks))
        size = max(self.effort // max(len(waiting), 1), 20)

        def choices(_: int) -> Iterator[Ints]:
            turned = np.roll(stacks, work.rng.integers(len(stacks)))
            return (turned[first : first + size] for first in range(0, len(stacks), size))

        while waiting:  # what one rule refused may be allowed once more is aboard
            left = load(work, waiting, choices)
            waiting = left if len(left) < len(waiting) else []
