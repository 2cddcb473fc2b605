from __future__ import annotations

import attrs

from stowcore import Annealing, Ashore, Stay, Workbench
from stowplugins._faults import mendable

_LEAST_PROPOSALS = 200_000


@attrs.frozen
class Shed:
    """The last resort. If a protected rule is still broken, move containers and ballast until it holds, and leave
    ashore what cannot be carried safely. A sound plan is left as it is.

    It runs even when the time is up, because a sound plan matters more than a prompt one.
    """

    effort: int = attrs.field(
        default=500,
        validator=attrs.validators.gt(0),
        metadata={"help": "Proposals for each movable container, in each try."},
    )
    tries: int = attrs.field(
        default=4, validator=attrs.validators.gt(0), metadata={"help": "It gives up sooner if a try gains nothing."}
    )

    def run(self, work: Workbench) -> None:
        if not mendable(work):
            return
        has_price = any(
            isinstance(form, Ashore) for rule in work.rules if rule.severity == "cost" for form in rule.forms
        )
        ashore = [] if has_price else [Ashore(1000.0 * work.cargo.is_new)]
        work.guide({"shed": [Stay(work.stowage.slot), *ashore]})
        unguarded = tuple(
            rule.name for rule in work.rules if rule.severity == "hard" and rule.name not in work.protected
        )
        proposals = max(self.effort * int(work.movable.sum()), _LEAST_PROPOSALS)
        for _ in range(self.tries):
            before = work.broken()
            work.anneal(
                Annealing(
                    proposals,
                    3.0,
                    0.1,
                    moves={"land": 5.0, "tanks": 10.0},
                    ignored=unguarded,
                    least_proposals=proposals,
                )
            )
            if not mendable(work) or work.broken() == before:
                break
        work.guide({"shed": []})
