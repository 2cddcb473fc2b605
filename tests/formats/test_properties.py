"""Seeded: what is written reads back, and a damaged file is read or refused but never crashes a reader."""

import contextlib
import io
import random
import re
import warnings
import zipfile

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pydifact.segmentcollection import Interchange

import stowcore
from stowcore import Container, DangerousGoods, Manifest, Position
from stowcore.demo.numbers import container_number
from stowcore.files.loading import read_document
from tests.support.messages import BAPLIE_31, COPRAR, MOVINS, STAF, group, message
from tests.support.ships import box_ship

FORMATS = stowcore.Plugins.load().of("format")
texts = st.text("AZaz09 ?+:'=,;\"*@é中-", min_size=1, max_size=400).map(lambda text: f"{text}.".strip())
short_texts = texts.map(lambda text: text[-20:].strip())
centimetres = st.sampled_from([0.0, 0.0, 12.0, 30.5])
goods = st.builds(
    DangerousGoods,
    st.sampled_from(["3", "2.1", "1.4G", "8", "odd", ""]),
    st.sampled_from(["", "0012", "1263"]),
    st.sampled_from([(), ("6.1",), ("5.1", "4.1")]),
    st.booleans(),
    st.sampled_from(["", "I", "III"]),
    st.sampled_from([None, -30.0, 23.5]),
    st.dictionaries(st.sampled_from(["technical_name", "ems", "note"]), texts, max_size=2),
)
containers = st.builds(
    Container,
    st.just("") | st.integers(1, 999999).map(lambda serial: container_number("TSTU", serial)),
    st.sampled_from(["SGSIN", "Port O'Call"]),
    st.sampled_from(["NLRTM", "A+B:C?"]),
    st.sampled_from(["22G1", "4510", "L5G1", "45R1"]),
    st.integers(2000_000, 36000_000).map(lambda grams: grams / 1000),
    status=st.sampled_from(["full", "empty"]),
    reefer_temp_c=st.sampled_from([None, 0.0, -18.0, 2.5]),
    dangerous=st.lists(goods, max_size=3).map(tuple),
    stow=st.sampled_from(["", "deck", "under"]),
    over_height_cm=centimetres,
    over_port_cm=centimetres,
    over_aft_cm=centimetres,
    operator=st.just("") | short_texts,
    position=st.none() | st.builds(Position, st.integers(1, 120), st.integers(0, 24), st.integers(2, 104)),
    extra=st.dictionaries(
        st.sampled_from(["goods", "booking", "final_destination", "Our ref", "edifact_LOC", "edifact_MEA"]),
        texts | st.sampled_from(["LOC+147+0010082", "MEA+VGM++KGM:5000", "LOC+64+DEHAM'UNT+1+1"]),
        max_size=3,
    ),
)


@pytest.mark.parametrize(
    ("name", "options"), [("baplie", {}), ("baplie", {"baplie": "3.1"}), ("movins", {}), ("csv", {}), ("xlsx", {})]
)
@settings(max_examples=40, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.lists(containers, max_size=3))
def test_what_is_written_reads_back(name, options, boxes):
    data = FORMATS[name].cls().write(Manifest(tuple(boxes)), options)
    assert read_document(stowcore.Source("file", data)).containers == tuple(boxes)
    if name in ("baplie", "movins") and data.isascii():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            segments = Interchange.from_str(data.decode()).segments
        assert int(segments[-1][0]) == len(segments)


BODY = (
    group(before="TMP+2+-18:CEL'DIM+9+CMT:::30'FTX+HAN+++OD'", after="DGS+IMD+3+1263+23:CEL+2'FTX+AAD+++PAINT'")
    + group("0020084", "TSTU0000020", "42P3")
    + "LOC+147+0020084'EQD+BB+X'MEA+AAE+AET+KGM:9000'DIM+1+CMT:1:2:3'RFF+AWN:0020184'CNT+8:1'"
)
MANIFEST = read_document(stowcore.Source("sample", message(BODY).encode()))
SAMPLES = {
    "baplie": b"UNA:+.? '" + message(BODY, BAPLIE_31).encode(),
    "movins": message(f"HAN+DIS'{BODY}HAN+LOA'{BODY}", MOVINS).encode(),
    "coprar": message("EQD+CN++22G1++2+5'EQN+2'LOC+11+NLRTM'MEA+AAE+G+KGM:14000'", COPRAR).encode(),
    "staf": STAF.encode(),
    "csv": FORMATS["csv"].cls().write(MANIFEST, {}),
    "xlsx": FORMATS["xlsx"].cls().write(MANIFEST, {}),
    "toml": FORMATS["vessel-toml"].cls().write(box_ship(bays=1, rows=1), {}),
}
PIECES = [
    b"",
    b"-",
    b"0",
    b"9" * 30,
    b"nan",
    b"1e999",
    b"\0",
    b"\xff",
    "²٣".encode(),
    *(bytes([b]) for b in b"'+:?\t\n,;\"[]*%.("),
]


def mutated(data, rng):
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        piece = rng.choice([rng.choice(PIECES), rng.choice(PIECES), data[other : other + rng.randrange(30)]])
        data = data[:at] + piece + data[at + rng.choice([0, 1, 1, 2, 5, 20]) :]
    return data


def mutated_inside(data, rng):
    def at_times(cell):
        return mutated(cell[0], rng) if rng.random() < 0.03 else cell[0]

    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"(?<=<[tv]>)[^<]+", at_times, old.read(name)))
    return out.getvalue()


def fuzz(name, rounds):
    rng, read = random.Random(name), 0
    for _ in range(rounds):
        data = rng.choice([mutated, mutated_inside] if name == "xlsx" else [mutated])(SAMPLES[name], rng)
        with contextlib.suppress(stowcore.InputError):
            document = read_document(stowcore.Source("file", data))
            read += 1
            if isinstance(document, Manifest):
                written = FORMATS["baplie"].cls().write(document, {})
                again = read_document(stowcore.Source("again", written))
                assert weight_of(again) == pytest.approx(weight_of(document)), data
            else:
                assert len(document.stacks) <= 20
                document.slots.find(Position(2, 0, 82))
    return read


def weight_of(manifest):
    return sum(box.weight_kg for box in manifest.containers)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_read_or_refused(name):
    rounds = 80 if name == "xlsx" else 300
    assert 0 < fuzz(name, rounds) < rounds
