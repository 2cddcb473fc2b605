import pytest

import stowcore
from tests.support.messages import STAF, group, message


@pytest.fixture
def plan_file(tmp_path):
    (tmp_path / "arrival.txt").write_text(message(group(number="TSTU0000011", after="DGS+IMD+3+1263'")))
    return tmp_path / "arrival.txt"


def test_through_every_format_with_no_vessel(cli, plan_file, tmp_path):
    source = plan_file
    for name in ("a.csv", "b.XLSX", "c.movins", "d.edi"):
        result = cli("convert", source, source := tmp_path / name, "--option", "baplie=3.1")
        assert result.exit_code == 0
        assert "1 container, 20.0 t" in result.output
        assert "wrong check digit" in result.output
    assert "SMDG31" in source.read_text()
    assert stowcore.read_manifest(source).containers == stowcore.read_manifest(plan_file).containers


@pytest.mark.parametrize(
    ("name", "said"),
    [("out.toml", "TOML holds a vessel"), ("out.pdf", "no format writes"), ("no/out.csv", "cannot be")],
)
def test_a_target_that_cannot_be_written(cli, plan_file, tmp_path, name, said):
    result = cli("convert", plan_file, tmp_path / name)
    assert (result.exit_code, said in result.output, list(tmp_path.iterdir())) == (2, True, [plan_file])


def test_a_profile_says_that_stability_is_not_checked(cli, tmp_path):
    (tmp_path / "ship.csv").write_text(STAF)
    assert "stability will not be checked" in cli("convert", tmp_path / "ship.csv", tmp_path / "ship.toml").output
    assert cli("convert", tmp_path / "ship.csv", tmp_path / "ship.edi").exit_code == 2
