"""Whole voyages on random ships, under the built-in rules and steps and under steps that move at random."""

import os

import attrs
import numpy as np
import pytest

from stowcore import FULL, Call, Plugins, Ruleset, Stowage, Voyage, hookimpl, plan
from stowcore.rules.checker import judge
from stowcore.ruleset import Entry
from tests.support.random_rules import EVERY
from tests.support.random_ships import pick, random_container, random_ship, random_slots

SEEDS = range(int(os.environ.get("STOWCORE_SEEDS", 12)))
PORTS = ("A", "B", "C", "B", "D")


def random_voyage(rng):
    ship = random_ship(rng)
    cells = int(ship.stacks.levels.sum())

    def lot(prefix, count, pols):
        trips = [(pol, pick(rng, *sorted(set(PORTS) - {pol}))) for pol in rng.choice(pols, count).tolist()]
        return [random_container(rng, f"{prefix}{number}", *trip) for number, trip in enumerate(trips)]

    def positioned(boxes):
        slots = random_slots(rng, ship, np.array([box.size.length_ft > 20 for box in boxes], dtype=bool), hanging=0)
        return [attrs.evolve(b, position=ship.slots.position(s)) for b, s in zip(boxes, slots, strict=True) if s >= 0]

    arrival = positioned(lot("OLD", pick(rng, 0, cells // 2), ["D"]))
    offered = lot("NEW", pick(rng, cells, 2 * cells), PORTS) + positioned(lot("PIN", pick(rng, 0, 4), PORTS))
    return Voyage(ship, tuple(Call(port, cranes=2) for port in PORTS), tuple(offered), tuple(arrival))


@attrs.frozen
class Random:
    maker: int

    def describe(self, ship, cargo):
        if len(cargo):
            yield EVERY[self.maker](np.random.default_rng([self.maker, len(cargo)]), ship, cargo)


class Shuffle:
    def run(self, work):
        for box in work.rng.permutation(len(work.cargo)):
            if work.rng.random() < 0.1:
                work.release(box)
            if work.rng.random() < 0.15:
                work.land(box)
            else:
                work.move(box, work.rng.permutation(len(work.ship.stacks)))


class Watch:
    """Notes the stowage and the protected rules that the next step starts from."""

    def run(self, work):
        seen = Stowage(work.ship, work.cargo, work.stowage.slot, work.stowage.tanks)
        Extra.seen.append((seen, [rule for rule in work.rules if rule.name in work.protected and rule.plugin]))


class Extra:
    seen = []  # noqa: RUF012

    @hookimpl
    def register_constraints(self):
        return {"random": Random}

    @hookimpl
    def register_steps(self):
        return {"shuffle": Shuffle, "watch": Watch}


def assert_all_accounted_for(voyage, result):
    slots, aboard = voyage.vessel.slots, {box.number: box for box in voyage.arrival}
    offered = []
    for call in result.calls:
        departure, cargo = call.departure, call.departure.cargo
        leaving = {name for name, box in aboard.items() if box.pod == call.call.port}
        assert sorted(box.number for box in call.discharged) == sorted(leaving)
        now = {box.number: box for box in departure.containers()}
        new = cargo.name[cargo.is_new].tolist()
        assert sorted([*now, *cargo.name[list(call.ashore)]]) == sorted([*aboard.keys() - leaving, *new])
        assert set(cargo.pol[cargo.is_new]) <= {call.call.port}
        taken = departure.slot[departure.is_aboard]
        ends = [(slots.cell[s], end) for s in taken for end in ((0, 1) if slots.part[s] == FULL else [slots.part[s]])]
        assert len(set(ends)) == len(ends)
        for index, box in enumerate(cargo):
            if not cargo.is_new[index] and box.number not in now:
                assert not call.verdict.sound
            elif not cargo.is_new[index] and now[box.number].position != aboard[box.number].position:
                assert call.is_rehandled[index] and (cargo.is_lifted[index] or result.ruleset.restows)
            elif cargo.is_new[index] and box.position:
                assert now[box.number].position == box.position
        offered += new
        aboard = now
    assert sorted(offered) == sorted(box.number for box in voyage.offered)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_steps_under_random_rules(seed):
    rng = np.random.default_rng(seed)
    voyage = random_voyage(rng)
    makers = rng.choice(len(EVERY), 4, replace=False).tolist()
    rules = (Entry("support"), *(Entry(f"random-{n}", {"use": "random", "maker": n}) for n in makers))
    steps = tuple(Entry(use, {"use": use}) for use in ("shuffle", "watch", "shuffle", "watch"))
    ruleset = Ruleset("random", rules, steps, settings=Entry("settings", {"restows": seed % 2 == 0}))
    Extra.seen.clear()
    result = plan(voyage, ruleset, seed=seed, plugins=Plugins.load(Extra()))
    assert_all_accounted_for(voyage, result)
    assert len(Extra.seen) == 2 * len(PORTS)
    for (before, protected), (after, _) in zip(Extra.seen[::2], Extra.seen[1::2], strict=True):
        old, new = judge(before, protected).amounts, judge(after, protected).amounts
        assert not [name for name in old if new[name] > old[name] + 1e-4]
        assert after.is_aboard[before.is_aboard & ~before.cargo.is_new].all()


@pytest.mark.parametrize("name", ["paper", "base"])
@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 3])
def test_the_built_in_steps(name, seed):
    voyage = random_voyage(np.random.default_rng(1000 + seed))
    assert_all_accounted_for(voyage, plan(voyage, name, seed=seed))
