from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import ASHORE, FULL, Above, Form, Ints, Placement, Stay, Workbench
from stowplugins._faults import mendable

_CANDIDATES = 200


@attrs.frozen
class Mend:
    """Make an earlier plan fit the present cargo, moving as little as it can.

    The gap that a cancelled container leaves is filled with an added one, or else with one from the top of a stack.
    What still breaks a rule is taken off, for a later step to load again. From here on, each container away from its
    earlier slot has a cost.
    """

    move_cost: float = attrs.field(
        default=60.0,
        validator=attrs.validators.ge(0),
        metadata={"help": "For each container that leaves its earlier slot, against the ruleset's costs."},
    )

    def run(self, work: Workbench) -> None:
        if work.earlier is None:
            return
        work.guide({"changes": self._changes(work)})
        order = [rule.name for rule in work.rules if any(isinstance(form, Above) for form in rule.forms)]
        with work.protecting(*order):
            tried: set[int] = set()
            while gaps := [gap for gap in _gaps(work) if gap not in tried]:
                tried.update(gaps)
                for gap in gaps:
                    _fill(work, gap)
        while _take_off_offenders(work):
            pass

    def _changes(self, work: Workbench) -> Iterator[Form]:
        assert work.earlier
        cargo, slots = work.cargo, work.ship.slots
        yield Stay(np.where(work.movable, work.earlier.slot, ASHORE), np.full(len(cargo), self.move_cost))
        for ahead, filled in enumerate(work.earlier.filled_later, 1):
            if len(filled):  # what is in the way then, or on the cover over it, will have to move
                in_hold = filled[~slots.on_deck[filled]]
                in_the_way = slots.sharing_space(filled) | (slots.on_deck & np.isin(slots.hatch, slots.hatch[in_hold]))
                yield Placement(self.move_cost * (cargo.discharge_in > ahead) * (work.earlier.slot < 0), in_the_way)


def _gaps(work: Workbench) -> list[int]:
    """The empty slots directly under a container: a whole cell if both its ends are empty, else the one end."""
    slots, stowage = work.ship.slots, work.stowage
    taken = stowage.slot[stowage.is_aboard]
    is_free = np.append(~slots.sharing_space(taken), False)
    above = taken[slots.level[taken] > 0]
    under = slots.grid[slots.stack[above], slots.level[above] - 1]
    is_whole = is_free[under[:, FULL]] & (slots.part[above] == FULL)
    ends = under[:, :FULL][~is_whole[:, None] & (slots.part[above][:, None] != [1, 0])]
    return np.unique(np.concatenate([under[is_whole, FULL], ends[is_free[ends]]])).tolist()  # type: ignore[no-any-return]


def _fill(work: Workbench, gap: int) -> None:
    slots = work.ship.slots
    if work.place(_spare(work, gap, slots.part[gap] == FULL)[:, None], gap) is None and slots.part[gap] == FULL:
        ends, twenties = slots.grid[slots.stack[gap], slots.level[gap], :FULL], _spare(work, gap, False)
        if (ends >= 0).all():
            work.place(np.stack([twenties[:-1], twenties[1:]], axis=1), ends)


def _spare(work: Workbench, gap: int, is_long: bool) -> Ints:
    """Containers that can be had without disturbing others: those on the quay first, then the nearest on top."""
    cargo, slots, now = work.cargo, work.ship.slots, work.stowage
    boxes = np.flatnonzero(work.movable & (cargo.is_long == is_long) & (now.is_on_top | ~now.is_aboard))
    neighbours = cargo.discharge_in[now.stack == slots.stack[gap]]
    is_stranger = ~np.isin(cargo.discharge_in[boxes], neighbours)
    elsewhere = now.stack[boxes] != slots.stack[gap]
    distance = np.where(now.is_aboard[boxes], elsewhere + np.abs(slots.x[now.slot[boxes]] - slots.x[gap]), 0.0)
    return boxes[np.lexsort((distance, is_stranger, now.is_aboard[boxes]))][:_CANDIDATES]


def _take_off_offenders(work: Workbench) -> bool:
    """Land the topmost offender of each violation, with what stands on it if its stack cannot do without it."""
    before, level = work.stowage, work.ship.slots.level
    for violation in mendable(work):
        now = work.stowage
        boxes = [box for box in violation.containers if work.movable[box]]
        if boxes and now.is_aboard[boxes].all():
            top = max(boxes, key=lambda box: level[now.slot[box]])
            upper_part = np.flatnonzero((now.stack == now.stack[top]) & (level[now.slot] >= level[now.slot[top]]))
            work.land(top) or work.land(upper_part[work.movable[upper_part]])
    return bool(work.stowage.is_aboard.sum() < before.is_aboard.sum())
