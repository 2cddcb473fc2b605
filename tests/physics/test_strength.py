"""A box of six equal sections, 14 m apart at x = 35 to -35. The lightship floats each section by itself."""

import pytest

from tests.support.loaded import loaded


def test_weight_amidships_sags():
    # 600 t gives each section 100 t of buoyancy: loads -100, -100, 200, 200, -100, -100.
    condition = loaded({"060102": 300.0, "100202": 300.0}).condition
    assert condition.shear == pytest.approx([-100, -200, 0, 200, 100, 0], abs=1e-6)
    assert condition.bending == pytest.approx([0, -1400, -4200, -4200, -1400, 0], abs=1e-6)


def test_water_at_the_ends_hogs():
    # Loads 200, -100, -100, -100, -100, 200.
    condition = loaded({}, tanks=dict.fromkeys(("FP", "FS", "AP", "AS"), 150.0)).condition
    assert condition.shear == pytest.approx([200, 100, 0, -100, -200, 0], abs=1e-6)
    assert condition.bending == pytest.approx([0, 2800, 4200, 4200, 2800, 0], abs=1e-6)


def test_the_buoyancy_tilts_until_the_moments_close():
    # 420 t at x = 21. Section i gains 70 + 420 x 21 x_i / 3,430 t: 160, 124, 88, 52, 16, -20.
    condition = loaded({"020102": 420.0}).condition
    assert condition.shear == pytest.approx([-160, 136, 48, -4, -20, 0], abs=1e-6)
    assert condition.bending == pytest.approx([0, -2240, -336, 336, 280, 0], abs=1e-6)
    assert condition.even_keel_shear == pytest.approx([-70, 280, 210, 140, 70, 0], abs=1e-6)


def test_opposite_sides_at_opposite_ends_twist_an_upright_ship():
    condition = loaded({"020302": 100.0, "140402": 100.0}).condition
    assert condition.heel == pytest.approx(0)
    assert condition.torsion == pytest.approx([0, 375, 375, 375, 0, 0], abs=1e-6)


def test_the_sections_share_the_righting_moment():
    # 160 t at y = 3.75 heels by 600 t.m, of which each section rights 100.
    assert loaded({"060302": 160.0}).condition.torsion == pytest.approx([-100, -200, 300, 200, 100, 0], abs=1e-6)
