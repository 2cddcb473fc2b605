import pytest

from tests.support.ships import box_ship
from tests.support.voyages import write_plugin, write_voyage


def lines_of(result):
    return [" ".join(line.split()) for line in result.output.splitlines()]


@pytest.fixture
def voyage(tmp_path):
    more = "[calls.rules.trim]\nmax = 0.11\n[rules.heel]\nmax = 0.22\n"
    return write_voyage(tmp_path, ship=box_ship(rules={"trim": {"max": 0.33}}), ports="ABAC", more=more)


def test_each_value_comes_with_its_layer(cli, voyage):
    whole, last_call = (lines_of(cli("rules", "--voyage", voyage, *call)) for call in ((), ("--call", "C")))
    assert {"max = 0.33 # vessel Box", "max = 0.22 # voyage", 'severity = "hard" # default'} <= set(whole)
    assert "max = 0.11 # call 4 (C)" in last_call and "max = 0.33 # vessel Box" not in last_call
    assert "max = 0.33 # vessel Box" in lines_of(cli("rules", "--vessel", voyage.with_name("vessel.toml")))


@pytest.mark.parametrize(("call", "words"), [("A", "give 1 or 3"), ("5", "give 1 to 4"), ("0", "give 1 to 4")])
def test_a_call_must_be_one_of_the_voyage(cli, voyage, call, words):
    result = cli("rules", "--voyage", voyage, "--call", call)
    assert result.exit_code == 2 and words in result.output


def test_a_name_gives_the_help_of_both_rule_and_step(cli):
    output = cli("rules", "trim").output
    assert "trim (constraint" in output and "trim (step" in output and "max = 0.5" in output
    assert "did you mean 'trim'?" in cli("rules", "trimm").output


def test_a_house_rule_gives_the_help_of_its_plugin(cli, tmp_path):
    (tmp_path / "own.toml").write_text("[rules.upright]\nuse = 'heel'\nmax = 0.1")
    output = cli("rules", "upright", "--ruleset", tmp_path / "own.toml").output
    assert "heel (constraint" in output and "max = 0.1" in output


def test_plugins_lists_what_is_installed_and_what_is_given(cli, tmp_path):
    plugin = write_plugin(tmp_path / "own.py", "step", "pass")
    rows = [line.split()[:2] for line in cli("plugins", "--plugin", plugin).output.splitlines()]
    assert ["own", str(plugin)] in rows and ["stack-weight", "stowplugins"] in rows
