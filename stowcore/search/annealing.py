"""Simulated annealing on the compiled evaluator."""

from __future__ import annotations

import attrs
import numpy as np

from stowcore.search.clock import Clock
from stowcore.search.engine import Engine


@attrs.frozen
class Annealing:
    proposals: int


def anneal(engine: Engine, schedule: Annealing, rng: np.random.Generator, clock: Clock) -> int:
    raise NotImplementedError
