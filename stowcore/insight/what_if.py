"""One container put elsewhere, and what the checker says to that."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import attrs
import numpy as np

from stowcore.errors import blame
from stowcore.model.arrays import Ints
from stowcore.model.container import Position
from stowcore.model.layout import AFT, ASHORE, FORE, FULL
from stowcore.physics.rehandles import rehandled, rehandles_to_come
from stowcore.physics.stowage import Stowage
from stowcore.pipeline.result import CallPlan
from stowcore.rules.checker import INTEGRITY, judge
from stowcore.rules.measures import TOLERANCE, measure
from stowcore.rules.rule import ActiveRule
from stowcore.rules.violation import Severity


@attrs.frozen
class Effect:
    """What a change does to one rule."""

    rule: str
    severity: Severity
    change: float
    """In the rule's amount; for a cost, times its weight."""
    messages: tuple[str, ...]
    """The violations that were not there before."""
    objects: bool
    """It is a hard rule, and is broken further or by this container."""


@attrs.frozen
class Alternative:
    position: Position | None
    """None is ashore."""
    others: tuple[str, ...]
    """What must happen to other containers, in words."""
    effects: tuple[Effect, ...]
    cost: float
    rehandles: int
    """The change, at this call and in discharging what is aboard."""

    @property
    def allowed(self) -> bool:
        return not any(effect.objects for effect in self.effects)


@attrs.frozen(eq=False, slots=False)
class WhatIf:
    """The ballast stays as it is."""

    call: CallPlan
    box: int

    @property
    def _now(self) -> Stowage:
        return self.call.departure

    @cached_property
    def _without(self) -> Ints:
        """Each container's slot once this one is out, and those above it have settled as far as they can."""
        now, slots = self._now, self._now.ship.slots
        slot = now.slot.copy()
        slot[self.box] = ASHORE
        if now.is_aboard[self.box]:
            higher = (now.stack == now.stack[self.box]) & (slots.level[now.slot] > slots.level[now.slot[self.box]])
            for other in sorted(np.flatnonzero(higher), key=lambda other: now.slot[other]):
                own = slot[other]
                lower = slots.grid[slots.stack[own], slots.level[own] - 1, slots.part[own]]
                if lower >= 0 and not slots.sharing_space(slot[slot >= 0])[lower]:
                    slot[other] = lower
        return slot

    def free_slots(self) -> list[int]:
        """The next slot of its length on every other stack, or on each end of it."""
        now, slots, taken = self._now, self._now.ship.slots, self._without[self._without >= 0]
        next_level = slots.floor_level.copy()
        for end, other_end in ((FORE, AFT), (AFT, FORE)):
            covering = taken[slots.part[taken] != other_end]
            np.maximum.at(next_level[:, end], slots.stack[covering], slots.level[covering] + 1)
        by_part = np.column_stack([next_level, next_level.max(axis=1)])
        fits = ((slots.part == FULL) == now.cargo.is_long[self.box]) & (slots.stack != now.stack[self.box])
        found: list[int] = np.flatnonzero(fits & (slots.level == by_part[slots.stack, slots.part])).tolist()
        return found

    def stowage(self, target: int) -> Stowage:
        """A container of its length that is there changes places with it; any other in the way goes ashore."""
        now = self._now
        in_the_way = now.is_aboard & now.ship.slots.sharing_space(np.array([target]))[now.slot] & (target != ASHORE)
        if (now.slot[in_the_way] == target).any():
            slot = np.where(in_the_way, now.slot[self.box], now.slot)
        else:
            in_own_stack = target != ASHORE and now.ship.slots.stack[target] == now.stack[self.box]
            slot = np.where(in_the_way, ASHORE, now.slot if in_own_stack else self._without)
        slot[self.box] = target
        return Stowage(now.ship, now.cargo, slot, now.tanks)

    def first_objector(self, stowage: Stowage) -> str | None:
        """In order of rank, but with the hull's rules last: ballast might meet those, and cannot meet the others."""
        hard = sorted((rule for rule in self.call.rules if rule.severity == "hard"), key=lambda r: r.is_about_hull)
        for rule in hard:
            if self._growth(rule, stowage) > TOLERANCE:
                return rule.name
            if rule.name in self._broken_by_box and any(effect.objects for effect in self._effects(stowage, [rule])):
                return rule.name
        return INTEGRITY if any(effect.objects for effect in self._effects(stowage, [])) else None

    def cost(self, stowage: Stowage) -> float:
        return sum(rule.weight * self._growth(rule, stowage) for rule in self.call.rules if rule.severity == "cost")

    def alternative(self, target: int) -> Alternative:
        now, then = self._now, self.stowage(target)
        moved = (then.slot != now.slot) & (np.arange(len(now.slot)) != self.box)
        settled = moved & (then.slot == self._without)
        others = tuple(
            f"{now.cargo[other].name} goes {f'to {then.position(other)}' if then.is_aboard[other] else 'ashore'}"
            for other in np.flatnonzero(moved & ~settled).tolist()
        ) + (f"the {settled.sum()} above it would settle",) * bool(settled.any())
        effects = tuple(self._effects(then, list(self.call.rules)))
        cost = sum(effect.change for effect in effects if effect.severity == "cost")
        return Alternative(then.position(self.box), others, effects, cost, _rehandles(then) - _rehandles(now))

    @cached_property
    def _broken_by_box(self) -> set[str]:
        return {violation.rule for violation in self.call.verdict.violations if self.box in violation.containers}

    def _growth(self, rule: ActiveRule, stowage: Stowage) -> float:
        with blame(f"rule {rule.name!r}"):
            return sum(measure(form, stowage).amount for form in rule.forms) - self.call.verdict.amounts[rule.name]

    def _effects(self, stowage: Stowage, rules: list[ActiveRule]) -> Iterator[Effect]:
        before, after = self.call.verdict, judge(stowage, rules)
        known = {(violation.rule, violation.message) for violation in before.violations}
        new = [violation for violation in after.violations if (violation.rule, violation.message) not in known]
        if impossible := tuple(violation.message for violation in new if violation.rule == INTEGRITY):
            yield Effect(INTEGRITY, "hard", len(impossible), impossible, objects=True)
        for rule in rules:
            growth, own = after.amounts[rule.name] - before.amounts[rule.name], [v for v in new if v.rule == rule.name]
            offends = any(self.box in violation.containers for violation in own)
            if abs(growth) > TOLERANCE or offends:
                change = growth * (rule.weight if rule.severity == "cost" else 1)
                objects = rule.severity == "hard" and (growth > TOLERANCE or offends)
                yield Effect(rule.name, rule.severity, change, tuple(v.message for v in own), objects)


def _rehandles(stowage: Stowage) -> int:
    cargo = stowage.cargo
    here = rehandled(stowage.ship, cargo.arrival_slot, stowage.slot, cargo.discharged_slots)
    return int(here.sum()) + rehandles_to_come(stowage.ship, stowage.slot, cargo.discharge_in)
