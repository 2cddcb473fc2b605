"""A box 84 m by 20 m in sea water: 1,722 t a metre of draft, and 12,054 t.m a metre of trim.

Its lightship is 4,000 t at KG 5 m. Bays stand at x = 21, 7, -7 and -21, rows at y = +-1.25 and +-3.75.
"""

import attrs
import pytest

from tests.support.loaded import loaded
from tests.support.ships import box_ship

# 4,305 t floats at 2.5 m, where KM = 2.5 / 2 + 20^2 / (12 x 2.5) = 14.583 m.
TO_2_5_M = 305.0


def test_draft_is_displacement_over_waterplane():
    condition = loaded({"060102": 100.0, "100202": 100.0}).condition
    assert condition.displacement == pytest.approx(4200)
    assert condition.mean_draft == pytest.approx(2.4390, abs=1e-4)
    assert (condition.trim, condition.heel) == pytest.approx((0, 0))


@pytest.mark.parametrize(("position", "trim"), [("140102", 0.5314), ("020102", -0.5314)])
def test_trim_is_moment_over_mtc_and_turns_about_midships(position, trim):
    condition = loaded({position: TO_2_5_M}).condition  # 305 x 21 / 12,054
    assert condition.trim == pytest.approx(trim, abs=1e-4)
    assert condition.draft_at(-42.0) == pytest.approx(2.5 + trim / 2, abs=1e-4)
    assert condition.draft_at(42.0) == pytest.approx(2.5 - trim / 2, abs=1e-4)
    assert condition.draft == pytest.approx(2.7657, abs=1e-4)


def test_the_waterline_turns_about_the_centre_of_flotation():
    ship = box_ship()
    table = attrs.evolve(ship.hydrostatics, lcb=(1.0,) * 24, lcf=(-4.0,) * 24)
    condition = loaded({"140102": TO_2_5_M}, attrs.evolve(ship, hydrostatics=table)).condition
    assert condition.trim == pytest.approx(0.8885, abs=1e-4)  # (4,305 x 1 + 6,405) / 12,054
    assert condition.draft == pytest.approx(2.9019, abs=1e-4)  # 2.5 + 0.8885 x 38 / 84


def test_a_twenty_stands_off_the_bay_s_centre():
    assert loaded({"010102": 100.0}).condition.trim == pytest.approx(-0.19966, abs=1e-5)  # 100 x 24.067 / 12,054
    assert loaded({"030102": 100.0}).condition.trim == pytest.approx(-0.14877, abs=1e-5)  # 100 x 17.933 / 12,054


def test_gm_takes_each_box_at_45_per_cent_of_its_height():
    # Centres at 11.2 + 1.166 and, on that box, 13.791 + 1.166: KG = (20,000 + 2,473.2 + 1,570.5) / 4,305.
    condition = loaded({"060182": 200.0, "060184": 105.0}).condition
    assert condition.kg == pytest.approx(5.5851, abs=1e-4)
    assert condition.gm == pytest.approx(8.9983, abs=1e-4)


def test_a_slack_tank_costs_its_free_surface():
    # 305 t in two tanks of 14 x 10 m stands 1.0627 m deep. Each has 1.025 x 14 x 10^3 / 12 = 1,195.8 t.m of free
    # surface: KG = (20,000 + 305 x 0.5314 + 2,391.7) / 4,305.
    condition = loaded({}, tanks={"FP": 152.5, "FS": 152.5}).condition
    assert condition.gm == pytest.approx(14.5833 - 5.2390, abs=1e-3)


def test_a_full_tank_has_none():
    # 574 t at 1 m: KG = 20,574 / 4,574.
    assert loaded({}, tanks={"FP": 287.0, "FS": 287.0}).condition.kg == pytest.approx(4.4980, abs=1e-4)


@pytest.mark.parametrize(("position", "heel"), [("060302", 1.5611), ("060402", -1.5611)])
def test_heel_is_the_angle_of_tcg_over_gm(position, heel):
    # TCG = 305 x 3.75 / 4,305 = 0.26568; KG = (20,000 + 305 x 2.666) / 4,305 = 4.8346; GM = 9.7487.
    assert loaded({position: TO_2_5_M}).condition.heel == pytest.approx(heel, abs=1e-3)
