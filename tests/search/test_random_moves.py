"""Whatever the ship, the rules and the moves, the engine agrees with the checker and keeps its promises.

Set STOWCORE_SEEDS to try more seeds than the usual few.
"""

import os
from collections import Counter

import numpy as np
import pytest

from stowcore import AFT, ASHORE, FULL, Annealing, Clock, Stowage, Workbench
from stowcore.rules.checker import judge
from stowcore.search.engine import Engine
from stowcore.testing import draw
from tests.support.random_rules import COMPILED, EVERY, random_rules
from tests.support.random_ships import pick, random_stowage

SEEDS = range(int(os.environ.get("STOWCORE_SEEDS", 24)))


def bench(seed, makers):
    rng = np.random.default_rng(seed)
    start = random_stowage(rng)
    rules = random_rules(rng, start.ship, start.cargo, makers)
    pinned = start.cargo.is_new & start.is_aboard & (rng.random(len(start.cargo)) < 0.1)
    engine = Engine(start, rules, ~start.cargo.is_staying & ~pinned, pinned)
    share = pick(rng, 0.0, 0.15, 0.4)
    engine.protect({rule.name for rule in rules if rng.random() < share})
    return Workbench(engine, rng, Clock(), {}, restows=seed % 2 == 0)


def afresh(work):
    """Owing nothing to the evaluator but the slots and the fillings."""
    return Stowage(work.ship, work.cargo, work.stowage.slot, work.stowage.tanks)


def boxes(work, *shape):
    return work.rng.integers(len(work.cargo), size=shape)


def place(work):
    shape = work.rng.integers(1, [12, 3])
    moved, slots = boxes(work, *shape), work.rng.integers(ASHORE, len(work.ship.slots), shape)
    expected = work.stowage.slot.copy()
    if (row := work.place(moved, slots)) is not None:
        expected[moved[row]] = slots[row]
    assert work.stowage.slot.tolist() == expected.tolist()
    return row is not None


def swap(work):
    (box,), others, expected = boxes(work, 1), boxes(work, 6), work.stowage.slot.copy()
    if (row := work.swap(box, others)) is not None:
        expected[[box, others[row]]] = expected[[others[row], box]]
    assert work.stowage.slot.tolist() == expected.tolist()
    return row is not None


def move(work):
    moved, before = boxes(work, pick(work.rng, 1, 1, 2, 3)), work.stowage
    stacks = work.rng.permutation(len(work.ship.stacks))[:4]
    row = work.move(moved, stacks, in_order=work.rng.random() < 0.5, cheapest=work.rng.random() < 0.5)
    if row is None:
        assert work.stowage.slot.tolist() == before.slot.tolist()
    else:
        expected = before.stack.copy()
        expected[moved] = stacks[row]
        assert work.stowage.stack.tolist() == expected.tolist()
    return row is not None


def land(work):
    landed, expected = boxes(work, pick(work.rng, 1, 2)), work.stowage.stack.copy()
    if done := work.land(landed):
        expected[landed] = ASHORE
    assert work.stowage.stack.tolist() == expected.tolist()
    return done


def set_ballast(work):
    before = work.stowage.tanks
    wanted = [pick(work.rng, 0.0, 40.0, tank.capacity, work.rng.uniform(0, 80)) for tank in work.ship.tanks]
    done = work.set_ballast(wanted)
    is_ballast = [tank.contents == "ballast" and done for tank in work.ship.tanks]
    assert work.stowage.tanks == pytest.approx(np.where(is_ballast, wanted, before), abs=0.051)
    return done


def trial(work):
    before, protected = work.stowage, work.protected
    with work.trial(*(name for name in sorted(protected) if work.rng.random() < 0.5)) as attempt:
        for _ in range(3):
            pick(work.rng, place, swap, move, land, set_ballast)(work)
        if work.rng.random() < 0.6:
            attempt.keep()
    assert work.protected == protected
    if not attempt.kept:
        assert (work.stowage.slot == before.slot).all() and (work.stowage.tanks == before.tanks).all()
    return attempt.kept


def release(work):
    before = work.movable
    done = work.release(boxes(work, 2))
    assert done == work.may_restow and (done or (work.movable == before).all())
    assert not (work.movable & work._engine.pinned).any()
    return done


def guide(work):
    forms = [pick(work.rng, *COMPILED)(work.rng, work.ship, work.cargo) for _ in range(work.rng.integers(3))]
    work.guide({pick(work.rng, "one", "other"): forms}, pick(work.rng, "hard", "cost", "cost"))
    return True


