"""Custom rules, which the compiled evaluator cannot see, asked about what a move changed."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from stowcore.errors import blame
from stowcore.model.arrays import Floats, Mask
from stowcore.physics.stowage import Stowage
from stowcore.rules.forms import Custom
from stowcore.rules.measures import ask, custom_amount, measure, scopes
from stowcore.rules.rule import ActiveRule


class CustomRules:
    def __init__(self, rules: Sequence[ActiveRule]) -> None:
        self._names = [rule.name for rule in rules]
        self._is_cost = [rule.severity == "cost" for rule in rules]
        self._forms = [(n, form) for n, rule in enumerate(rules) for form in rule.forms if isinstance(form, Custom)]
        self.has_form = np.isin(np.arange(len(rules)), [number for number, _ in self._forms])

    def amounts(self, stowage: Stowage) -> Floats:
        """For each rule, over the whole ship."""
        amounts = np.zeros(len(self._names))
        for number, form in self._forms:
            with blame(f"rule {self._names[number]!r}"):
                amounts[number] += measure(form, stowage).amount
        return amounts

    def offenders(self, stowage: Stowage, wanted: Mask) -> list[tuple[int, ...]]:
        """The containers of each violation of those rules."""
        found: list[tuple[int, ...]] = []
        for number, form in self._forms:
            if wanted[number]:
                with blame(f"rule {self._names[number]!r}"):
                    found += (violation.containers for violation in measure(form, stowage).violations)
        return found

    def growth(self, before: Stowage, after: Stowage, wanted: Floats) -> Floats:
        """For each rule with a nonzero `wanted`, by how much it grew where the two differ. A hard rule that holds
        there counts 0, which spares the second question."""
        growth = np.zeros(len(self._names))
        moved = before.slot != after.slot
        stacks = np.concatenate([before.stack[moved], after.stack[moved]])
        if (before.tanks != after.tanks).any():
            stacks = np.arange(len(after.ship.stacks))
        for number, form in self._forms:
            if wanted[number]:
                with blame(f"rule {self._names[number]!r}"):
                    changed = np.unique(scopes(form, after)[stacks[stacks >= 0]]).tolist()
                    amount = _amount_in(form, after, changed)
                    if amount or self._is_cost[number]:
                        growth[number] += amount - _amount_in(form, before, changed)
        return growth


def _amount_in(form: Custom, stowage: Stowage, wanted: list[int]) -> float:
    scope = np.append(scopes(form, stowage), -1)[stowage.stack]
    found = (violation for number in wanted for violation in ask(form, stowage, np.flatnonzero(scope == number)))
    return sum(map(custom_amount, found))
