"""The benchmark's files, on a made-up vessel of three bays; and its cost, against the independent judge."""

import json
import subprocess
import sys

import attrs
import pytest

from stowcore import InputError, Position, assemble_voyage, plan, read_manifest, read_vessel, write_plan

STACK = """\
### Stack: index tcg
{row} {y}
#### AboveDeck: identifier maxHeight maxWeight20 maxWeight40 vcg
1 6.000 50.000 70.000 9.000
#### Cell: tier reefer
4 0
3 1
#### BelowDeck: identifier maxHeight maxWeight20 maxWeight40 vcg
2 5.500 60.000 80.000 2.000
#### Cell: tier reefer
1 0
0 0
"""
BAY = """\
## Bay: index lcg minShear maxShear maxBending constWeight constWeighVcg
{index} {x} -900.000 800.000 20000.000 400.000 5
### BuoyancyPoints: buojancy
300.000
600.000
900.000
"""
VESSEL = """\
# Ship: bays stacks tiers tcgTollerance
3 2 5 0.050
## HydroPoints: displacement minLcg maxLcg metacenter
900 -0.500 0.500 20.000
1800 -0.400 0.400 12.000
2700 -0.300 0.300 9.000
## Tanks: cap(ton) lcg tcg vcg_empty vcg_full
100 14 0 0 1
### BayCoverage: bay_idx(zero based) coverage(ratio)
0 1.000
""" + "".join(
    BAY.format(index=index, x=x) + STACK.format(row=0, y=-1.25) + STACK.format(row=1, y=1.25)
    for index, x in enumerate((14, 0, -14))
)
INSTANCE = """\
# Parameters: nPorts nContainers
4 7
# Transport type: id length=(20,40) weight type=(DC,RC,HC,HR)
0 20 9 DC
1 40 14 HC
2 40 21 HR
# Container: startPort endPort typeId [bay stack tier slot]
0 3 0 1 0 0 1
0 3 0 1 0 0 2
0 2 1 1 1 0 1
0 1 2
1 2 1
0 1 0
0 1 0
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, name="file.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


def test_the_vessel(saved):
    ship = read_vessel(saved(VESSEL))
    assert [(bay.number, bay.x) for bay in ship.bays] == [(2, 14), (6, 0), (10, -14)]
    deck, hold = ship.bays[0].on_deck[1], ship.bays[0].below_deck[1]
    assert (deck.y, deck.tiers, deck.plugs, deck.base_z, deck.max_weight_40) == (1.25, (8, 10), (8,), 9, 70)
    assert (hold.tiers, hold.max_height, hold.max_weight_20, hold.hatch) == ((2, 4), 5.5, 60, deck.hatch)
    assert (ship.hull.lpp, ship.sections[0].span, ship.sections[0].shear) == (42, (7, 21), (-900, 800))
    assert ship.hydrostatics.draft == (1, 2, 3)
    assert ship.hydrostatics.mtc == pytest.approx([2 * 300 * 14**2 / 4200] * 3)
    assert (ship.tanks[0].capacity, ship.tanks[0].span, ship.rules["tcg"]["max"]) == (100, (7, 21), 0.05)


def test_the_instance(saved):
    manifest = read_manifest(saved(INSTANCE))
    assert manifest.rotation == ("P00", "P01", "P02", "P03")
    assert [(b.pol, b.pod, b.iso_type, b.weight_kg, b.reefer_temp_c, b.position) for b in manifest.containers[:5]] == [
        ("P00", "P03", "22G1", 9000, None, Position(5, 0, 2)),
        ("P00", "P03", "22G1", 9000, None, Position(7, 0, 2)),
        ("P00", "P02", "45G1", 14000, None, Position(6, 1, 2)),
        ("P00", "P01", "45R1", 21000, 0, None),
        ("P00", "P02", "45G1", 14000, None, None),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_read_the_same(saved, encoding):
    for read, text in ((read_vessel, VESSEL), (read_manifest, INSTANCE)):
        assert read(saved(text.replace("\n", " \r\n\r\n").replace("## ", "##\xa0"), encoding=encoding)) == read(
            saved(text)
        )


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("0 3 0 1 0 0 2", "0 3 0 1 0 0 3", "line 9: a slot is 1 or 2"),
        ("0 3 0 1 0 0 2", "0 3 0 1 0 0.5 2", "line 9: .* whole numbers"),
        ("0 3 0 1 0 0 2", "0 3 0 1 0", "line 9: .* needs 7 numbers"),
        ("0 1 2\n", "0 4 2\n", "line 11: the ports are numbered from 0 to 3"),
        ("0 1 2\n", "0 -1 2\n", "line 11: .* whole numbers"),
        ("0 1 2\n", "0 1 7\n", "line 11: there is no transport type 7"),
        ("2 40 21 HR", "1 40 21 HR", "line 6: transport type 1 is given twice"),
        ("2 40 21 HR", "2 45 21 HR", "line 6: a type is 20 or 40 long"),
        ("4 7", "4 6", "promises 6 containers but lists 7"),
    ],
)
def test_a_bad_instance_is_refused_with_its_line(saved, right, wrong, words):
    with pytest.raises(InputError, match=words):
        read_manifest(saved(INSTANCE.replace(right, wrong)))


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("4 0\n3 1", "5 0\n3 1", "line 23: .* no tier left out"),
        ("1 0 -900", "1 14 -900", "line 42: the bays are listed from the bow aft"),
        ("100 14 0 0 1", "0 14 0 0 1", "line 8: a tank holds more than 0 t"),
        ("0 1.000", "3 1.000", "line 10: there is no such bay"),
        ("900 -0.500", "900 nan", "line 4: .* needs 4 numbers"),
        ("600.000", "300.000", "must be above 0 and grow"),
        ("## Tanks", "## Tonks", "'Tonks' is no heading"),
    ],
)
def test_a_bad_vessel_is_refused_with_its_line(saved, right, wrong, words):
    with pytest.raises(InputError, match=words):
        read_vessel(saved(VESSEL.replace(right, wrong)))


@pytest.mark.parametrize(("read", "text", "unseen"), [(read_manifest, INSTANCE, 0), (read_vessel, VESSEL, 10)])
def test_a_file_cut_off_after_any_line_is_refused(saved, read, text, unseen):
    """Nothing in a vessel file says how many cells its very last stack has."""
    lines = text.splitlines(keepends=True)
    for count in range(1, len(lines) - unseen):
        with pytest.raises(InputError):
            read(saved("".join(lines[:count])))


def solved(vessel, instance, folder):
    voyage = assemble_voyage(vessel, [instance])
    quick = {"optimize": {"effort": 60}, "fill": {"effort": 20_000}}
    result = plan(attrs.evolve(voyage, step=quick), "benchmark")
    write_plan(result, folder)
    return result, folder / "solution.txt"


def test_the_solution_is_the_instance_with_positions(saved, tmp_path):
    result, path = solved(saved(VESSEL, "vessel.txt"), saved(INSTANCE), tmp_path / "out")
    lines, given = path.read_text().splitlines(), INSTANCE.splitlines()
    assert (result.exit_code, lines[:10]) == (0, given[:10])
    assert [(line.split()[:3], len(line.split())) for line in lines[10:]] == [(line.split(), 7) for line in given[10:]]
    assert lines[10].split()[5] == "3"  # the reefer is on the tier with the plugs
    stowed = {box.name: box.position for box in result.calls[0].departure.containers()}
    assert {box.name: box.position for box in read_manifest(path).containers} == stowed


@pytest.mark.parametrize("name", ["made-up", "VSLow1"])
def test_the_cost_is_the_judges_objective(shared, saved, tmp_path, name):
    data = shared / "data" / "benchmark"
    files = (data / "vessel_S.txt", data / f"{name}.txt")
    if name == "made-up":
        files = saved(VESSEL, "vessel.txt"), saved(INSTANCE)
    result, path = solved(*files, tmp_path / "out")
    command = [sys.executable, shared / "tools" / "judge_benchmark.py", *files, path]
    verdict = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    assert (result.sound, result.ashore) == (verdict["feasible"], verdict["UL"])
    assert result.calls[0].verdict.cost == pytest.approx(verdict["objective"], abs=0.01)
