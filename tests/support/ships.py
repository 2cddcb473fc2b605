"""A small ship whose every figure can be worked by hand, and cargo for it."""

from stowcore import Bay, Bridge, Container, Hydrostatics, Particulars, Section, Stack, Tank, Vessel
from stowcore.demo.numbers import container_number

SEA_WATER = 1.025
BAY_PITCH = 14.0
ROW_PITCH = 2.5


def box_ship(
    *,
    bays=4,
    rows=4,
    hold_tiers=3,
    deck_tiers=3,
    beam=20.0,
    lightship=4000.0,
    lightship_z=5.0,
    max_weight=120.0,
    plugs=True,
    tanks=True,
    shear=3000.0,
    bending=60000.0,
    eye_z=40.0,
    **others,
):
    """A box of (bays + 2) x 14 m by `beam`, with its lightship spread evenly, so that it floats level when empty.

    Bays 2, 6, 10... lie evenly about midships, two to a hold, with a section each and one more at either end. Each
    side has its own cover. Holds start at z = 1.5 (tier 2), the deck at 2.5 + 2.9 x hold_tiers (tier 82). The lowest
    deck tier has two plugs a cell. Tanks FP, FS, AP and AS fill the end sections to 2 m, and are twins in pairs.
    """
    length = (bays + 2) * BAY_PITCH
    centres = [length / 2 - BAY_PITCH * (index + 0.5) for index in range(bays + 2)]
    drafts = [0.5 * step for step in range(1, 25)]
    displacements = [SEA_WATER * length * beam * draft for draft in drafts]
    zeros = (0.0,) * len(drafts)

    def stacks(lowest, tiers, base_z, plug_tiers):
        offsets = [index - (rows - 1) / 2 for index in range(rows)] if tiers else []
        return tuple(
            Stack(
                row=0 if offset == 0 else 2 * int(abs(offset) + 0.5) - (offset > 0),
                tiers=(lowest, lowest + 2 * (tiers - 1)),
                y=offset * ROW_PITCH,
                base_z=base_z,
                hatch=1 if offset < 0 else 2,
                max_height=2.9 * tiers,
                max_weight_20=max_weight,
                max_weight_40=max_weight,
                plugs=plug_tiers,
            )
            for offset in offsets
        )

    def tank(name, twin, x, side):
        return Tank(
            name,
            span=(x - BAY_PITCH / 2, x + BAY_PITCH / 2),
            weight=tuple(SEA_WATER * BAY_PITCH * beam / 2 * depth for depth in (0, 0.02, 1.98, 2)),
            x=(x,) * 4,
            y=(side * beam / 4,) * 4,
            z=(0.0, 0.01, 0.99, 1.0),
            free_surface=(0.0, *[SEA_WATER * BAY_PITCH * (beam / 2) ** 3 / 12] * 2, 0.0),
            twin=twin,
        )

    fore, aft = centres[0], centres[-1]
    ballast = tank("FP", "FS", fore, -1), tank("FS", "FP", fore, 1), tank("AP", "AS", aft, -1), tank("AS", "AP", aft, 1)
    on_deck = stacks(82, deck_tiers, 2.5 + 2.9 * hold_tiers, (82, 82) if plugs else ())
    parts = {
        "name": "Box",
        "bays": tuple(
            Bay(4 * index + 2, x, index // 2 + 1, on_deck, stacks(2, hold_tiers, 1.5, ()))
            for index, x in enumerate(centres[1:-1])
        ),
        "hull": Particulars(lpp=length, loa=length, beam=beam, bow_x=length / 2, max_draft=8.0, min_gm=0.5),
        "bridge": Bridge(aft, eye_z),
        "hydrostatics": Hydrostatics(
            displacement=tuple(displacements),
            draft=tuple(drafts),
            lcb=zeros,
            lcf=zeros,
            km=tuple(draft / 2 + beam**2 / (12 * draft) for draft in drafts),
            mtc=(SEA_WATER * beam * length**2 / 1200,) * len(drafts),
        ),
        "sections": tuple(
            Section(
                x,
                span=(x - BAY_PITCH / 2, x + BAY_PITCH / 2),
                lightship=lightship / len(centres),
                lightship_z=lightship_z,
                shear=(-shear, shear),
                bending=(-bending, bending),
                torsion=(-bending, bending),
                buoyancy=tuple(tonnes / len(centres) for tonnes in displacements),
            )
            for x in centres
        ),
        "tanks": ballast if tanks else (),
    }
    return Vessel(**parts | others)


def boxes(count, pol="A", pod="B", iso_type="42G1", tonnes=10.0, first=1, **others):
    """Equal containers, numbered from `first` with right check digits."""
    numbers = (container_number("TSTU", serial) for serial in range(first, first + count))
    return tuple(Container(number, pol, pod, iso_type, 1000 * tonnes, **others) for number in numbers)
