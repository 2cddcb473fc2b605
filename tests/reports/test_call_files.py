"""Each call's tables and messages, for a loop that has restows, bookings and a port that is called twice."""

import csv
import random

import attrs
import pytest

import stowcore
from stowcore import Call, Container, Position, Voyage
from tests.support.messages import group, message
from tests.support.ships import box_ship, boxes

PORTS = ("SGSIN", "LKCMB", "NLRTM", "LKCMB", "HKHKG")
SHIP = box_ship(lightship_z=3.0)


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def cell(row):
    return Position(int(row["bay"]), int(row["row"]), int(row["tier"]))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    rng = random.Random(4)
    # For the first port, under cargo that goes on: both in its stack and on its cover.
    stowed = {(2, 1, 2): "SGSIN", (2, 1, 4): "NLRTM", (2, 3, 82): "NLRTM", (2, 2, 82): "NLRTM", (6, 1, 82): "SGSIN"}
    arrival = tuple(
        attrs.evolve(boxes(1, "HKHKG", pod, first=900 + number)[0], position=Position(*at))
        for number, (at, pod) in enumerate(stowed.items())
    )
    offered = [
        boxes(1, *rng.sample(sorted(set(PORTS)), 2), rng.choice(["22G1", "42G1", "45G1"]), rng.randint(4, 20), serial)[
            0
        ]
        for serial in range(1, 90)
    ]
    offered += [Container("", "SGSIN", "NLRTM", "42G1", 9000)] * 2 + [Container("", "SGSIN", "NLRTM", "32G1", 9000)]
    folder = tmp_path_factory.mktemp("loop")
    (folder / "quick.toml").write_text('extends = "base"\n[step.optimize]\neffort = 100\n')
    voyage = Voyage(SHIP, tuple(map(Call, PORTS)), tuple(offered), arrival)
    plan = stowcore.plan(voyage, folder / "quick.toml")
    stowcore.write_plan(plan, folder / "plan")
    stowcore.write_document(SHIP, folder / "ship.toml")
    return plan, folder, [folder / "plan" / call.folder_name for call in plan.calls]


class Replay:
    """A ship worked move by move, which knows only that boxes stack and that covers are in the way."""

    def __init__(self, arrival):
        self.aboard, self.quay, self.open = {box.position: box.name for box in arrival}, set(), set()

    @staticmethod
    def cover(at):
        forty = at.bay if at.bay % 2 == 0 else at.bay + (1 if at.bay % 4 == 1 else -1)
        return forty, 2 if at.row % 2 else 1

    def in_line(self, at):
        return [other for other in self.aboard if other.row == at.row and abs(other.bay - at.bay) < 2]

    def work(self, row):
        move, name = row["move"], row["container"]
        if move.startswith("cover"):
            cover = (int(row["bay"]), int(row["hatch"]))
            assert (cover in self.open) == (move == "cover-on")
            assert not any(at.tier > 80 and self.cover(at) == cover for at in self.aboard)
            self.open ^= {cover}
            return
        at = cell(row)
        assert (self.cover(at) in self.open) == (at.tier < 80)
        if move in ("discharge", "restow-off"):
            assert self.aboard.pop(at) == name
            self.quay |= {name} if move == "restow-off" else set()
        assert not any(other.tier >= at.tier for other in self.in_line(at))
        if move in ("load", "restow-on"):
            under = [other for other in self.in_line(at) if other.tier == at.tier - 2]
            assert at.tier in (2, 82) or sum(2 - other.bay % 2 for other in under) >= 2 - at.bay % 2
            assert (name in self.quay) == (move == "restow-on")
            self.quay.discard(name)
            self.aboard[at] = name


def test_the_moves_can_be_worked_and_end_in_the_stowage(written):
    plan, _, folders = written
    ship, kinds = Replay(plan.voyage.arrival), set()
    for call, folder in zip(plan.calls, folders, strict=True):
        moves = rows(folder / "moves.csv")
        for row in moves:
            ship.work(row)
        assert (ship.open, ship.quay) == (set(), set())
        assert ship.aboard == {cell(row): row["container"] for row in rows(folder / "stowage.csv")}
        assert sum(bool(row["container"]) for row in moves) == call.moves
        kinds |= {row["move"] for row in moves}
    assert len(kinds) == 6


