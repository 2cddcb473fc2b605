"""An 84 m box with the eye at x = -35, 40 m up. The sea must show 168 m ahead of the bow, at x = 210."""

import attrs
import numpy as np
import pytest

from stowcore import sight_line
from tests.support.loaded import loaded
from tests.support.ships import box_ship

A_FIFTH_OF_THE_WAY = np.array([14.0])


def height(stowage):
    return sight_line(stowage.ship).z_at(A_FIFTH_OF_THE_WAY, stowage.condition)[0]


def test_on_an_even_keel():
    assert height(loaded({"060102": 152.5, "100102": 152.5})) == pytest.approx(32.5)  # 40 - (40 - 2.5) / 5


@pytest.mark.parametrize(("position", "z"), [("140102", 32.2343), ("020102", 32.7657)])
def test_trim_by_the_stern_lowers_it_and_by_the_bow_raises_it(position, z):
    # 0.5314 m of trim moves the waterline at x = 210 by 0.5314 x 210 / 84 = 1.3284 m.
    assert height(loaded({position: 305.0})) == pytest.approx(z, abs=1e-4)


def test_a_long_ship_must_see_the_sea_at_500_m():
    ship = box_ship()
    assert sight_line(attrs.evolve(ship, hull=attrs.evolve(ship.hull, loa=300.0))).sea_x == 542


def test_there_is_none_without_a_bridge():
    assert sight_line(box_ship(bridge=None)) is None
