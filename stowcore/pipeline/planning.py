"""Plan a voyage."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from os import PathLike
from typing import Any

import numpy as np

from stowcore.errors import blame
from stowcore.model.call_cargo import CallCargo
from stowcore.model.departure import Departure
from stowcore.model.voyage import Voyage
from stowcore.physics.stowage import Stowage
from stowcore.pipeline.call_planning import engine_for, reasons_ashore, run_steps
from stowcore.pipeline.configure import Setup
from stowcore.pipeline.earlier_plan import EarlierPlan
from stowcore.pipeline.inherited import Inheritance
from stowcore.pipeline.port_call import Aboard, cargo_of_call
from stowcore.pipeline.result import CallPlan, Plan
from stowcore.registry import Plugins
from stowcore.rules.checker import judge
from stowcore.rules.rule import ActiveRule, review
from stowcore.ruleset import Ruleset
from stowcore.search.clock import Clock
from stowcore.search.workbench import Workbench

Progress = Callable[[str, float], None]


def plan(
    voyage: Voyage,
    ruleset: Ruleset | str | PathLike[str] | None = None,
    *,
    seed: int = 0,
    time_limit: float | Clock | None = None,
    earlier: Sequence[Departure] | None = None,
    plugins: Plugins | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Plan each call in turn. Without `time_limit`, in seconds for the whole run, equal inputs give equal plans.

    Pass a `Clock` as the limit to be able to stop the search early. `progress` is told what is being done, and what
    part of the run is over. With `earlier`, from `read_plan`, it changes that plan as little as it can.
    """
    chosen, tell = Ruleset.of(voyage.vessel, ruleset), progress or (lambda *_: None)
    count = min(voyage.calls_to_plan or len(voyage.calls), len(voyage.calls))
    before = None if earlier is None else EarlierPlan.of(voyage, earlier)
    offers = plugins or Plugins.load()
    setups = [Setup.of(chosen.for_call(voyage, n), offers, replanning=before is not None) for n in range(count)]
    from_reading = (text for departure in earlier or () for text in departure.stowage.warnings)
    warnings = (*voyage.warnings, *dict.fromkeys((*from_reading, *_warnings(voyage, setups))))
    inheritance = Inheritance.of(voyage, setups[0])
    _prepare(setups, lambda text: tell(text, 0.0))

    def rules_for(cargo: CallCargo) -> tuple[ActiveRule, ...]:
        return setups[cargo.call_index].active_rules(voyage.vessel, cargo)

    clock = time_limit if isinstance(time_limit, Clock) else Clock(time_limit)
    clock.start()
    effort = np.bincount(voyage.loaded_at[voyage.loaded_at >= 0], minlength=count)[:count] + 50
    aboard, notes, calls = Aboard.on_arrival(voyage), dict[str, Any](), []
    for index, setup in enumerate(setups):
        clock.share, done = effort[index] / effort[index:].sum(), effort[:index].sum() / effort.sum()
        cargo, discharged = cargo_of_call(voyage, index, aboard)
        rules = rules_for(cargo)
        start = before.at(cargo) if before else None
        engine = engine_for(voyage, cargo, rules, start, restows=setup.ruleset.restows)
        work = Workbench(
            engine, np.random.default_rng([seed, index]), clock, notes, setup.ruleset.restows, start, rules_for
        )
        run_steps(work, setup, lambda step: tell(f"{cargo.call.port}: {step}", done))  # noqa: B023 - called at once
        # Made anew, so that the verdict owes nothing to the compiled evaluator.
        departure = Stowage(voyage.vessel, cargo, engine.stowage.slot, engine.stowage.tanks)
        verdict = inheritance.mark(judge(departure, rules), departure, as_warning=setup.ruleset.inherited == "warn")
        calls.append(CallPlan(departure, verdict, rules, discharged, reasons_ashore(engine), tuple(work._stages)))
        aboard = Aboard.after(voyage, departure)
    tell("planned", 1.0)
    return Plan(tuple(calls), chosen, voyage, seed, clock.time_limit, clock.stopped, warnings)


def _prepare(setups: Sequence[Setup], tell: Callable[[str], None]) -> None:
    from stowcore.search import evaluator

    if not evaluator.is_compiled():
        tell("compiling the search engine, which takes about half a minute and is done only once")
    evaluator.load_kernel()
    for step in {type(step.plugin): step for setup in setups for step in setup.steps}.values():
        with blame(f"step {step.name!r}"):
            getattr(step.plugin, "prepare", lambda _: None)(tell)


def _warnings(voyage: Voyage, setups: Sequence[Setup]) -> Iterator[str]:
    ports = [call.port for call in voyage.calls]
    reviewed = []
    for entry in (entry for setup in setups for entry in setup.rules if entry.rule.severity != "off"):
        rule = entry.rule
        for call in entry.calls or ():
            if call not in ports and call not in range(1, len(ports) + 1):
                yield f"rule {rule.name!r} is for call {call!r}, which this voyage does not make"
        if (rule.name, rule.plugin) not in reviewed:
            reviewed.append((rule.name, rule.plugin))
            yield from review(rule, voyage.vessel, voyage.cargo)