def test_the_instructions_say_what_the_moves_do(written):
    for folder in written[2]:
        for section, move in (("DIS", "discharge"), ("RES", "restow-on"), ("LOA", "load")):
            told = stowcore.read_manifest(folder / "instructions.edi", options={"section": section}).containers
            done = [(row["container"], cell(row)) for row in rows(folder / "moves.csv") if row["move"] == move]
            assert [(box.name, box.position) for box in told] == done
    restows = stowcore.read_manifest(written[2][0] / "instructions.edi", options={"section": "RES"}).containers
    assert {"020104", "020382"} <= {box.extra["restow_from"] for box in restows}


def test_the_departure_reads_back_as_planned(written):
    plan, _, folders = written
    for index, (call, folder) in enumerate(zip(plan.calls, folders, strict=True)):
        told = stowcore.read_manifest(folder / "departure.edi")
        assert told.containers == stowcore.read_manifest(folder / "stowage.csv").containers
        assert told.containers == call.departure.containers()
        assert (told.port, told.next_port) == (PORTS[index], PORTS[(index + 1) % 5])
        again = stowcore.check(SHIP, told, tanks=stowcore.read_ballast(folder / "ballast.csv"))
        assert again.calls[0].departure.condition.trim == pytest.approx(call.departure.condition.trim, abs=1e-9)
    assert "EQD+CN+TBN" not in (folders[0] / "departure.edi").read_text()


def test_what_stays_ashore_is_listed_with_its_reason(written):
    (row,) = rows(written[2][0] / "ashore.csv")
    assert (row["iso_type"], row["reason"]) == ("32G1", *written[0].calls[0].ashore.values())


@pytest.mark.parametrize("version", ["2.2", "3.1"])
def test_a_departure_is_the_next_call_s_arrival(cli, written, tmp_path, version):
    folder = written[1]
    common = ("--vessel", folder / "ship.toml", "--ruleset", folder / "quick.toml", "--option", f"baplie={version}")
    first = boxes(12, "SGSIN", "LKCMB") + boxes(14, "SGSIN", "NLRTM", "22G1", first=50)
    stowcore.write_document(stowcore.Manifest(first), tmp_path / "first.edi")
    stowcore.write_document(stowcore.Manifest(boxes(20, "LKCMB", "SGSIN", first=100)), tmp_path / "second.xlsx")
    one = ("--cargo", tmp_path / "first.edi", "--rotation", "SGSIN,LKCMB,NLRTM", "--out", tmp_path / "one")
    assert cli("plan", *common, *one).exit_code == 0
    departure = tmp_path / "one/01-SGSIN/departure.edi"
    assert f"SMDG{version.replace('.', '')}" in departure.read_text()
    two = ("--cargo", tmp_path / "second.xlsx", "--rotation", "LKCMB,NLRTM,SGSIN", "--out", tmp_path / "two")
    assert cli("plan", *common, *two, "--arrival", departure).exit_code == 0
    aboard = stowcore.read_manifest(tmp_path / "two/01-LKCMB/departure.edi").containers
    assert sorted(box.pod for box in aboard) == ["NLRTM"] * 14 + ["SGSIN"] * 20
    assert {box for box in stowcore.read_manifest(departure).containers if box.pod == "NLRTM"} <= set(aboard)


def test_break_bulk_and_blocked_cells_stay_as_they_arrived(written, tmp_path):
    piece = "LOC+147+00201{}::5'MEA+WT++KGM:{}'LOC+9+HKHKG'LOC+11+NLRTM'EQD+BB+X1'"
    body = group("0020182", code="42P3", weight="MEA+WT++KGM:5000'") + piece.format(82, 30000) + piece.format(84, 0)
    (tmp_path / "arrival.edi").write_text(message(body + "LOC+147+0060182::5'"))
    stowcore.write_document(stowcore.Manifest(boxes(96, "SGSIN", "NLRTM", tonnes=4, first=9)), tmp_path / "cargo.csv")
    files = (written[1] / "ship.toml", [tmp_path / "cargo.csv"], tmp_path / "arrival.edi")
    stowcore.write_plan(
        stowcore.plan(stowcore.assemble_voyage(*files, ["SGSIN", "NLRTM"]), written[1] / "quick.toml"),
        tmp_path / "plan",
    )
    first, second = (stowcore.read_manifest(path) for path in sorted(tmp_path.glob("plan/*/departure.edi")))
    assert len(first.containers) > 60
    in_those_stacks = [
        box for box in first.containers if box.position.bay < 8 and box.position.row == 1 and box.position.tier > 80
    ]
    assert in_those_stacks == list(stowcore.read_manifest(files[2]).containers)
    assert (first.blocked, second.blocked, second.containers) == (((6, 1, 82),), ((6, 1, 82),), ())
