"""Run the steps on one call."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from stowcore.errors import blame
from stowcore.model.arrays import Ints, Mask
from stowcore.model.call_cargo import CallCargo
from stowcore.model.layout import ASHORE
from stowcore.model.voyage import Voyage
from stowcore.physics.stowage import Stowage
from stowcore.pipeline.configure import Setup
from stowcore.pipeline.port_call import at_or_above, at_or_below
from stowcore.rules.forms import Ashore, KeepOut
from stowcore.rules.rule import ActiveRule, activate
from stowcore.search.earlier import Earlier
from stowcore.search.engine import WORSE, Engine
from stowcore.search.workbench import Workbench

THROUGH_CARGO, LATER_PINS = "(through cargo goes back aboard)", "(slots pinned at later calls)"
NO_RESTOWS = "(the ruleset allows no restows)"


def engine_for(
    voyage: Voyage,
    cargo: CallCargo,
    rules: Sequence[ActiveRule],
    earlier: Earlier | None = None,
    *,
    restows: bool = True,
) -> Engine:
    """What stays is in its slot and what is pinned in its pin; the rest is on the quay, or where it was earlier."""
    pin = np.where(cargo.is_new, voyage.given_slot[cargo.voyage_index], ASHORE)
    # A break-bulk piece spans cells, so what bears it goes back where it was, or needs a position to be loaded.
    bears_piece = np.array([bool(box.break_bulk) for box in cargo], dtype=bool)
    pin = np.where(bears_piece & cargo.is_lifted, cargo.arrival_slot, pin)
    stays = cargo.is_staying & ~(earlier.is_restowed & ~bears_piece & restows) if earlier else cargo.is_staying
    slot = np.where(stays, cargo.arrival_slot, pin)
    movable = (slot == ASHORE) & ~bears_piece
    if earlier:
        taken = voyage.vessel.slots.sharing_space(slot[~movable]) | at_or_below(voyage, slot[stays])
        slot = np.where(movable & ~taken[earlier.slot], earlier.slot, slot)
    start = Stowage(voyage.vessel, cargo, slot, earlier.tanks if earlier else cargo.arrival_tanks)
    own = [
        ActiveRule(THROUGH_CARGO, (Ashore(~cargo.is_new),)),
        ActiveRule(LATER_PINS, tuple(_room_for_pins(voyage, cargo))),
    ]
    if not restows:
        own.append(ActiveRule(NO_RESTOWS, (KeepOut(~cargo.is_staying, _under_through_cargo(voyage, cargo)),)))
    all_rules = [*(activate(rule, voyage.vessel, cargo) for rule in own), *rules]
    return Engine(start, all_rules, movable, (pin >= 0) | bears_piece)


def _under_through_cargo(voyage: Voyage, cargo: CallCargo) -> Mask:
    stacks, slots = voyage.vessel.stacks, voyage.vessel.slots
    loaded = slots.stack[cargo.arrival_slot[cargo.is_staying]]
    covers = np.stack([stacks.hatch, stacks.second_hatch])
    is_shut: Mask = ~stacks.on_deck & np.isin(covers, covers[:, loaded[stacks.on_deck[loaded]]]).any(axis=0)
    return is_shut[slots.stack]


def _room_for_pins(voyage: Voyage, cargo: CallCargo) -> Iterator[KeepOut]:
    is_pinned = (voyage.given_slot >= 0) & (voyage.loaded_at > cargo.call_index)
    for call in np.unique(voyage.loaded_at[is_pinned]).tolist():
        pins = voyage.given_slot[is_pinned & (voyage.loaded_at == call)]
        yield KeepOut(cargo.call_index + cargo.discharge_in > call, at_or_above(voyage, pins))


def run_steps(work: Workbench, setup: Setup, on_step: Callable[[str], None]) -> None:
    engine = work._engine
    for index, step in enumerate(setup.steps):
        on_step(step.name)
        hard = {rule.name for rule in engine.rules if rule.severity == "hard"}
        protected = hard - setup.unprotected(index, engine.rules)
        engine.protect(protected)
        start, before = engine.stowage, _amounts(engine, protected)
        work._step, work._staged = step.name, start
        with blame(f"step {step.name!r}"):
            if inspect.isgenerator(step.plugin.run(work)):
                raise TypeError("run() must make its moves, not yield them")
        _reseat_through_cargo(work)
        engine.protect(protected)
        if _worsened(engine, before):
            _undo(work, start, before)
        work._record("", start)
    _force_through_cargo_aboard(engine)


def _amounts(engine: Engine, names: set[str]) -> dict[str, float]:
    return {
        rule.name: amount for rule, amount in zip(engine.rules, engine.amounts(), strict=True) if rule.name in names
    }


def _worsened(engine: Engine, before: dict[str, float]) -> list[str]:
    """Each move was vetted, but a custom rule can also break far from a move: through GM, say."""
    return [name for name, amount in _amounts(engine, set(before)).items() if amount > before[name] + 10 * WORSE]


def _undo(work: Workbench, start: Stowage, before: dict[str, float]) -> None:
    """Land the topmost offenders that this step moved; if that does not mend it, undo the whole step."""
    while worse := _worsened(work._engine, before):
        now, landed = work.stowage, False
        for violation in work.violations(*worse):
            offenders = sorted(violation.containers, key=lambda box: -now.slot[box])
            landed |= any(now.slot[box] != start.slot[box] and work.land(box) for box in offenders)
        if not landed or np.array_equal(work.stowage.slot, now.slot):
            work._engine.restore(start)
            return


def _waiting_through_cargo(engine: Engine) -> Ints:
    return np.flatnonzero(~engine.cargo.is_new & ~engine.stowage.is_aboard)


def _reseat_through_cargo(work: Workbench) -> None:
    """Lifted cargo that the generator found no slot for takes one, if need be from a container offered here."""
    if not (work.stowage.is_aboard & work.movable).any():
        return
    for box in _waiting_through_cargo(work._engine).tolist():
        if work.move(box, np.arange(len(work.ship.stacks)), in_order=True, cheapest=True) is None:
            work.swap(box, np.flatnonzero(work.cargo.is_new & work.stowage.is_aboard))


def _force_through_cargo_aboard(engine: Engine) -> None:
    """The last resort: it goes where it breaks least, and the verdict says what it breaks."""
    for box in _waiting_through_cargo(engine):
        engine.evaluator.drop(
            np.array([box]), np.arange(len(engine.ship.stacks)), in_order=True, cheapest=True, forced=True
        )


def reasons_ashore(engine: Engine) -> dict[int, str]:
    """Which rules object to each container left ashore, on top of how many stacks."""
    stacks = np.arange(len(engine.ship.stacks))
    engine.protect({rule.name for rule in engine.rules if rule.severity == "hard"})
    customs = [
        rule.name for rule, has in zip(engine.rules, engine.custom.has_form & engine.is_hard, strict=True) if has
    ]
    reasons = {}
    for box in np.flatnonzero(~engine.stowage.is_aboard).tolist():
        counts, with_room = engine.evaluator.objections(box, stacks)
        objectors = [f"{engine.rules[n].name} ({counts[n]})" for n in np.argsort(-counts, kind="stable") if counts[n]]
        if engine.cargo[box].break_bulk:
            reasons[box] = "it bears break-bulk cargo, which is loaded only where the load list gives a position"
        elif not with_room:
            reasons[box] = "no free slot of its length"
        elif with_room > counts.sum():
            rest = f"refused by {' or '.join(customs)}, or " if customs else ""
            reasons[box] = f"the free slots that remain were {rest}judged to cost more than leaving it"
        else:
            reasons[box] = f"every stack with room is refused, by {', '.join(objectors)}"
    return reasons
