"""Each exits 2, says where and how to mend it, and writes nothing."""

import pytest

from tests.support.voyages import contents_of, write_voyage


@pytest.fixture
def refused(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_voyage(tmp_path, more="")

    def run(*arguments):
        before = contents_of(tmp_path), set(tmp_path.iterdir())
        result = cli(*arguments)
        assert result.exit_code == 2 and "Traceback" not in result.output
        assert (contents_of(tmp_path), set(tmp_path.iterdir())) == before
        return result.output

    return run


@pytest.mark.parametrize("command", [("plan", "voyage.toml", "--out", "out"), ("rules",)])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[rules.trimm]", "did you mean 'trim'?"),
        ("[rules.trim]\nmaxx = 1", "did you mean 'max'?"),
        ("[rules.trim]\nmax = 'wide'", "max: 'wide' is not a number"),
        ("[rules.trim]\nmax = nan", "max: nan is not a number"),
        ("[rules.trim]\nseverity = 'hardd'", "did you mean 'hard'?"),
        ("[rules.trim]\nweight = -1", "weight"),
        ("[rules.trim]\nuse = ['a']", "use"),
        ("[rule.trim]", "did you mean 'rules'?"),
        ("rules = 3", "rules"),
        ("rules = { trim = 3 }", "rules"),
        ("[[steps]]\nuse = 'blok'", "did you mean 'block'?"),
        ("[[steps]]\neffort = 3", 'add use = "NAME"'),
        ("[step.optimise]\neffort = 3", "did you mean 'optimize'?"),
        ("format = 2", "upgrade stowcore"),
        ("[rules.trim", "not valid TOML"),
    ],
)
def test_a_bad_ruleset(refused, tmp_path, command, text, words):
    (tmp_path / "own.toml").write_text(f"extends = 'base'\n{text}")
    message = refused(*command, "--ruleset", "own.toml")
    assert "own.toml" in message and words in message


def test_rulesets_that_extend_each_other(refused, tmp_path):
    (tmp_path / "a.toml").write_text("extends = 'b.toml'")
    (tmp_path / "b.toml").write_text("extends = 'a.toml'")
    assert "a.toml -> b.toml -> a.toml" in refused("plan", "voyage.toml", "--ruleset", "a.toml", "--out", "out")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("voyage.toml --ruleset papr", "did you mean 'paper'?"),
        ("voyage.toml --seed -1", "--seed"),
        ("voyage.toml --time-limit nan", "0 or more seconds"),
        ("voyage.toml --time-limit inf", "0 or more seconds"),
        ("voyage.toml --time-limit -1", "0 or more seconds"),
        ("voyage.toml --option decimal", "KEY=VALUE"),
        ("voyage.toml --plugin none.py", "none.py"),
        ("voyage.toml --from nowhere", "nowhere"),
        ("voyage.toml --vessel vessel.toml", "not both"),
        ("voyage.toml --out cargo.csv", "this is a file"),
        ("voyage.toml --out cargo.csv/plan", "this is a file"),
        ("none.toml", "none.toml"),
        ("vessel.toml", "--vessel"),
        ("--vessel vessel.toml", "--cargo"),
        ("--vessel vessel.toml --cargo cargo.csv --rotation A,,C", "empty port"),
        ("--vessel vessel.toml --cargo cargo.csv --rotation A,B", "is not in the rotation"),
    ],
)
def test_bad_options(refused, arguments, words):
    assert words in refused("plan", "--out", "out", *arguments.split())


def test_a_run_does_not_replace_the_plan_that_its_input_is_part_of(refused, cli):
    files = ["--vessel", "vessel.toml", "--rotation", "B,C,A", "--out", "out"]
    assert cli("plan", "voyage.toml", "--ruleset", "paper", "--out", "out").exit_code == 0
    assert "would replace" in refused("check", "--stowage", "out/02-B/stowage.csv", *files)
    assert "would replace" in refused("plan", "--cargo", "out/01-A/ashore.csv", *files)


def test_a_batch_with_a_misspelt_ruleset_does_not_start(refused):
    assert "'paper'?" in refused("batch", "voyage.toml", "--ruleset", "base", "--ruleset", "papr", "--out", "out")
