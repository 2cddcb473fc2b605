"""The ship, the cargo and the voyage, as frozen classes over numpy columns."""