def anneal(work):
    evaluator = work._engine.evaluator
    shares = np.cumsum(work.rng.random(len(evaluator.arrays["move_shares"])) ** 3)
    evaluator.arrays["move_shares"][:] = shares / shares[-1]
    return evaluator.anneal(pick(work.rng, 1, 30, 500), pick(work.rng, 0.01, 5.0, 1e9))[1] > 0


def search(work):
    schedule = Annealing(600, hottest=pick(work.rng, 0.1, 1e4), coldest=0.1, threads=pick(work.rng, 1, 2))
    return work.anneal(schedule) > 0


def assert_consistent(work):
    """Return the checker's amounts."""
    now, slots = afresh(work), work.ship.slots
    aboard = now.slot[now.is_aboard]
    ends = Counter(
        (slots.cell[s], end) for s in aboard for end in ((0, 1) if slots.part[s] == FULL else [slots.part[s]])
    )
    assert max(ends.values(), default=1) == 1
    assert ((slots.part[aboard] == FULL) == work.cargo.is_long[now.is_aboard]).all()
    assert all(0 <= tonnes <= tank.capacity for tonnes, tank in zip(now.tanks, work.ship.tanks, strict=True))
    np.testing.assert_allclose(work.stowage.floor_z, now.floor_z, atol=1e-9)
    if now.condition:
        assert work.stowage.condition.gm == pytest.approx(now.condition.gm)
    amounts = judge(now, work.rules).amounts
    assert {rule.name: work.amount(rule.name) for rule in work.rules} == pytest.approx(amounts, abs=1e-5)
    return amounts


def play(work, moves, count):
    made = Counter()
    amounts = assert_consistent(work)
    for _ in range(count):
        action, before, fixed = pick(work.rng, *moves), work.stowage, ~work.movable
        guarded = {name: amounts[name] for name in work.protected if name in amounts and action is not guide}
        made[action] += action(work)
        amounts = assert_consistent(work)
        assert work.stowage.slot[fixed].tolist() == before.slot[fixed].tolist(), action.__name__
        assert not [name for name, amount in guarded.items() if amounts[name] > amount + 1e-4], action.__name__
    return made


MOVES = (place, swap, move, move, land, set_ballast, trial, release, guide)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_moves_of_a_step(seed):
    play(bench(seed, EVERY), MOVES, 20)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_moves_of_the_compiled_search(seed):
    play(bench(10_000 + seed, COMPILED), (anneal, anneal, anneal, move, release), 12)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_whole_search(seed):
    play(bench(30_000 + seed, EVERY if seed % 2 else COMPILED), (search, search, land), 3)


def test_every_kind_of_move_is_made_and_not_only_refused():
    made = sum((play(bench(seed, COMPILED), (*MOVES, anneal), 20) for seed in range(8)), Counter())
    assert set(made) == {*MOVES, anneal}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_move_is_refused_only_if_the_checker_would_object(seed):
    work = bench(20_000 + seed, EVERY)
    slots, cargo = work.ship.slots, work.cargo
    # A custom form may not grow even if another form of its rule shrinks by more.
    work._engine.protect({name for name in work.protected if not ("custom" in name and "+" in name)})
    guarded = [rule for rule in work.rules if rule.name in work.protected]
    for box in work.rng.permutation(np.flatnonzero(work.movable))[:8]:
        move(work)
        before = afresh(work)
        taken = slots.sharing_space(np.delete(before.slot, box)[np.delete(before.is_aboard, box)])
        free = np.flatnonzero(~taken & ((slots.part == FULL) == cargo.is_long[box]))
        wanted = before.slot.copy()
        wanted[box] = work.rng.choice([*free, ASHORE])
        old, new = (judge(Stowage(work.ship, cargo, at, before.tanks), guarded).amounts for at in (before.slot, wanted))
        assert (work.place(box, wanted[box]) is None) == any(new[name] > old[name] + 1e-6 for name in old)


def test_the_order_in_which_the_ends_were_filled_bars_no_slot():
    ship = draw("86 a/. \n 84 b/. \n 82 c/. \n quay d/e")
    work = ship.workbench()
    assert work.move(ship.index("d"), [0]) == 0
    assert work.place(ship.index("e"), ship.ship.slots.grid[0, 1, AFT]) == 0


@pytest.mark.parametrize("seed", SEEDS)
def test_any_earlier_stowage_can_be_gone_back_to(seed):
    work, earlier = bench(40_000 + seed, COMPILED), []
    work._engine.protect(())
    for _ in range(12):
        anneal(work)
        earlier.append(work.stowage)
        work._engine.restore(wanted := pick(work.rng, *earlier))
        assert work.stowage.slot.tolist() == wanted.slot.tolist()
    assert_consistent(work)
