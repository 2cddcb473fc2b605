from __future__ import annotations

from collections.abc import Iterator

import attrs

from stowcore import CallCargo, Form, Hull, NotChecked, Vessel
from stowplugins.constraints._ports import next_call


@attrs.frozen
class Draft:
    """Neither perpendicular is deeper than the vessel's `max_draft`, or a port's if that is less.

    The ship arrives as she left, so a call's `max_draft` also binds the departure before it.

    Wrong: a mean draft within the limit, with the stern trimmed below it.
    Right: both ends within it.
    """

    max: float | None = attrs.field(
        default=None, metadata={"help": "Metres, if less than the vessel's and the call's."}
    )

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        calls = (cargo.call, next_call(cargo) or cargo.call)
        given = (self.max, ship.hull.max_draft, *(call.max_draft for call in calls))
        limits = [limit for limit in given if limit is not None]
        if not limits or not ship.hull.lpp:
            yield NotChecked(ship.lacks_for_stability or "the vessel has no max_draft")
            return
        for end, x in (("forward", ship.hull.lpp / 2), ("aft", -ship.hull.lpp / 2)):
            message = f"the draft {end} is {{value:.2f}} m; the limit is {{limit:.2f}} m"
            yield Hull("draft_at", message, max=min(limits), at_x=x)
