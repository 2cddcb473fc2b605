from stowcore.files.format import Format
from stowcore.files.source import Source

__all__ = ["Format", "Source"]
