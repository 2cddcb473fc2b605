"""The quick refusal of proposals that overfill a stack changes the search's speed and nothing else."""

import numpy as np
import pytest

from stowcore import Ceiling, KeepOut, Placement, Sum
from stowcore.rules.rule import ActiveRule, activate
from stowcore.search.engine import Engine
from stowcore.testing import draw
from tests.search.test_random_moves import SEEDS
from tests.support.random_rules import ceiling, placement, sum_
from tests.support.random_ships import pick, random_stowage


def engine_for(start, *forms_by_rule):
    rules = [
        activate(ActiveRule(f"rule-{number}", tuple(forms), "hard", 1.0), start.ship, start.cargo)
        for number, forms in enumerate(forms_by_rule)
    ]
    engine = Engine(start, rules, ~start.cargo.is_staying, np.zeros(len(start.cargo), dtype=bool))
    engine.protect({rule.name for rule in rules})
    return engine


def room_left(engine):
    return engine.evaluator.arrays["room"].reshape(len(engine.ship.stacks), -1).tolist()


def test_the_room_in_a_stack_follows_its_containers():
    drawn = draw("86 . \n 84 . \n 82 A \n quay b/c")
    start = drawn.workbench().stowage
    slots, everything = start.ship.slots, np.ones(len(start.cargo), dtype=bool)
    engine = engine_for(
        start,
        [Sum(10.0 * everything, slots.stack, max=45, start=2)],
        [KeepOut(~start.cargo.is_long, slots.level == 2)],
        [Ceiling(start.ship.stacks.base_z[slots.stack] + 7)],
    )
    # TEU, the sum, TEU that are open to 20's, and metres over boxes of 8'6"
    assert room_left(engine) == [pytest.approx([4, 33, 4, 7 - 2.591])]
    engine.evaluator.drop(np.array([drawn.index("A")]), np.array([-1]), in_order=False, cheapest=False, forced=True)
    engine.evaluator.drop(np.array([drawn.index("b")]), np.array([0]), in_order=False, cheapest=False)
    assert room_left(engine) == [pytest.approx([5, 33, 3, 7 - 2.591 / 2])]


def stack_sum(rng, ship, cargo):
    factors = pick(rng, 1.0, np.array([0.5, 0.5, 1.0])[ship.slots.part], rng.uniform(0.5, 1, len(ship.slots)))
    when = pick(rng, None, cargo.is_long, cargo.is_new)
    return Sum(cargo.weight_t, ship.slots.stack, factors=factors, max=rng.uniform(10, 70, len(ship.stacks)), when=when)


def reward(rng, ship, cargo):
    return Placement(np.full(len(cargo), -30.0), rng.random(len(ship.slots)) < 0.3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_same_proposals_are_accepted_without_it(seed):
    rng = np.random.default_rng(50_000 + seed)
    start = random_stowage(rng)
    makers = [[stack_sum], [stack_sum, pick(rng, reward, sum_)], [placement], [ceiling], [sum_]]
    engine = engine_for(start, *([make(rng, start.ship, start.cargo) for make in rule] for rule in makers))
    quick = engine.evaluator
    quick.restore(np.full(len(start.cargo), -1), start.tanks)  # from an empty ship, most rules hold
    engine.set_movable(np.ones(len(start.cargo), dtype=bool))
    quick.rules["price"] = 0.0
    quick.arrays["move_shares"][:] = np.linspace(0, 1, len(quick.arrays["move_shares"]) + 1)[1:]
    plain = quick.copy()
    plain.arrays["binds"][:] = 0
    plain.rules["never_negative"] = False
    for draw_seed in rng.integers(2**63, size=1500):
        quick.request["seed"] = plain.request["seed"] = draw_seed
        assert quick.anneal(1, 1.0) == plain.anneal(1, 1.0)
    assert quick.slot.tolist() == plain.slot.tolist()
