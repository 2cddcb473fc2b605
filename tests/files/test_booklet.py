"""A box of 100 m by 10 m, whose booklet measures from the aft perpendicular."""

import pytest

import stowcore
from tests.support.messages import STAF

TABLES = {
    "particulars": "item,value\nlpp,100\nlcg_from,AP\ntcg_positive,port\nloa,104\nbow_x,102\nmin gm,0.15\n"
    "bridge_x,10\neye_z,30\nmax_draft,6\n",
    "hydrostatics": "Hydrostatic particulars\nDraught (m);Displacement (t);LCB;LCF;KMT;MTC (t.m/cm)\n"
    "1,0;1.025;50;50;8,83;85,4\n3,0;3.075;50;50;4,28;85,4\n",
    "lightship": "aft,forward,weight,lcg,vcg,shear_min,shear_max\n0,50,1000,25,3,-900,900\n50,100,1000,75,3,-900,900\n",
    "buoyancy": "section,draft,buoyancy\n1,1,512.5\n1,3,1537.5\n2,1,512.5\n2,3,1537.5\n",
    "tanks": "tank,weight,lcg,tcg,vcg,fsm,aft,forward,contents\nWB1,50,90,2,0.5,40,85,95,\n,100,90,2,1,0\n"
    "FO,200,20,0,2,80,,,fuel\n",
    "min_gm": "draft,min_gm\n1,0.8\n3,0.5\n",
}


@pytest.fixture
def booklet(tmp_path):
    (tmp_path / "ship.txt").write_text(STAF)
    (tmp_path / "booklet").mkdir()
    for name, text in TABLES.items():
        (tmp_path / f"booklet/{name}.csv").write_text(text)
    return tmp_path / "booklet"


def test_a_profile_and_a_booklet_make_a_ship_that_floats(cli, booklet, tmp_path):
    assert cli("convert", tmp_path / "ship.txt", tmp_path / "ship.toml", "--booklet", booklet).exit_code == 0
    ship = stowcore.read_vessel(tmp_path / "ship.toml")
    assert ([bay.x for bay in ship.bays], ship.bridge.x, ship.hull.bow_x) == ([20, 7, -10], -40, 52)
    assert [(tank.name, tank.span, tank.y[-1], tank.contents) for tank in ship.tanks] == [
        ("WB1", (35, 45), -2, "ballast"),
        ("FO", (-30.5, -29.5), 0, "fuel"),
    ]
    assert (ship.lacks_for_strength, ship.gm_curve.min_gm, ship.tanks[1].free_surface) == (
        "",
        (0.8, 0.5),
        (0, 80, 80, 0),
    )
    condition = stowcore.check(ship, stowcore.Manifest(()), tanks={"WB1": 50}).calls[0].departure.condition
    assert condition.trim == pytest.approx(-50 * 40 / (100 * 85.4))
    assert condition.gm == pytest.approx((8.83 + 4.28) / 2 - (2000 * 3 + 50 * 0.5 + 40) / 2050)


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("particulars", "lcg_from,AP\n", "", "lcg_from is missing"),
        ("particulars", "AP", "midships", "check lcg_from"),
        ("particulars", "loa", "laa", "line 5: 'laa' is not known"),
        ("hydrostatics", "3.075", "975", "displacement must rise"),
        ("hydrostatics", "KMT", "KB", "no column 'km'"),
        ("hydrostatics", "8,83", "", "line 3: km is blank"),
        ("buoyancy", "2,3,1537.5\n", "", "section 2 has no row at draft 3"),
        ("tanks", "fuel", "fule", "did you mean 'fuel'"),
    ],
)
def test_faults(booklet, tmp_path, name, old, new, said):
    (booklet / f"{name}.csv").write_text(TABLES[name].replace(old, new))
    with pytest.raises(stowcore.InputError) as caught:
        stowcore.add_booklet(stowcore.read_vessel(tmp_path / "ship.txt"), booklet)
    assert said in str(caught.value)


def test_a_misnamed_table_is_not_passed_over(booklet, tmp_path):
    (booklet / "tanks.csv").rename(booklet / "tank.csv")
    with pytest.raises(stowcore.InputError, match="did you mean 'tanks'"):
        stowcore.add_booklet(stowcore.read_vessel(tmp_path / "ship.txt"), booklet)
