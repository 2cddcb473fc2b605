"""Rehandles and crane work, counted by hand. Even rows lie under one cover of a bay, odd rows under the other."""

import attrs
import numpy as np
import pytest

from stowcore.physics.cranes import CraneWork
from stowcore.physics.rehandles import rehandled, rehandles_to_come
from tests.support.loaded import slots_at
from tests.support.ships import box_ship

SHIP = box_ship()


def lifted(through, discharged="", loaded="", moved_to=None):
    arrival = np.append(slots_at(SHIP, through), np.full(len(loaded.split()), -1))
    departure = slots_at(SHIP, f"{moved_to or through} {loaded}")
    is_lifted = rehandled(SHIP, arrival, departure, slots_at(SHIP, discharged))
    return [position for position, flag in zip(f"{through} {loaded}".split(), is_lifted, strict=True) if flag]


def test_all_above_a_discharged_container_are_lifted_and_none_beside_it():
    assert lifted("020184 020186 020382", discharged="020182") == ["020184", "020186"]


def test_a_twenty_frees_its_own_end_and_the_forty_over_both():
    assert lifted("030182 010184 030184 020186", discharged="010182") == ["010184", "020186"]


@pytest.mark.parametrize("work", ["discharged", "loaded"])
def test_working_a_hold_clears_its_cover_and_no_other(work):
    assert lifted("020382 020384 020282 060182 020302", **{work: "020102"}) == ["020382", "020384"]


def test_loading_on_top_lifts_nothing():
    assert lifted("020102 020182", loaded="020184") == []


def test_a_container_that_changes_its_slot_counts():
    assert lifted("020182 020382", moved_to="060182 020382") == ["020182"]


def test_rehandles_to_come_count_a_container_once():
    # The top one is over both the first port's and the second's; the deck one is over the hold's first.
    slots = slots_at(SHIP, "020182 020184 020186 060102 060382")
    assert rehandles_to_come(SHIP, slots, np.array([2, 1, 3, 1, 2])) == 2


def crane_work(moves_by_bay, cranes, ship=SHIP):
    return CraneWork.of(ship, np.repeat(slots_at(ship, "020182 060182 100182 140182"), moves_by_bay), cranes)


def test_neighbouring_bays_share_a_crane():
    work = crane_work([10, 30, 20, 0], cranes=2)
    assert (work.even_share, work.longest, work.ratio) == pytest.approx((30, 50, 5 / 3))


def test_the_ratio_is_never_below_one():
    assert crane_work([30, 0, 0, 30], cranes=2).ratio == crane_work([15, 15, 15, 15], cranes=1).ratio == 1
    assert crane_work([0, 0, 0, 0], cranes=2).ratio == 1


def test_bays_either_side_of_the_accommodation_are_no_neighbours():
    bays = tuple(attrs.evolve(bay, x=bay.x + 10 * np.sign(bay.x)) for bay in SHIP.bays)
    assert crane_work([0, 30, 30, 0], cranes=2, ship=attrs.evolve(SHIP, bays=bays)).ratio == 1
