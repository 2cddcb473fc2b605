"""Explanations of drawn stowages, worked by hand."""

import pytest

from stowcore import CallPlan, InputError, Plan, Plugins, Position, Ruleset, explain
from stowcore.insight.wording import as_lines
from stowcore.pipeline.configure import Setup
from stowcore.rules.checker import judge
from stowcore.testing import box, draw

RULES = {
    "trim": {"min": -0.01, "max": 0.01},
    "support": {},
    "stack-weight": {},
    "no-port-side": {"use": "keep-out", "containers": {"operator": "ACME"}, "slots": {"row": 4}},
    "overstow": {"severity": "cost", "weight": 7},
}
DRAWING = """
    86   .   .   .   .    F
    84   .   .   .   .    F
    82   .   H   E  c/.   X
    quay Q
"""


def plan_of(drawing=DRAWING, **boxes):
    ship = draw(drawing, stack={"max_weight_40": 40}, **boxes)
    ruleset = Ruleset("test").layered("test", RULES)
    rules = Setup.of(ruleset, Plugins.load()).active_rules(ship.ship, ship.cargo)
    ashore = {ship.index(name): "no time" for name in ship.ashore}
    return Plan((CallPlan(ship.stowage, judge(ship.stowage, rules), rules, ashore=ashore),), ruleset)


@pytest.fixture(scope="module")
def plan():
    acme = box(15, operator="ACME", pod="P2")
    return plan_of(Q=acme, X=acme, H=box(28), c=box(1))


def effects(alternative):
    return {effect.rule: (pytest.approx(effect.change), effect.objects) for effect in alternative.effects}


def test_each_free_slot_is_put_to_the_rules(plan):
    found = explain(plan, "Q")
    assert {(r.rule, r.slots, str(r.example.position)) for r in found.refusals} == {
        ("no-port-side", 1, "020482"),
        ("stack-weight", 1, "020284"),
        ("support", 1, "020184"),
    }
    (best,) = found.best
    assert (found.allowed, str(best.position), best.cost, best.rehandles) == (1, "020084", 7, 1)
    assert (found.position, found.origin) == (None, "The planner's reason: no time.")


def test_a_slot_is_refused_by_which_rule_and_by_how_much(plan):
    found = explain(plan, "Q", slot="020284")
    assert effects(found.asked) == {"stack-weight": (28 + 15 - 40, True), "overstow": (7, False)}
    text = "\n".join(as_lines(found))
    assert "It cannot go in 020284: refused by stack-weight." in text and "weighs 43.0 t" in text


def test_what_stood_on_it_settles_and_its_cost_goes(plan):
    asked = explain(plan, "F", slot=Position(2, 4, 82)).asked
    assert (asked.allowed, asked.others) == (True, ())
    asked = explain(plan, "X", slot="2,0,84").asked
    assert (asked.allowed, asked.others, asked.cost) == (True, ("the 2 above it would settle",), 7)


def test_a_taken_slot_means_a_swap_and_the_other_container_counts(plan):
    asked = explain(plan, "X", slot="020282").asked
    assert (asked.others, effects(asked)) == (("H goes to 020382",), {"stack-weight": (48 - 40, True)})


def test_a_container_of_another_length_must_go_ashore(plan):
    asked = explain(plan, "E", slot="020182").asked
    assert (asked.others, asked.allowed) == (("c goes ashore",), True)


def test_through_cargo_is_never_put_ashore_to_make_room():
    plan = plan_of("82 T . \n quay Q", T=box(through=True))
    assert effects(explain(plan, "Q", slot="020282").asked) == {"integrity": (1, True)}
    assert "restow" in explain(plan, "T").origin and explain(plan, "T").if_ashore is None


def test_a_fault_that_only_moves_with_the_container_still_objects():
    found = explain(plan_of("82 A . . . \n 02 . . . .", A=box(operator="ACME")), "A")
    assert [violation.rule for violation in found.violations] == ["no-port-side"]
    assert [(r.rule, str(r.example.position)) for r in found.refusals] == [("no-port-side", "020402")]
    assert effects(found.best[0]) == {"no-port-side": (-1, False)}


def test_the_hull_objects_only_where_nothing_else_does():
    found = explain(
        plan_of("bay 02 \n 84 . . \n 82 H . \n bay 06 \n 84 . . \n 82 H A \n quay Q", H=box(35), A=box(0), Q=box(30)),
        "Q",
    )
    assert {refusal.rule: refusal.slots for refusal in found.refusals} == {"stack-weight": 2, "trim": 2}


def test_a_twenty_is_tried_in_each_end():
    found = explain(plan_of("84 . . \n 82 a/. . \n quay q/."), "q")
    assert found.allowed == 4


@pytest.mark.parametrize(
    ("container", "keys", "complaint"),
    [
        ("QQ", {}, "did you mean 'Q'"),
        ("Q", {"call": 3}, r"choose from 1 \(HERE\)"),
        ("Q", {"slot": "bow"}, "not a position"),
        ("Q", {"slot": "020290"}, "no 40' slot 020290; the nearest is 020286"),
        ("c", {"slot": "020282"}, "no 20' slot 020282; the nearest is 010282"),
    ],
)
def test_a_question_that_cannot_be_answered(plan, container, keys, complaint):
    with pytest.raises(InputError, match=complaint):
        explain(plan, container, **keys)


def test_what_was_not_checked_is_said():
    text = "\n".join(as_lines(explain(plan_of("82 A .", vessel={"hydrostatics": None}), "a")))
    assert text.endswith("Not checked: trim.")
