"""The headings that lists use, best first, without their spaces, punctuation and units."""

from __future__ import annotations

LEAST_HEADINGS = 3
"""A row with fewer of them is not taken for the headings of a list."""

_NUMBERED = ("", "no", "nr", "nbr", "num", "number", "id")
_BOX = ("container", "cntr", "ctr", "cont", "ctnr", "cnt", "equipment", "eqp", "unit", "box")


def _numbered(*words: str, repeats: bool = False) -> str:
    """Each word as it is and with 'No' and the like; if it `repeats`, also as the first to ninth such column."""
    counters = ("", *"123456789") if repeats else ("",)
    return " ".join(word + ending + counter for counter in counters for word in words for ending in _NUMBERED)


HEADINGS = {
    "container": _numbered(*_BOX).removeprefix("container "),
    "pol": "portofloading loadport loadingport portofload ldport lport load",
    "pod": "portofdischarge dischargeport dischport disport dischargingport dport discharge disch destination dest",
    "iso_type": "isocode iso isosizetype sizetype szty sztp typesize containertype cntrtype ctrtype equipmenttype "
    "eqtype eqptype typecode type",
    "weight": "grossweight grosswt grosswgt grossmass gross grwt gwt gw totalweight wt wgt mass",
    "vgm": "vgmweight vgmwt verifiedgrossmass",
    "size": "sz length len containersize cntrsize",
    "status": "fullempty fe fullorempty fm ef emptyfull ladenempty",
    "reefer_temp": "reefertemperature temperature temp settemp settemperature setpoint tempsetting rftemp",
    "imdg_class": _numbered(
        "imdgclass", "imdg", "imoclass", "dgclass", "hazardclass", "hazclass", "imdgcode", repeats=True
    ),
    "dangerous": "class imo dg haz hazard hazardous hazmat dangerousgoods imco",
    "un_number": _numbered("un", "undg", "unno", repeats=True),
    "subsidiary": "subsidiaryrisk subsidiaryhazard subrisk subclass",
    "packing_group": "pg packgroup",
    "flashpoint": "flash fp",
    "limited_quantity": "lq ltdqty limitedqty",
    "dg_details": "",
    "stow": "stowrequest stowcode stowinstruction stowage",
    "handling": "handlingcode handlingcodes handlinginstructions specialstow",
    "over_height": "oh oogheight oogtop overtop",
    "over_port": "overleft overwidthleft overwidthport owl oogleft",
    "over_starboard": "overright overwidthright overwidthstarboard owr oogright",
    "over_fore": "overfront overlengthfront olf oogfront",
    "over_aft": "overback overlengthback overlengthaft olb ola oogback",
    "operator": "opr containeroperator line carrier",
    "position": "stowposition stowageposition cell cellposition slot bayrowtier bbrrtt bbbrrtt "
    "stowloc stowlocation pos",
    "bay": "",
    "row": "",
    "tier": "",
    "count": "qty quantity units boxes containers noofcontainers numberofcontainers",
    "placeholder": "",
    "bundled": "",
    "break_bulk": "",
}
