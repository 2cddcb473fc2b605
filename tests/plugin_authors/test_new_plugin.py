import tomllib

import pytest

from stowcore import Plugins, Ruleset
from stowcore.pipeline.configure import Setup


def test_its_ruleset_switches_its_rule_on(cli, tmp_path, monkeypatch):
    assert cli("new-plugin", "blue-star", "--into", tmp_path).exit_code == 0
    folder = tmp_path / "blue-star"
    monkeypatch.syspath_prepend(folder / "src")
    (module,) = tomllib.loads((folder / "pyproject.toml").read_text())["project"]["entry-points"]["stowcore"].values()
    setup = Setup.of(Ruleset.load(folder / "ruleset.toml"), Plugins.load(__import__(module)))
    assert (setup.rules[-1].rule.name, setup.rules[-1].rule.severity) == ("blue-star-heavy-inboard", "hard")


@pytest.mark.parametrize("name", ["../up", "Acme", "7seas", "a b", "a--b", "a\n", "class", "json", "numpy", "stowcore"])
def test_a_name_that_would_not_work_is_refused(cli, tmp_path, name):
    result = cli("new-plugin", name, "--into", tmp_path)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])


def test_nothing_is_overwritten(cli, tmp_path):
    (tmp_path / "acme").mkdir()
    (tmp_path / "acme/README.md").write_text("mine")
    assert cli("new-plugin", "acme", "--into", tmp_path).exit_code == 2
    assert [path.read_text() for path in (tmp_path / "acme").iterdir()] == ["mine"]
