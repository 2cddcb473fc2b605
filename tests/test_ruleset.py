import hashlib

import pytest

from stowcore import Call, InputError, Manifest, Plugins, Ruleset, Voyage, check, plan
from stowcore.pipeline.configure import Setup
from stowcore.ruleset import builtin_rulesets
from tests.support.ships import box_ship


@pytest.fixture
def load(tmp_path, monkeypatch):
    """The last of these files, each of which extends the one before."""
    monkeypatch.chdir(tmp_path)

    def run(*texts):
        for number, text in enumerate(texts):
            (tmp_path / f"{number}.toml").write_text((f"extends = '{number - 1}.toml'\n" if number else "") + text)
        return Ruleset.load(f"{len(texts) - 1}.toml")

    return run


def test_layers_apply_in_order_and_each_value_knows_its_own(load):
    ruleset = load("[rules.r]\na = 0\nb = 0\nc = 0\nd = 0\ne = 0", "[rules.r]\nb = 1\nc = 1\nd = 1\ne = 1")
    ship = box_ship(rules={"r": dict.fromkeys("cde", 2)})
    voyage = Voyage(ship, (Call("A"), Call("B", rules={"r": {"e": 4}})), rules={"r": dict.fromkeys("de", 3)})
    (rule,) = ruleset.for_call(voyage, 1).rules
    assert rule.values == {"a": 0, "b": 1, "c": 2, "d": 3, "e": 4}
    assert [rule.origins[key] for key in "abcde"] == ["0.toml", "1.toml", "vessel Box", "voyage", "call 2 (B)"]
    assert ruleset.for_call(voyage, 0).rules[0].values["e"] == 3
    assert ruleset.rules[0].values["e"] == 1


def test_a_retuned_rule_keeps_its_rank_and_a_new_one_comes_last(load):
    ruleset = load("[rules.z]\n[rules.a]", "[rules.new]\n[rules.z]\nmax = 1")
    assert [rule.name for rule in ruleset.rules] == ["z", "a", "new"]


def test_another_plugin_does_not_inherit_parameters(load):
    (rule,) = load("[rules.r]\nmax = 1\nseverity = 'warn'", "[rules.r]\nuse = 'other'").rules
    assert rule.values == {"severity": "warn", "use": "other"}


def test_steps_are_inherited_retuned_or_replaced_as_a_whole(load):
    parent = "steps = [{use = 'a', n = 1}, {use = 'a', name = 'again', n = 2}]"
    assert [step.values["n"] for step in load(parent, "[step.again]\nn = 3").steps] == [1, 3]
    assert [step.name for step in load(parent, "steps = [{use = 'b'}]").steps] == ["b"]
    assert load(parent, "steps = []").steps == ()


def test_a_setting_is_inherited_and_can_be_switched_off_again(load):
    assert (load("").restows, load("").inherited) == (True, "hard")
    assert not load("restows = false", "").restows and load("restows = false", "restows = true").restows
    assert load("restows = true", "").restows and not load("restows = true", "restows = false").restows


def test_extends_is_relative_to_the_file_and_every_file_is_hashed(tmp_path):
    (tmp_path / "line").mkdir()
    (parent := tmp_path / "fleet.toml").write_text("[rules.trim]")
    (child := tmp_path / "line/ship.toml").write_text("extends = '../fleet.toml'")
    hashes = [hashlib.sha256(path.read_bytes()).hexdigest() for path in (parent, child)]
    assert list(Ruleset.load(child).inputs.values()) == hashes


def test_a_ruleset_cannot_extend_itself(load):
    with pytest.raises(InputError, match="extend each other"):
        load("extends = './0.toml'")


def test_the_default_is_the_ships_class_and_else_base():
    assert [Ruleset.of(box_ship(ship_class=name)).name for name in ("feeder", None)] == ["feeder", "base"]
    assert Ruleset.of(box_ship(ship_class="barge"), "paper").name == "paper"
    with pytest.raises(InputError, match="did you mean 'feeder'"):
        Ruleset.of(box_ship(ship_class="feedr"))


@pytest.mark.parametrize("name", builtin_rulesets())
def test_every_built_in_ruleset_resolves(name):
    for replanning in (False, True):
        assert Setup.of(Ruleset.load(name), Plugins.load(), replanning=replanning).rules


def test_a_ruleset_that_extends_no_built_in_one_says_what_it_leaves_out(load):
    ruleset = load("[rules.slot-fit]\n[[steps]]\nuse = 'fill'", "[rules.level]\nuse = 'trim'")
    voyage = Voyage(box_ship(), (Call("A"), Call("B")))
    for result in (check(box_ship(), Manifest(()), ruleset=ruleset), plan(voyage, ruleset)):
        reason = result.not_checked["safety"]
        assert reason.startswith("the ruleset extends no built-in one, and leaves out support, ")
        assert ", gm, " in reason and "trim" not in reason


@pytest.mark.parametrize("parent", ["safety", "benchmark"])
def test_one_that_does_is_taken_as_meant(load, parent):
    assert "safety" not in check(box_ship(), Manifest(()), ruleset=load(f"extends = '{parent}'")).not_checked
