import attrs
import pytest

import stowcore
from stowcore import ActiveRule, Call, Hull, InputError, Plugins, Ruleset, Voyage
from stowcore.pipeline.configure import Setup
from stowcore.ruleset import Entry
from tests.support.ships import box_ship


def setup_of(rules=None, *steps):
    entries = tuple(Entry(step["use"]).updated(step, "own.toml") for step in steps)
    return Setup.of(attrs.evolve(Ruleset("own").layered("own.toml", rules), steps=entries), Plugins.load())


def test_a_constraint_is_hard_and_an_objective_a_cost_unless_told_otherwise():
    rules = {"trim": {}, "low-centre": {"weight": 3}, "upright": {"use": "heel", "severity": "warn", "max": 0.1}}
    trim, low, upright = (entry.rule for entry in setup_of(rules).rules)
    assert (trim.severity, low.severity, low.weight) == ("hard", "cost", 3)
    assert (upright.name, upright.severity, upright.plugin.max) == ("upright", "warn", 0.1)


def test_every_misspelling_is_reported_with_its_layer_and_the_nearest_name():
    with pytest.raises(InputError) as caught:
        rules = {"trimm": {}, "heel": {"sevrity": "off"}, "gm": {"severity": "off", "mni": 1}}
        setup_of(rules, {"use": "blok"}, {"use": "block", "settles": ["hul"]})
    nearest = ["trim", "severity", "min", "block", "hull"]
    for problem, name in zip(caught.value.problems, nearest, strict=True):
        assert problem.startswith("own.toml: ") and problem.endswith(f"did you mean {name!r}?")


def test_a_rule_applies_at_the_calls_it_names():
    rules = {"trim": {"calls": ["B"]}, "heel": {"calls": [1, 3]}, "gm": {"severity": "off"}}
    plan = stowcore.plan(Voyage(box_ship(), tuple(map(Call, "ABC"))), setup_of(rules, {"use": "block"}).ruleset)
    assert [[rule.name for rule in call.rules] for call in plan.calls] == [["heel"], ["trim"], ["heel"]]


def test_a_rule_is_protected_from_the_step_that_settles_it():
    steps = {"use": "block"}, {"use": "trim", "settles": ["trim"]}, {"use": "ballast", "settles": ["hull"]}
    setup = setup_of({"trim": {}, "gm": {}, "support": {}, "shear": {"protect": False}}, *steps)
    rules = [ActiveRule("support", ()), *(ActiveRule(name, (Hull(name, ""),)) for name in ("trim", "gm", "shear"))]
    assert [setup.unprotected(index, rules) for index in range(3)] == [
        {"trim", "gm", "shear"},
        {"gm", "shear"},
        {"shear"},
    ]


def test_a_skipped_step_does_not_run_and_leaves_no_rule_unprotected():
    setup = setup_of({"trim": {}}, {"use": "block"}, {"use": "trim", "settles": ["trim"], "skip": True})
    assert [step.name for step in setup.steps] == ["block"]
    assert setup.unprotected(0, [ActiveRule("trim", (Hull("trim", ""),))]) == set()
