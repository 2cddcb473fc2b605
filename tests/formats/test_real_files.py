"""Messages and profiles from the trade, against the figures published with them."""

import warnings
from collections import Counter

import pytest
from pydifact.segmentcollection import Interchange

import stowcore

MESSAGES = {
    "oocl-beijing.baplie20.edi": (2799, 40609.0, 51, 73),
    "singapore-departure.baplie20.edi": (2081, 34691.5, 60, 88),
    "demo.baplie15.edi": (1059, 19921.7, 0, 0),
    "demo.baplie22.edi": (609, 12438.3, 57, 16),
    "two-boxes.coprar.edi": (2, 23.5, 0, 0),
}


@pytest.mark.parametrize("name", MESSAGES)
def test_counts_and_round_trips(shared, rewritten, name):
    manifest = stowcore.read_manifest(shared / "data/real" / name)
    boxes = manifest.containers
    assert MESSAGES[name] == (
        len(boxes),
        round(sum(box.weight_kg for box in boxes) / 1000, 1),
        sum(box.reefer_temp_c is not None for box in boxes),
        sum(bool(box.dangerous) for box in boxes),
    )
    for version in ("2.2", "3.1"):
        assert rewritten(manifest, ".edi", baplie=version) == manifest
    assert rewritten(manifest, ".csv").containers == boxes


@pytest.mark.parametrize("version", ["2.2", "3.1"])
@pytest.mark.parametrize("name", MESSAGES)
def test_another_parser_counts_the_same_segments(shared, tmp_path, name, version):
    manifest = stowcore.read_manifest(shared / "data/real" / name)
    stowcore.write_document(manifest, tmp_path / "out.edi", options={"baplie": version})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that it has no directory to validate against
        segments = Interchange.from_str((tmp_path / "out.edi").read_text()).segments
    assert (segments[0].tag, segments[-1].tag, int(segments[-1][0])) == ("UNH", "UNT", len(segments))
    assert sum(segment.tag == "EQD" for segment in segments) == MESSAGES[name][0]


@pytest.mark.parametrize("name", ["adams", "oocl-beijing"])
def test_profiles_survive_as_toml(shared, rewritten, name):
    vessel = stowcore.read_vessel(shared / f"data/real/{name}.staf.txt")
    assert rewritten(vessel, ".toml") == vessel


def test_a_real_stowage_fits_its_real_ship(shared):
    vessel = stowcore.read_vessel(shared / "data/real/oocl-beijing.staf.txt")
    (call,) = stowcore.check(vessel, stowcore.read_manifest(shared / "data/real/oocl-beijing.baplie20.edi")).calls
    assert call.departure.is_aboard.sum() == 2799
    # Both kinds are in the data: three hold stacks mix 20's and 40's, and aerosols stand beside class 3 in bay 10.
    faults = Counter(each.rule for each in call.verdict.violations if each.severity == "hard")
    assert faults == {"stack-weight": 4, "hazardous": 15}
