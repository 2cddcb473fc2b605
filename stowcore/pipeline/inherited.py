"""Tell the faults that came with the ship from those of the plan."""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np

from stowcore.model.call_cargo import CallCargo
from stowcore.model.voyage import Voyage
from stowcore.physics.stowage import Stowage
from stowcore.pipeline.configure import Setup
from stowcore.pipeline.port_call import Aboard
from stowcore.rules.checker import INTEGRITY, judge
from stowcore.rules.violation import Verdict, Violation


@attrs.frozen
class Inheritance:
    voyage: Voyage
    worst: Mapping[tuple[str, int], float]
    """By rule and container of the voyage, the greatest violation that it had a part in on arrival."""

    @classmethod
    def of(cls, voyage: Voyage, setup: Setup) -> Inheritance:
        if not voyage.arrival:
            return cls(voyage, {})
        members, aboard = np.arange(len(voyage.arrival)), Aboard.on_arrival(voyage)
        cargo = CallCargo(
            voyage.cargo.containers[: len(members)],
            call=voyage.calls[0],
            voyage=voyage,
            voyage_index=members,
            discharge_in=voyage.discharged_at[members] + 1,
            arrival_slot=aboard.slot[members],
            is_lifted=np.zeros(len(members), dtype=bool),
            arrival_tanks=voyage.tanks_on_arrival(0, aboard.tanks),
            blocked=voyage.blocked,
        )
        arrival = Stowage(voyage.vessel, cargo, cargo.arrival_slot, cargo.arrival_tanks)
        worst: dict[tuple[str, int], float] = {}
        for violation in judge(arrival, setup.active_rules(voyage.vessel, cargo)).violations:
            for box in violation.containers:
                worst[violation.rule, box] = max(worst.get((violation.rule, box), 0.0), violation.amount)
        return cls(voyage, worst)

    def mark(self, verdict: Verdict, departure: Stowage, *, as_warning: bool) -> Verdict:
        """A violation is inherited if all its containers stand where they arrived, and it has grown no worse."""
        index = departure.cargo.voyage_index
        unmoved = (departure.slot == self.voyage.given_slot[index]) & departure.is_aboard

        def marked(violation: Violation) -> Violation:
            worst = [self.worst.get((violation.rule, index[box]), -1.0) * unmoved[box] for box in violation.containers]
            if not worst or min(worst) <= 0 or min(worst) < violation.amount - 1e-6:
                return violation
            softened = as_warning and violation.rule != INTEGRITY
            return attrs.evolve(violation, inherited=True, severity="warn" if softened else violation.severity)

        return attrs.evolve(verdict, violations=tuple(map(marked, verdict.violations)))
