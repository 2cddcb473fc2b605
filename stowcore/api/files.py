from stowcore.files.ballast import read_ballast
from stowcore.files.booklet import add_booklet
from stowcore.files.format import Format
from stowcore.files.limits import LIMITS
from stowcore.files.loading import read_document, read_manifest, read_vessel, write_document
from stowcore.files.source import Source
from stowcore.files.table import Column, Table
from stowcore.files.voyages import assemble_voyage, load_voyage
from stowcore.model.bays import Cover
from stowcore.model.container import BreakBulk
from stowcore.model.fittings import DangerousZone, GmCurve, LashingGear, ReeferGroup
from stowcore.tables import without_format

__all__ = [
    "LIMITS",
    "BreakBulk",
    "Column",
    "Cover",
    "DangerousZone",
    "Format",
    "GmCurve",
    "LashingGear",
    "ReeferGroup",
    "Source",
    "Table",
    "add_booklet",
    "assemble_voyage",
    "load_voyage",
    "read_ballast",
    "read_document",
    "read_manifest",
    "read_vessel",
    "without_format",
    "write_document",
]
