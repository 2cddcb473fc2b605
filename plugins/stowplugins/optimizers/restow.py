from __future__ import annotations

import attrs
import numpy as np

from stowcore import Above, Annealing, Floats, Mask, Stay, Workbench, open_hatches
from stowplugins._faults import mendable
from stowplugins._threads import thread_count

_SMALLEST_SIZE = 100


@attrs.frozen
class Restow:
    """Move through cargo where that pays: to make room for what is ashore, to mend a broken rule, to save much
    ballast, or because it must come off its cover anyway and could go back in a better place.

    Each container that it lifts is counted at the price of a rehandle, and the changes are kept only if the plan is
    then better. It also takes new cargo off again where that is worth less than clearing the cover over it. It does
    nothing if the ruleset says `restows = false`.
    """

    effort: int = attrs.field(
        default=150,
        validator=attrs.validators.gt(0),
        metadata={"help": "Proposals for each container that may move, and each thread, when there is no time limit."},
    )
    time_share: float = attrs.field(
        default=0.7,
        validator=[attrs.validators.ge(0), attrs.validators.le(1)],
        metadata={"help": "The part it takes of what is left of the call's time."},
    )
    ballast_t: float = attrs.field(
        default=2000.0, metadata={"help": "With more ballast than this, it looks for restows that would save some."}
    )

    def run(self, work: Workbench) -> None:
        if not work.may_restow or not work.cargo.is_staying.any():
            return
        _shut_unpaid_covers(work)
        start, cargo = work.stowage, work.cargo
        with work.protecting(*(rule.name for rule in work.rules if rule.severity == "hard")):
            faults = mendable(work, restowing=True)
        is_paid = start.is_rehandled & cargo.is_staying
        wanted = is_paid.copy()
        if faults or start.ballast_t > self.ballast_t or (work.movable & ~start.is_aboard).any():
            offending = np.isin(start.stack, start.stack[[box for fault in faults for box in fault.containers]])
            wanted |= cargo.is_staying & (offending | _within_reach(work))
        if wanted.any():
            self._search(work, wanted, is_paid)

    def _search(self, work: Workbench, wanted: Mask, is_paid: Mask) -> None:
        price, start, seconds = _rehandle_price(work), work.stowage, work.clock.seconds_for_call()
        before = _standing(work, price)
        with work.trial() as trial:
            work.release(np.flatnonzero(wanted))
            lifts = np.where(is_paid, 0.01, 1.0 + _standing_on(work))
            work.guide({"restows": [Stay(np.where(wanted, start.slot, -1), price * lifts)]})
            size = max(int(work.movable.sum()), _SMALLEST_SIZE)
            time = None if seconds is None else self.time_share * seconds
            least = self.effort * size // 5
            work.anneal(
                Annealing(
                    self.effort * size,
                    0.1 * price,
                    0.002 * price,
                    seconds=time,
                    least_proposals=least,
                    threads=thread_count(work.clock),
                )
            )
            work.guide({"restows": []})
            if _standing(work, price) < before:
                trial.keep()
        work.guide({"restows": [Stay(np.where(wanted, work.stowage.slot, -1), price * lifts)]})


def _shut_unpaid_covers(work: Workbench) -> None:
    """A cover's price is saved only by emptying the hold of all new cargo, which a search box by box does not see."""
    now, stacks, price = work.stowage, work.ship.stacks, _rehandle_price(work)
    hatch, on_deck = stacks.hatch[now.stack], stacks.on_deck[now.stack]
    below = now.is_aboard & ~on_deck & work.movable & work.cargo.is_new
    for cover in np.intersect1d(hatch[below], hatch[work.cargo.is_staying & on_deck]).tolist():
        boxes, (broken, cost) = np.flatnonzero(below & (hatch == cover)), _standing(work, price)
        with work.trial() as trial:
            is_landed = all(work.land(box) for box in boxes[np.argsort(-work.ship.slots.level[now.slot[boxes]])])
            broken_after, cost_after = _standing(work, price)
            if is_landed and cost_after < cost and broken_after <= broken:
                trial.keep()


def _rehandle_price(work: Workbench) -> float:
    prices = (
        rule.weight for rule in work.rules if rule.severity == "cost" and any(isinstance(f, Above) for f in rule.forms)
    )
    return max(prices, default=0.0) or 100.0


def _standing(work: Workbench, price: float) -> tuple[float, float]:
    """What is broken, then the cost. The rules price the boxes on an opened cover; here the other lifts are added."""
    now, stacks = work.stowage, work.ship.stacks
    is_open = open_hatches(work.ship, now.slot[now.is_aboard & ~work.cargo.is_staying])
    came_in = work.ship.slots.stack[work.cargo.arrival_slot]
    on_open_cover = stacks.on_deck[came_in] & (is_open[stacks.hatch] | is_open[stacks.second_hatch])[came_in]
    broken = sum(work.amount(rule.name) for rule in work.rules if rule.severity == "hard")
    return round(broken, 6), work.cost() + price * (now.is_rehandled & work.cargo.is_staying & ~on_open_cover).sum()


def _standing_on(work: Workbench) -> Floats:
    """How much through cargo stands higher in each container's stack."""
    now, level = work.stowage, work.ship.slots.level[work.stowage.slot]
    top = np.zeros(len(work.ship.stacks))
    np.maximum.at(top, now.stack[work.cargo.is_staying], level[work.cargo.is_staying])
    return np.maximum(top[now.stack] - level, 0)


def _within_reach(work: Workbench) -> Mask:
    """The top two tiers of through cargo, on deck or in a hold that no through cargo shuts."""
    now, stacks = work.stowage, work.ship.stacks
    on_deck = stacks.on_deck[now.stack]
    is_shut = np.isin(stacks.hatch[now.stack], stacks.hatch[now.stack[work.cargo.is_staying & on_deck]])
    return (_standing_on(work) < 2) & (on_deck | ~is_shut)
