"""A ship's general arrangement: the few numbers that everything else is derived from."""

from __future__ import annotations

import attrs

from stowcore.demo.hull_form import HullForm
from stowcore.model.hull import Range
from stowcore.model.size_type import STANDARD_HEIGHT_M

BAY_PITCH_M = 14.4
ROW_PITCH_M = 2.5
DOUBLE_BOTTOM_M = 2.0
_FORE_PEAK_M, _AFT_PEAK_M = 20.0, 6.0
_COVER_M = 1.0


@attrs.frozen
class Design:
    """The deckhouse takes the length of one bay. The defaults give 7,000 TEU."""

    name: str = "Demo Trader"
    ship_class: str = "post-panamax"
    bays: int = 18
    bays_before_house: int = 14
    bays_before_engine: int = 14
    rows: int = 17
    """On deck; the holds have two fewer."""
    hold_tiers: int = 8
    deck_tiers: int = 7
    max_draft: float = 14.0

    @property
    def form(self) -> HullForm:
        lpp = _FORE_PEAK_M + (self.bays + 1) * BAY_PITCH_M + _AFT_PEAK_M
        return HullForm(round(lpp, 2), self.rows * ROW_PITCH_M + 0.3, self.max_draft - 1)

    @property
    def loa(self) -> float:
        return round(self.form.lpp + 14, 2)

    @property
    def bow_x(self) -> float:
        return round(self.form.lpp / 2 + 9, 2)

    @property
    def hold_top_z(self) -> float:
        """A full hold stack has room for three high cubes."""
        return round(DOUBLE_BOTTOM_M + self.hold_tiers * STANDARD_HEIGHT_M + 1, 3)

    @property
    def deck_z(self) -> float:
        return round(self.hold_top_z + _COVER_M, 3)

    @property
    def eye_z(self) -> float:
        return round(self.deck_z + self.deck_tiers * STANDARD_HEIGHT_M + 6, 1)

    @property
    def house_x(self) -> float:
        return self._x(self.bays_before_house)

    @property
    def engine_room(self) -> Range:
        """Three bays long, with the deckhouse if that stands on it."""
        fore = self._x(self.bays_before_engine + (self.bays_before_engine > self.bays_before_house)) + BAY_PITCH_M / 2
        return fore - 3 * BAY_PITCH_M, fore

    @property
    def spans(self) -> list[Range]:
        """Bow first: the fore peak, each bay and the deckhouse, and the aft peak."""
        half = self.form.lpp / 2
        ends = [half, *(round(self._x(place) + BAY_PITCH_M / 2, 2) for place in range(self.bays + 2)), -half]
        return list(zip(ends[1:], ends, strict=False))

    def bay_x(self, index: int) -> float:
        return self._x(index + (index >= self.bays_before_house))

    def _x(self, place: int) -> float:
        return round(self.form.lpp / 2 - _FORE_PEAK_M - (place + 0.5) * BAY_PITCH_M, 2)
