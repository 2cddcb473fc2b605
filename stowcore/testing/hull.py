"""A box-shaped hull to carry drawn bays."""

from __future__ import annotations

from collections.abc import Sequence

from stowcore.model.bays import Bay
from stowcore.model.hull import Bridge, Hydrostatics, Particulars, Section, Tank
from stowcore.model.vessel import Vessel

BAY_PITCH_M, ROW_PITCH_M = 14.0, 2.5
_SEA_WATER = 1.025
_DRAFTS = (1.0, 2.0, 3.0, 4.0, 6.0, 9.0)
_LIGHT_DRAFT_M, _LIGHT_KG_M = 3.0, 5.0


def on_box_hull(bays: Sequence[Bay]) -> Vessel:
    """Empty, it floats upright and on an even keel. It has a pair of 100 t ballast tanks at each end."""
    stacks = [stack for bay in bays for stack in bay.on_deck + bay.below_deck]
    count = len(bays) + 4
    length, beam = count * BAY_PITCH_M, max(16.0, 2 * max(abs(stack.y) for stack in stacks) + 4)
    per_metre = _SEA_WATER * length * beam
    hydrostatics = Hydrostatics(
        displacement=tuple(per_metre * draft for draft in _DRAFTS),
        draft=_DRAFTS,
        lcb=(0.0,) * len(_DRAFTS),
        lcf=(0.0,) * len(_DRAFTS),
        km=tuple(draft / 2 + beam**2 / (12 * draft) for draft in _DRAFTS),
        mtc=(per_metre * length / 1200,) * len(_DRAFTS),
    )
    sections = tuple(
        Section(
            x,
            (x - BAY_PITCH_M / 2, x + BAY_PITCH_M / 2),
            lightship=per_metre * _LIGHT_DRAFT_M / count,
            lightship_z=_LIGHT_KG_M,
            shear=(-2000.0, 2000.0),
            bending=(-50_000.0, 50_000.0),
            torsion=(-10_000.0, 10_000.0),
            buoyancy=tuple(tonnes / count for tonnes in hydrostatics.displacement),
        )
        for x in (((count - 1) / 2 - index) * BAY_PITCH_M for index in range(count))
    )
    tanks = tuple(
        Tank(
            end + side,
            section.span,
            weight=(0.0, 100.0),
            x=(section.x, section.x),
            y=(y, y),
            z=(0.0, 1.0),
            free_surface=(0.0, 0.0),
            twin=end + other,
        )
        for end, section in (("F", sections[0]), ("A", sections[-1]))
        for side, other, y in (("P", "S", -beam / 4), ("S", "P", beam / 4))
    )
    eye_z = max(stack.base_z for stack in stacks) + 30
    return Vessel(
        "Drawn",
        tuple(bays),
        hull=Particulars(lpp=length, loa=length, beam=beam, bow_x=length / 2, max_draft=8.0, min_gm=0.15),
        bridge=Bridge(bays[-1].x - BAY_PITCH_M, eye_z),
        hydrostatics=hydrostatics,
        sections=sections,
        tanks=tanks,
    )
