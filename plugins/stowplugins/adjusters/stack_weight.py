from __future__ import annotations

import attrs
import numpy as np

from stowcore import Floats, Sum, Workbench
from stowplugins.adjusters._limits import keep_field
from stowplugins.adjusters._relief import Relief
from stowplugins.adjusters._tops import Tops


@attrs.frozen
class StackWeight:
    """Relieve overweight stacks: exchange heavy for light, move the top container, then free up a stack for it.

    What none of these can place overstows other cargo if that is allowed, and is landed if not.
    """

    rule: str = attrs.field(default="stack-weight", metadata={"help": "The rule whose limits are to be met."})
    keep: tuple[str, ...] = keep_field()

    def run(self, work: Workbench) -> None:
        forms = [form for rule in work.rules if rule.name == self.rule for form in rule.forms]
        bounds = [_Bound(work, form) for form in forms if isinstance(form, Sum)]
        relief = Relief(work, work.cargo.weight_t, lambda tops: _Loads(tops, bounds))
        with work.protecting(*self.keep):
            relief.exchange()
            work.stage("exchanging")
            relief.move()
            work.stage("moving")
            relief.free_up()
            work.stage("freeing up")
        relief.overstow_or_land()


class _Bound:
    """The upper bound of a sum of weights whose groups are stacks, or ends of stacks. Its last group is "none"."""

    def __init__(self, work: Workbench, form: Sum) -> None:
        self.limit = np.append(np.broadcast_to(np.subtract(form.max, form.start), form.shape)[0], np.inf)
        self.groups = np.atleast_2d(form.groups) % len(self.limit)
        self.factors, self.values = np.broadcast_to(form.factors, self.groups.shape), form.values
        self.when = np.ones(len(work.cargo), dtype=bool) if form.when is None else form.when
        slot_of_part = work.ship.slots.grid.max(axis=1)
        self.groups_of_part = self.groups[:, slot_of_part]
        self.factors_of_part = np.maximum(self.factors[:, slot_of_part], 1e-9)


class _Loads:
    def __init__(self, tops: Tops, bounds: list[_Bound]) -> None:
        stowage = tops.stowage
        self._shape, self._spare = (len(stowage.ship.stacks), 3), []
        self.culprits = np.zeros(len(stowage.slot), dtype=bool)
        for bound in bounds:
            groups, count = bound.groups.take(stowage.slot, axis=1), len(bound.limit)
            tonnes = bound.factors.take(stowage.slot, axis=1) * bound.values * stowage.is_aboard
            spare = bound.limit - np.bincount(groups.ravel(), tonnes.ravel(), count)
            binds = np.bincount(groups.compress(bound.when & stowage.is_aboard, axis=1).ravel(), minlength=count) > 0
            self.culprits |= (binds & (spare < -1e-6))[groups].any(axis=0) & stowage.is_aboard
            self._spare.append((bound, spare, binds))

    def room(self, box: int) -> Floats:
        room = np.full(self._shape, np.inf)
        for bound, spare, binds in self._spare:
            usable = spare if bound.when[box] else np.where(binds, spare, np.inf)
            room = np.minimum(room, (usable[bound.groups_of_part] / bound.factors_of_part).min(axis=0))
        return room
