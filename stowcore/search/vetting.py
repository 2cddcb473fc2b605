"""Annealing under custom rules: each move that the compiled forms accept is then put to them."""

from __future__ import annotations

import numpy as np

from stowcore.search.engine import WORSE, Engine
from stowcore.search.evaluator import Evaluator

_PROPOSALS_A_QUESTION = 100
"""What asking once counts for, when the effort is a count."""
_BATCHES_A_SURVEY = 10


class Vetting:
    def __init__(self, engine: Engine, evaluator: Evaluator) -> None:
        self._engine, self._evaluator = engine, evaluator
        self._prices = np.where(engine.is_hard, 1 / WORSE**2, engine.weights) * engine.custom.has_form
        self.stowage = engine.stowage_of(evaluator)
        self._batches, self._most_to_gain = 0, 0.0

    def run(self, batch: int, temperature: float) -> tuple[int, int]:
        """Return the proposals made, and the effort spent with the questions counted in.

        The compiled forms cannot see what a move gains under a custom rule. So while there is something to gain,
        every other batch lets dearer moves through, and keeps those that the gain pays for.
        """
        evaluator, made, spent = self._evaluator, 0, 0
        if self._batches % _BATCHES_A_SURVEY == 0:
            self._most_to_gain = float(self._prices[self._engine.custom.amounts(self.stowage) > 0].max(initial=0))
        self._batches += 1
        is_lenient = self._batches % 2 == 1 and self._most_to_gain > temperature
        while spent < batch:
            count, accepted = evaluator.anneal(
                batch - spent, self._most_to_gain if is_lenient else temperature, pause_on_accept=True
            )
            made, spent = made + count, spent + count + accepted * _PROPOSALS_A_QUESTION
            if accepted:
                self._ask(0.0 if is_lenient else float(evaluator.now["allowance"]))
        return made, spent

    def _ask(self, allowance: float) -> None:
        before, after = self.stowage, self._engine.stowage_of(self._evaluator)
        growth = self._engine.custom.growth(before, after, self._prices) @ self._prices
        if self._evaluator.now["score"] + growth > allowance:
            self._evaluator.restore(before.slot, before.tanks)
        else:
            self.stowage = after
